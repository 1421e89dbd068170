package optimise

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/compose"
)

// Prune drops the functions and static cells that neither main nor C can reach.
// The first version of a function that has gone takes its name.
func Prune(p *core.Program) {
	funcs, names, states := map[*core.Func]bool{}, map[string]bool{}, map[*types.State]bool{}
	seenByC := false
	for _, f := range core.Each(reachable(p)) {
		funcs[f], names[f.Name], seenByC = true, true, seenByC || f.Entry || f.Foreign != nil
		if f.Body != nil {
			compose.Ops(f, func(_ *core.Let, ref *core.StateRef) { states[ref.State] = true })
		}
	}
	p.Funcs = slices.DeleteFunc(p.Funcs, func(f *core.Func) bool { return !funcs[f] })
	p.States = slices.DeleteFunc(p.States, func(s *types.State) bool { return !states[s] && !(seenByC && s.Pos.IsValid()) })
	for _, f := range core.Each(p.Funcs) {
		if original, _ := compose.SplitVersion(f.Name); !names[original] {
			f.Name, names[original] = original, true
		}
	}
}

// reachable lists the functions that main or C can reach, callers first. Every as_C
// body counts, since its text may declare what another needs.
func reachable(p *core.Program) (funcs []*core.Func) {
	seen := map[*core.Func]bool{}
	reach := func(f *core.Func) {
		if !seen[f] {
			seen[f], funcs = true, append(funcs, f)
		}
	}
	for _, f := range core.Each(p.Funcs) {
		if f == p.Main || f.Entry || f.Foreign != nil && !f.Foreign.Extern {
			reach(f)
		}
	}
	for i := 0; i < len(funcs); i++ {
		if funcs[i].Body != nil {
			compose.Uses(funcs[i], func(_ *core.Let, use compose.Use) { reach(*use.Func) })
		}
	}
	return funcs
}
