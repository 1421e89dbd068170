package typing

import (
	"fmt"
	"strings"

	"pawns/ir/fault"
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/ir/types"
	"pawns/passes/internal/recovery"
)

// reporter also keeps the count that holds inference within its limits.
type reporter struct {
	recovery.Reporter
	typeWork int // see solver.work
}

func newReporter(diagnostics *source.Diagnostics) *reporter {
	return &reporter{Reporter: recovery.NewReporter(diagnostics)}
}

// withinLimits runs check, and reports a type that grows too large in it.
func (r *reporter) withinLimits(at source.Pos, check func()) {
	if message := fault.Catch[tooLarge](check); message != "" {
		r.Fail(at, source.Limit, "%s", message)
	}
}

// show quotes types for one message. It leaves out contracts, which never cause a type error.
func (s *solver) show(at source.Pos, ts ...types.Type) []string {
	for _, t := range ts {
		s.unknowns(t, func(*unknown) {}) // which bounds its size
	}
	invented, seen := namesIn(ts...), map[*unknown]types.Type{}
	plain := make([]types.Type, len(ts))
	for i, t := range ts {
		t = s.replace(t, func(u *unknown) types.Type {
			if seen[u] == nil {
				seen[u] = invented.fresh()
			}
			return seen[u]
		})
		plain[i] = withoutContracts(t)
	}
	shown := make([]string, len(ts))
	for i, t := range plain {
		shown[i] = "`" + types.Format(t, at.Notation(), plain...) + "`"
	}
	return shown
}

func withoutContracts(t types.Type) types.Type {
	switch t := t.(type) {
	case *types.Arrow:
		return &types.Arrow{Param: withoutContracts(t.Param), Result: withoutContracts(t.Result)}
	case *types.Data:
		plain := t.Decl.Of()
		for _, arg := range t.Args {
			plain.Args = append(plain.Args, withoutContracts(arg))
		}
		return plain
	}
	return t
}

// mismatch reports that what is described has one type where another is needed.
func (r *reporter) mismatch(s *solver, at source.Pos, subject string, have, want types.Type) *source.Diagnostic {
	shown := s.show(at, have, want)
	d := r.Fail(at, source.Type, "%s has type %s, but %s is expected", subject, shown[0], shown[1])
	have, want = resolve(have), resolve(want)
	_, haveArrow := have.(*types.Arrow)
	_, wantArrow := want.(*types.Arrow)
	_, haveUnknown := have.(*unknown)
	_, wantUnknown := want.(*unknown)
	_, haveVariable := have.(*types.Var)
	_, wantVariable := want.(*types.Var)
	switch {
	case haveUnknown || wantUnknown:
		d.Help = "that would need a type that contains itself; declare one with `data`"
	case types.Is(have, types.Ref) && s.unify(have.Parts()[0], want):
		d.Help = "read the ref with `*`"
	case types.Is(want, types.Ref) && s.unify(want.Parts()[0], have):
		d.Help = "a ref comes from `*p = ...`, or from a pattern `*p`"
	case haveVariable || wantVariable:
		d.Help = "a type variable of the signature stands for every type, so it matches only itself"
	case haveArrow && !wantArrow:
		d.Help = "it is a function: is an argument missing?"
	}
	return d
}

// firstInStatement reports whether a type error is the first of its statement.
// Later ones most often follow from it.
func (c *checker) firstInStatement() bool {
	first := !c.blamed
	c.blamed, c.Failed = true, true
	return first
}

func (c *checker) blame(e surface.Expr, have, want types.Type) {
	if !c.firstInStatement() {
		return
	}
	at := e.At().Pos
	d := c.mismatch(&c.solver, at, c.subject(e), have, want)
	d.End = e.At().End
	switch n := e.(type) {
	case *surface.Bind, *surface.Assign:
		d.Help = "a block has the value of its last statement: add a line that gives the result"
	case *surface.Construct:
		if n.Name == "()" && n.End-at.Offset > len("void") {
			d.Message = fmt.Sprintf("this `if` needs an `else`, since %s is expected", c.show(at, want)[0])
		}
	}
	for _, v := range c.mentions {
		if v.narrowedAt.IsValid() && len(d.Notes) == 0 {
			d.Notes = []source.Note{{Pos: v.narrowedAt, Text: fmt.Sprintf("this update gave `%s` the type %s", v.name, c.show(at, v.typ)[0])}}
		}
	}
}

func (c *checker) subject(e surface.Expr) string {
	switch n := e.(type) {
	case *surface.Local:
		if n.Name[0] != '$' {
			return "`" + n.Name + "`"
		}
	case *surface.StateVar:
		return "`" + n.Name + "`"
	case *surface.Global:
		return "`" + c.funcs[n.Name].Source + "`"
	case *surface.Deref:
		if ref, ok := n.Ref.(*surface.Local); ok {
			return "`*" + ref.Name + "`"
		}
	case *surface.Apply:
		if fn := c.subject(n.Fn); fn[0] == '`' {
			return "this call of " + fn
		}
	case *surface.Bind:
		return "this binding"
	case *surface.Assign:
		return "this assignment"
	case *surface.Lambda:
		return "this function"
	}
	return "this expression"
}

func (c *checker) blamePattern(p *surface.Pattern, in *surface.Case, have, matched types.Type) {
	if !c.firstInStatement() {
		return
	}
	// The patterns that stand for an if have the position of its condition.
	if p.Pos == in.Scrutinee.At().Pos {
		c.mismatch(&c.solver, p.Pos, "this condition", matched, have)
		return
	}
	shown := c.show(p.Pos, have, matched)
	d := c.Fail(p.Pos, source.Type, "this pattern has type %s, but it is matched against %s", shown[0], shown[1])
	if t := resolve(matched); types.Is(t, types.Ref) && c.unify(t.Parts()[0], have) {
		d.Help = "read the ref with `*`"
	}
}

func (c *checker) tooManyArguments(n *surface.Apply, taken int) {
	if !c.firstInStatement() {
		return
	}
	subject, t := c.subject(n.Fn), c.show(n.Pos, n.Fn.Info().Type)[0]
	message := fmt.Sprintf("%s has type %s, so it takes %s, but it is given %d", subject, t, recovery.Count(taken, "argument"), len(n.Args))
	if taken == 0 {
		message = fmt.Sprintf("%s has type %s, so it takes no argument", subject, t)
	}
	d := c.Fail(n.Pos, source.Type, "%s", message)
	d.End = n.End
	extra := n.Args[taken].At().Pos
	for _, mark := range c.marks {
		if mark.Name.Pos == extra {
			d.Help = fmt.Sprintf("to mark `%s` without passing it, %s", mark.Name.Text,
				n.Pos.Spell("put the call in parentheses: `(f x) !", "put the mark after the call: `f(x) !")+mark.Name.Text+"`")
			call, isMark := strings.CutSuffix(n.Pos.File.Text[n.Pos.Offset:max(extra.Offset, n.Pos.Offset)], "!")
			if isMark && taken > 0 && taken == len(n.Args)-1 && extra.Line() == n.Pos.Line() && n.Pos.Notation() == source.Paper {
				end := n.Pos.File.At(n.Pos.Offset + len(strings.TrimSpace(call)))
				d.Edits = []source.Edit{{Pos: n.Pos, Text: "("}, {Pos: end, Text: ")"}}
			}
			return
		}
	}
	if extra.Line() > n.Pos.Line() {
		d.Help = fmt.Sprintf("line %d is indented further, so it continues this statement", extra.Line())
	}
}
