package optimise

import (
	"slices"

	"pawns/ir/core"
	"pawns/passes/compose"
	"pawns/passes/internal/heap"
)

// StaticConstructors builds a value once, before the program starts, if its arguments
// are constants and nothing in the program can update a cell of its kind:
//
//	xs = Cons 1 Nil  =>  xs = static Cons 1 Nil
func StaticConstructors(p *core.Program) {
	updatable := heap.FindUpdatable(p)
	for _, f := range compose.Bodies(p) {
		constant := map[*core.Var]bool{}
		compose.Ops(f, func(let *core.Let, op core.Op) {
			switch op := op.(type) {
			case *core.Int, *core.String:
				constant[let.Var] = true
			case *core.Partial:
				constant[let.Var] = len(op.Args) == 0
			case *core.Construct:
				varies := slices.ContainsFunc(op.Args, func(arg *core.Var) bool { return !constant[arg] })
				if len(op.Args) > 0 && !varies && !updatable.Cell(op.Con, let.Var.Type) {
					op.Storage = core.Static
				}
				constant[let.Var] = len(op.Args) == 0 || op.Storage == core.Static
			}
		})
	}
}
