package optimise

import (
	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/compose"
)

// FoldConstants does the arithmetic whose operands are known. A division by zero stays, to fail when it runs.
//
//	a = 6; b = 7; c = a * b  =>  a = 6; b = 7; c = 42
func FoldConstants(p *core.Program) {
	for _, f := range compose.Bodies(p) {
		compose.Tidy(f)
		known := map[*core.Var]int64{}
		compose.Ops(f, func(let *core.Let, op core.Op) {
			if prim, ok := op.(*core.Prim); ok && len(prim.Args) == 2 {
				x, hasX := known[prim.Args[0]]
				if y, hasY := known[prim.Args[1]]; hasX && hasY {
					let.Op = fold(prim, x, y)
				}
			}
			if n, ok := let.Op.(*core.Int); ok {
				known[let.Var] = n.Value
			}
		})
	}
}

func fold(prim *core.Prim, x, y int64) core.Op {
	switch info, _ := prim.Operator.Info(); {
	case info.Value == nil, info.Divides && y == 0:
		return prim
	case types.Is(info.Result, types.Bool):
		return &core.Construct{Con: types.Bool.Constructors[info.Value(x, y)]}
	default:
		return &core.Int{Value: info.Value(x, y)}
	}
}
