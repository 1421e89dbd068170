package lower

import (
	"pawns/ir/core"
	"pawns/ir/low"
	"pawns/ir/types"
)

const (
	unit low.Int = 0

	arraySize    low.Int = 0             // the offset of an array's size; its elements follow
	stringLength low.Int = -low.WordSize // the offset of a string's length, before its bytes
)

// machineOps has the operators that are one instruction.
var machineOps = map[core.Operator]low.Op{
	core.Add: low.Add, core.Subtract: low.Subtract, core.Multiply: low.Multiply,
	core.BitAnd: low.And, core.BitOr: low.Or, core.BitXor: low.Xor,
	core.Equal: low.Equal, core.NotEqual: low.NotEqual, core.SameRef: low.Equal,
	core.Less: low.Less, core.LessEqual: low.LessEqual,
	core.Greater: low.Greater, core.GreaterEqual: low.GreaterEqual,
}

// lowerPrim writes an operator inline, or as a call of its function in the runtime, after any check.
func (l *lowerer) lowerPrim(prim *core.Prim) low.Value {
	args := l.operands(prim.Args)
	info, _ := prim.Operator.Info()
	if op, ok := machineOps[prim.Operator]; ok {
		result := l.let(op, args...)
		// A case may repeat the comparison much later, which must not keep a cell alive.
		if _, compares := op.Negation(); compares && prim.Operator != core.SameRef {
			l.comparisons[result] = comparison{op, args[0], args[1]}
		}
		return result
	}
	switch prim.Operator {
	case core.Divide, core.Div:
		return l.divide(low.Divide, args[0], args[1])
	case core.Mod:
		return l.divide(low.Remainder, args[0], args[1])
	case core.ShiftLeft:
		return l.let(low.ShiftLeft, args[0], l.shiftCount(args[1]))
	case core.ShiftRight:
		return l.let(low.ShiftRight, args[0], l.shiftCount(args[1]))
	case core.ArrayNew:
		l.rarely(low.Less, args[0], low.Int(0), func() { l.fail("pw_fail_array_size", args[0]) })
		if !l.mayPoint(prim.Args[1]) {
			return l.callRuntime("pw_array_new_atomic", args...)
		}
	case core.ArraySize:
		return l.let(low.Load, args[0], arraySize)
	case core.ArrayNthp:
		return l.element(args[0], args[1])
	case core.ArrayNth:
		return l.let(low.Load, l.element(args[0], args[1]), low.Int(0))
	case core.ArraySet:
		l.store(low.Update, l.element(args[0], args[1]), prim.Args[2])
		return unit
	case core.StringLength:
		return l.let(low.Load, args[0], stringLength)
	case core.StringAt:
		l.checkIndex(args[1], l.let(low.Load, args[0], stringLength))
		l.do(low.Keep, args[0])
		return l.let(low.LoadByte, l.let(low.Add, args[0], args[1]), low.Int(0))
	case core.Argument:
		l.checkIndex(args[0], l.callRuntime("pw_argument_count"))
	case core.Error:
		l.fail(info.Runtime, args[0])
		return l.unreachable()
	}
	if info.Runtime == "" {
		panic("cannot lower the operator " + prim.Operator)
	}
	var passed []low.Value
	for i, param := range info.Params {
		if !types.Is(param, types.Unit) {
			passed = append(passed, args[i])
		}
	}
	if info.Stops {
		l.exit(low.Stop, append([]low.Value{runtimeSymbol(info.Runtime)}, passed...)...)
		return l.unreachable()
	}
	return l.callRuntime(info.Runtime, passed...)
}

// unreachable starts a block for the code that follows a stop, and returns a value for it to use.
func (l *lowerer) unreachable() low.Value {
	l.block = l.f.NewBlock()
	return unit
}

func (w *writer) callRuntime(function string, args ...low.Value) low.Value {
	return w.let(low.Call, append([]low.Value{runtimeSymbol(function)}, args...)...)
}

// divide keeps from the machine the two divisors that can trap it: 0, and -1
// under the least Int.
func (l *lowerer) divide(op low.Op, x, y low.Value) low.Value {
	if n, known := y.(low.Int); known && n != 0 && n != -1 {
		return l.let(op, x, y)
	}
	done := l.f.NewBlock(l.f.NewVar(""))
	l.rarely(low.Below, l.plus(y, 1), low.Int(2), func() {
		l.rarely(low.Equal, y, low.Int(0), func() { l.fail("pw_fail_division") })
		if op == low.Divide {
			l.jump(done, l.let(low.Subtract, low.Int(0), x))
		} else {
			l.jump(done, low.Int(0))
		}
	})
	l.jump(done, l.let(op, x, y))
	l.block = done
	return done.Params[0]
}

func (l *lowerer) shiftCount(count low.Value) low.Value {
	const mask low.Int = 63
	if n, known := count.(low.Int); known {
		return n & mask
	}
	return l.let(low.And, count, mask)
}

// element returns the address of an element. Keep stops a C compiler from holding
// only some address outside the array, such as array - 8k to serve the index i - k.
func (l *lowerer) element(array, index low.Value) low.Value {
	l.checkIndex(index, l.let(low.Load, array, arraySize))
	l.do(low.Keep, array)
	return l.plus(l.let(low.Add, array, l.let(low.Multiply, index, low.Int(low.WordSize))), low.WordSize)
}

// checkIndex needs one test, since without its sign a negative index is huge.
func (l *lowerer) checkIndex(index, size low.Value) {
	l.rarely(low.NotBelow, index, size, func() { l.fail("pw_fail_index", index, size) })
}
