package optimise

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/internal/compose"
)

// Prune drops the functions and static cells that main cannot reach. C can reach
// any of them by name, so all stay if it is linked in, is reached, or must be
// what starts the program.
func Prune(p *core.Program, linkedWithC bool) {
	if p.Main == nil || linkedWithC {
		return
	}
	funcs, states := map[*core.Func]bool{}, map[*types.State]bool{}
	var pending []*core.Func
	reach := func(f *core.Func) {
		if !funcs[f] {
			funcs[f] = true
			pending = append(pending, f)
		}
	}
	for reach(p.Main); len(pending) > 0; pending = pending[1:] {
		if pending[0].Foreign != nil {
			return
		}
		compose.Ops(pending[0], func(_ *core.Let, op core.Op) {
			switch op := op.(type) {
			case *core.Call:
				reach(op.Func)
			case *core.Partial:
				reach(op.Func)
			case *core.StateRef:
				states[op.State] = true
			}
		})
	}
	p.Funcs = slices.DeleteFunc(p.Funcs, func(f *core.Func) bool { return !funcs[f] })
	p.States = slices.DeleteFunc(p.States, func(s *types.State) bool { return !states[s] })
}
