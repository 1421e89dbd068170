package optimise

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/internal/compose"
)

// Prune drops the functions and static cells that neither main nor C can reach.
// Every as_C body stays, since its text may declare what another needs.
func Prune(p *core.Program) {
	funcs, states := map[*core.Func]bool{}, map[*types.State]bool{}
	var pending []*core.Func
	reach := func(f *core.Func) {
		if !funcs[f] {
			funcs[f] = true
			pending = append(pending, f)
		}
	}
	for _, f := range p.Funcs {
		if f == p.Main || f.Entry || f.Foreign != nil && !f.Foreign.Extern {
			reach(f)
		}
	}
	seenByC := false
	for ; len(pending) > 0; pending = pending[1:] {
		seenByC = seenByC || pending[0].Entry || pending[0].Foreign != nil
		if pending[0].Body == nil {
			continue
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
	p.States = slices.DeleteFunc(p.States, func(s *types.State) bool { return !states[s] && !(seenByC && s.Pos.IsValid()) })
}
