package closure

import (
	"slices"

	"pawns/ir/core"
	"pawns/passes/compose"
)

// Loopify turns the tail calls of a function to itself into jumps:
//
//	f x = ... f y  =>  f x0 = loop L(x = x0) { ... jump L(y) }
func Loopify(p *core.Program) {
	for _, f := range compose.Bodies(p) {
		again, loops := &core.Label{Params: f.Params}, false
		core.EachBlock(f.Body, func(b *core.Block) {
			let, ok := b.Tail()
			if !ok {
				return
			}
			if call, ok := let.Op.(*core.Call); ok && call.Func == f {
				b.Stmts = b.Stmts[:len(b.Stmts)-1]
				b.Exit = &core.Jump{Origin: let.Origin, Label: again, Args: call.Args}
				loops = true
			}
		})
		if !loops {
			continue
		}
		f.Params = nil
		for _, param := range again.Params {
			f.Params = append(f.Params, f.NewVar(param.Name, param.Type, param.Pos))
		}
		loop := &core.Loop{Origin: core.Origin{Pos: f.Pos}, Label: again, Args: slices.Clone(f.Params), Body: f.Body}
		f.Body = &core.Block{Exit: loop}
	}
}
