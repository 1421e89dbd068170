package typing

import (
	"fmt"

	"pawns/ir/source"
	"pawns/ir/types"
)

// reporter records the errors of one declaration after another.
type reporter struct {
	diagnostics *source.Diagnostics
	reported    map[source.Pos]bool // an alias or a renaming copies its errors too
	function    string
	failed      bool
	typeWork    int // see solver.work
}

func newReporter(diagnostics *source.Diagnostics) *reporter {
	return &reporter{diagnostics: diagnostics, reported: map[source.Pos]bool{}}
}

func (r *reporter) fail(at source.Pos, code source.Code, message string) *source.Diagnostic {
	r.failed = true
	if r.reported[at] {
		return &source.Diagnostic{}
	}
	r.reported[at] = true
	return r.diagnostics.Add(at, code, r.function, message)
}

// withinLimits runs check, and reports a type that grows too large in it.
func (r *reporter) withinLimits(at source.Pos, check func()) {
	defer func() {
		reason := recover()
		if message, ours := reason.(tooLarge); ours {
			r.fail(at, source.Limit, string(message))
		} else if reason != nil {
			panic(reason)
		}
	}()
	check()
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
	d := r.fail(at, source.Type, fmt.Sprintf("%s has type %s, but %s is expected", subject, shown[0], shown[1]))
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

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
