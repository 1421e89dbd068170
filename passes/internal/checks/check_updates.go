package checks

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"pawns/ir/core"
	"pawns/ir/limits"
	"pawns/ir/source"
	"pawns/ir/types"
	"pawns/passes/internal/sourcemap"
	"pawns/passes/sharing"
)

// CheckUpdates makes sure that every live variable that a statement may change is
// marked, is not abstract, and is mutable if it is a parameter:
//
//	q = p; *!p := 0; *q    is rejected, for lack of !q
func CheckUpdates(p *core.Program, a sharing.Analysis, ds *source.Diagnostics) {
	blamed := map[*core.Var]bool{}
	for _, f := range core.Each(p.Funcs) {
		checkMarkedParameters(f, blamed, ds)
	}
	eachReport(p, a, ds, func(r *report) {
		if r.PastLimit != "" {
			ds.Add(r.Func.Pos, source.Limit, r.Func.Source, "this function "+r.PastLimit).Help = "split it, or move what updates nothing into a function with the default sharing"
		}
		if v := r.TooLarge; v != nil {
			ds.Add(v.Pos, source.Limit, r.Func.Source, fmt.Sprintf("the type of this value has more than %d components", limits.Components)).Help =
				"code that updates nothing and has no sharing clause may use any type, even one that grows as it recurses"
			return
		}
		updates := slices.DeleteFunc(slices.Clone(r.Updates), func(u sharing.Update) bool { return len(u.Changes) == 0 && !u.IsFaulty() })
		for len(updates) > 0 {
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
			if i := slices.Index(f.Params, mark.Var); i >= 0 && !blamed[mark.Var] && !isMutable(f, i) {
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
func (r *report) checkStatement(updates []sharing.Update, blamed map[*core.Var]bool) {
	var unmarked []sharing.Change
	var first sharing.Update
	for _, u := range updates {
		if slices.ContainsFunc(u.Changes, func(c sharing.Change) bool { return blamed[c.Place.Var] }) {
			continue
		}
		if r.checkRetyped(u) || r.checkAbstract(u) {
			return
		}
		for _, c := range u.Changes {
			if c.Fault == sharing.Immutable {
				blamed[c.Place.Var] = true
				r.reportImmutable(u, c)
			} else if c.Fault == sharing.Unmarked && !slices.ContainsFunc(unmarked, func(old sharing.Change) bool { return old.Place.Var == c.Place.Var }) {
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

func actor(u sharing.Update) string {
	if _, ok := u.Node.(*core.Assign); ok {
		return "this assignment"
	}
	if u.Callee == "" {
		return "this call"
	}
	return "this call of `" + u.Callee + "`"
}

func faulty(u sharing.Update, fault sharing.Fault) (sharing.Change, bool) {
	i := slices.IndexFunc(u.Changes, func(c sharing.Change) bool { return c.Fault == fault })
	if i < 0 {
		return sharing.Change{}, false
	}
	return u.Changes[i], true
}

func (r *report) checkRetyped(u sharing.Update) bool {
	part := u.Retyped
	if c, ok := faulty(u, sharing.Retyped); ok {
		part = c.Place
	}
	if part.Var == nil {
		return false
	}
	code, help := source.Type, "give the polymorphic variable one type where it is bound, with `::`"
	if r.holdsFunction(part) {
		if slices.ContainsFunc(r.Mismatches, func(m sharing.Mismatch) bool { return m.Node == u.Node && m.Reason == sharing.NotExact }) {
			return true // check-arrows has named the cause.
		}
		code, help = source.FunctionType, "a cell that is updated must have exactly the same arrow wherever it is seen; give it one with `::`"
	}
	r.add(u.Node, code, fmt.Sprintf("%s may update %s, which is also used at another type", actor(u), r.describe(part))).Help = help
	return true
}

func (r *report) checkAbstract(u sharing.Update) bool {
	if part := u.Abstract; part.Var != nil {
		d := r.add(u.Node, source.AbstractUpdate, fmt.Sprintf("%s may update %s, which may be abstract", actor(u), r.describe(part)))
		r.explain(d, u.Node, part, sharing.Place{})
		d.Help = r.concreteHelp(u.Node, part)
		return true
	}
	c, ok := faulty(u, sharing.PartOfAbstract)
	if ok {
		d := r.add(u.Node, source.AbstractUpdate, fmt.Sprintf("%s may change %s, which is abstract and still in use", actor(u), r.quote(c.Place)))
		r.explain(d, u.Node, c.Place, c.Via)
		d.Help = "no mark allows that: finish with " + r.quote(c.Place) + " before the update, or make it concrete"
	}
	return ok
}

func (r *report) reportImmutable(u sharing.Update, c sharing.Change) {
	d := r.add(u.Node, source.NotMutable, fmt.Sprintf("%s may update %s, which the signature does not allow", actor(u), r.describe(c.Place)))
	r.explain(d, u.Node, c.Place, c.Via)
	spec, _ := sharing.Mutable(r.Func, c.Place.Var)
	if slices.Contains(r.Func.Params, c.Place.Var) {
		d.Help = r.widenHelp(c.Place, spec, "in the sharing clause")
		return
	}
	d.Help = cmp.Or(r.whyNotMutable(c.Place.Var), r.widenHelp(c.Place, spec, "where "+r.quote(c.Place)+" is declared"))
}

// widenHelp says how the spec in some place could come to cover a part.
func (r *report) widenHelp(part sharing.Place, spec *types.Spec, where string) string {
	if deeper := r.deepened(part, spec); deeper != nil {
		return "a spec needs `...` to reach every level of a recursive type: write `^" + types.FormatSpec(deeper, r.Func.Pos.Notation()) + "` " + where
	}
	return "widen the spec after `^` " + where + ", or leave it out"
}
