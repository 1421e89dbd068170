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

// fold relies on Go's arithmetic, which wraps and truncates as that of Pawns does.
func fold(prim *core.Prim, x, y int64) core.Op {
	switch prim.Operator {
	case core.Add:
		return &core.Int{Value: x + y}
	case core.Subtract:
		return &core.Int{Value: x - y}
	case core.Multiply:
		return &core.Int{Value: x * y}
	case core.Divide, core.Div:
		if y != 0 {
			return &core.Int{Value: x / y}
		}
	case core.Mod:
		if y != 0 {
			return &core.Int{Value: x % y}
		}
	case core.BitAnd:
		return &core.Int{Value: x & y}
	case core.BitOr:
		return &core.Int{Value: x | y}
	case core.BitXor:
		return &core.Int{Value: x ^ y}
	case core.ShiftLeft:
		return &core.Int{Value: x << (y & 63)}
	case core.ShiftRight:
		return &core.Int{Value: x >> (y & 63)}
	case core.Equal:
		return boolean(x == y)
	case core.NotEqual:
		return boolean(x != y)
	case core.Less:
		return boolean(x < y)
	case core.LessEqual:
		return boolean(x <= y)
	case core.Greater:
		return boolean(x > y)
	case core.GreaterEqual:
		return boolean(x >= y)
	}
	return prim
}

func boolean(b bool) core.Op {
	if b {
		return &core.Construct{Con: types.Bool.Constructors[1]}
	}
	return &core.Construct{Con: types.Bool.Constructors[0]}
}
