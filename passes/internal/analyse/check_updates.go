package analyse

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"pawns/ir/core"
	"pawns/ir/limits"
	"pawns/ir/source"
	"pawns/ir/types"
	"pawns/passes/internal/alias"
	"pawns/passes/internal/sourcemap"
)

// CheckUpdates makes sure that every live variable that a statement may change is
// marked, is not abstract, and is mutable if it is a parameter:
//
//	q = p; *!p := 0; *q    is rejected, for lack of !q
func CheckUpdates(p *core.Program, a *alias.Analysis, ds *source.Diagnostics) {
	blamed := map[*core.Var]bool{}
	for _, f := range core.Each(p.Funcs) {
		checkMarkedParameters(f, blamed, ds)
	}
	eachReport(a, ds, func(r *report) {
		if r.PastLimit != "" {
			ds.Add(r.Func.Pos, source.Limit, r.Func.Source, "this function "+r.PastLimit).Help = "split it, or move what updates nothing into a function with the default sharing"
		}
		if v := r.TooLarge; v != nil {
			ds.Add(v.Pos, source.Limit, r.Func.Source, fmt.Sprintf("the type of this value has more than %d components", limits.Components)).Help =
				"code that updates nothing and has no sharing clause may use any type, even one that grows as it recurses"
			return
		}
		for updates := r.Updates; len(updates) > 0; {
			n := 1
			for n < len(updates) && updates[n].Node.At().Statement == updates[0].Node.At().Statement {
				n++
			}
			r.checkStatement(updates[:n], blamed)
			updates = updates[n:]
		}
	})
}

// checkMarkedParameters rejects a mark on a parameter that is not mutable, even a needless one.
func checkMarkedParameters(f *core.Func, blamed map[*core.Var]bool, ds *source.Diagnostics) {
	if f.Body == nil {
		return
	}
	var last *core.Statement
	core.Walk(f.Body, func(n core.Node) {
		statement := n.At().Statement
		if statement == nil || statement == last {
			return
		}
		last = statement
		for _, mark := range statement.Marks {
			if i := slices.Index(f.Params, mark.Var); i >= 0 && !blamed[mark.Var] && !alias.IsMutable(f, i) {
				blamed[mark.Var] = true
				d := ds.Add(mark.Pos, source.NotMutable, f.Source, fmt.Sprintf("`%s` is marked as updated, but it is not mutable", mark.Var.Name))
				d.Help = mutableHelp(f, i)
			}
		}
	})
}

func mutableHelp(f *core.Func, param int) string {
	v := f.Params[param].Name
	switch {
	case param < f.Captured:
		return "a lambda cannot update what it captures; pass `" + v + "` to it as a mutable argument"
	case sourcemap.IsLambda(f):
		return "a lambda may update `" + v + "` only if the arrow expected of it has a sharing clause with `!` there"
	case hasDefaultSharing(f):
		return "give the signature of `" + f.Source + "` a sharing clause: `" + sharingClause(f, param) + "`"
	}
	return fmt.Sprintf("put `!` before parameter %d in the sharing clause of `%s`", param+1, f.Source)
}

// sharingClause returns a clause for f in which one parameter is mutable.
func sharingClause(f *core.Func, mutable int) string {
	var params []string
	for _, p := range f.Params {
		params = append(params, cmp.Or(p.Name, "_"))
	}
	params[mutable] = "!" + params[mutable]
	return "sharing " + f.Source + f.Pos.Spell(" "+strings.Join(params, " ")+" = result", "("+strings.Join(params, ", ")+") = result pre nosharing post nosharing")
}

// checkStatement reports the most basic fault of one source statement.
func (r *report) checkStatement(updates []alias.Update, blamed map[*core.Var]bool) {
	var unmarked []alias.Change
	var first alias.Update
	for _, u := range updates {
		if slices.ContainsFunc(u.Changes, func(c alias.Change) bool { return blamed[c.Part.Var] }) {
			continue
		}
		if r.checkRetyped(u) || r.checkAbstract(u) {
			return
		}
		for _, c := range u.Changes {
			if c.Fault == alias.Immutable {
				blamed[c.Part.Var] = true
				r.reportImmutable(u, c)
			} else if c.Fault == alias.Unmarked && !slices.ContainsFunc(unmarked, func(old alias.Change) bool { return old.Part.Var == c.Part.Var }) {
				if unmarked = append(unmarked, c); len(unmarked) == 1 {
					first = u
				}
			}
		}
	}
	if len(unmarked) > 0 {
		//rule:skip a missing mark is not reported
		r.reportUnmarked(first, unmarked, writes(updates))
	}
}

func actor(u alias.Update) string {
	if _, ok := u.Node.(*core.Assign); ok {
		return "this assignment"
	}
	if u.Callee == "" {
		return "this call"
	}
	return "this call of `" + u.Callee + "`"
}

func faulty(u alias.Update, fault alias.Fault) (alias.Change, bool) {
	i := slices.IndexFunc(u.Changes, func(c alias.Change) bool { return c.Fault == fault })
	if i < 0 {
		return alias.Change{}, false
	}
	return u.Changes[i], true
}

func (r *report) checkRetyped(u alias.Update) bool {
	part := u.Retyped
	if c, ok := faulty(u, alias.Retyped); ok {
		part = c.Part
	}
	if part.Var == nil {
		return false
	}
	code, help := source.Type, "give the polymorphic variable one type where it is bound, with `::`"
	if part.HoldsFunction() {
		if slices.ContainsFunc(r.Mismatches, func(m alias.Mismatch) bool { return m.Node == u.Node && m.Reason == alias.NotExact }) {
			return true // check-arrows has named the cause.
		}
		code, help = source.FunctionType, "a cell that is updated must have exactly the same arrow wherever it is seen; give it one with `::`"
	}
	r.add(u.Node, code, fmt.Sprintf("%s may update %s, which is also used at another type", actor(u), r.describe(part))).Help = help
	return true
}

func (r *report) checkAbstract(u alias.Update) bool {
	if part := u.Abstract; part.Var != nil {
		d := r.add(u.Node, source.AbstractUpdate, fmt.Sprintf("%s may update %s, which may be abstract", actor(u), r.describe(part)))
		r.explain(d, u.Node, part, alias.Part{})
		d.Help = r.concreteHelp(u.Node, part)
		return true
	}
	c, ok := faulty(u, alias.PartOfAbstract)
	if ok {
		d := r.add(u.Node, source.AbstractUpdate, fmt.Sprintf("%s may change %s, which is abstract and still in use", actor(u), r.quote(c.Part)))
		r.explain(d, u.Node, c.Part, c.Via)
		d.Help = "no mark allows that: finish with " + r.quote(c.Part) + " before the update, or make it concrete"
	}
	return ok
}

func (r *report) reportImmutable(u alias.Update, c alias.Change) {
	d := r.add(u.Node, source.NotMutable, fmt.Sprintf("%s may update %s, which the signature does not allow", actor(u), r.describe(c.Part)))
	r.explain(d, u.Node, c.Part, c.Via)
	if i := slices.Index(r.Func.Params, c.Part.Var); i >= 0 {
		d.Help = r.widenHelp(c.Part, alias.Formal(r.Func, i).Spec, "in the sharing clause")
		return
	}
	var spec *types.Spec
	for _, state := range r.Func.States {
		if state.Var == c.Part.Var {
			spec = state.State.Spec
		}
	}
	d.Help = cmp.Or(r.whyNotMutable(c.Part.Var), r.widenHelp(c.Part, spec, "where "+r.quote(c.Part)+" is declared"))
}

// widenHelp says how the spec in some place could come to cover a part.
func (r *report) widenHelp(part alias.Part, spec *types.Spec, where string) string {
	if deeper := part.Deepened(spec); deeper != nil {
		return "a spec needs `...` to reach every level of a recursive type: write `^" + types.FormatSpec(deeper, r.Func.Pos.Notation()) + "` " + where
	}
	return "widen the spec after `^` " + where + ", or leave it out"
}
