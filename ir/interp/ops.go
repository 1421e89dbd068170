package interp

import (
	"fmt"

	"pawns/ir/core"
)

// op returns the instruction for the right side of a Let.
func (c *compiler) op(let *core.Let) instr {
	switch op := let.Op.(type) {
	case *core.Int:
		return constant(Value{n: op.Value})
	case *core.Blank:
		return constant(c.unset)
	case *core.String:
		return constant(newString(op.Value))
	case *core.StateRef:
		index := c.state(op.State)
		return constant(c.statics[index])
	case *core.Copy:
		return instr{op: opCopy, from: op.X.ID}
	case *core.Cast:
		return instr{op: opCopy, from: op.X.ID}
	case *core.Construct:
		if op.Storage == core.Static {
			return build(inConstantMemory(c.bare(op.Con)), op.Args)
		}
		return build(c.bare(op.Con), op.Args)
	case *core.Reuse:
		return c.reuse(op, let.Pos)
	case *core.Forget:
		return c.forget(op, let.Pos)
	case *core.Release:
		return c.release(op.Cell, let.Pos)
	case *core.Partial:
		return build(closure(c.codeOf(op.Func, let.Pos), 0), op.Args)
	case *core.Closure:
		return build(closure(c.codeOf(op.Code, let.Pos), op.Arity), op.Args)
	case *core.Field:
		return read(op.X.ID, op.Index)
	case *core.Captured:
		return read(op.Closure.ID, op.Index)
	case *core.FieldRef:
		return unary(op.X, func(x Value) Value { return refTo(x.object, int64(op.Index)) })
	case *core.NewRef:
		return unary(op.Value, newRef)
	case *core.Deref:
		return unary(op.Ref, func(ref Value) Value { return *ref.target() })
	case *core.Arity:
		return unary(op.Closure, func(f Value) Value { return Value{n: int64(f.object.current().arity)} })
	case *core.Prim:
		return computed(c.operator(op.Operator, slotsOf(op.Args), let.Pos))
	case *core.Call:
		if op.Func.Primitive != "" {
			return computed(c.operator(op.Func.Primitive, slotsOf(op.Args), let.Pos))
		}
		return instr{op: opCall, callee: c.codeOf(op.Func, let.Pos), args: slotsOf(op.Args)}
	case *core.Apply:
		return instr{op: opApply, from: op.Fn.ID, args: slotsOf(op.Args)}
	case *core.Enter:
		return instr{op: opEnter, from: op.Closure.ID, args: slotsOf(op.Args)}
	}
	panic(fmt.Sprintf("%s: cannot interpret %T", c.code.name(), let.Op))
}

func constant(v Value) instr       { return instr{op: opConstant, value: v} }
func computed(f computation) instr { return instr{op: opCompute, compute: f} }

func unary(operand *core.Var, f func(Value) Value) instr {
	x := operand.ID
	return computed(func(slots []Value) Value { return f(slots[x]) })
}

func read(x, index int) instr {
	return computed(func(slots []Value) Value { return slots[x].object.current().cells[index] })
}

// closure returns a function value that holds nothing.
func closure(code *code, arity int) Value {
	return Value{object: &object{header: &header{kind: Function, code: code, arity: arity}}}
}

// build makes a value like bare, with new cells that hold args.
func build(bare Value, args []*core.Var) instr {
	if len(args) == 0 {
		return constant(bare)
	}
	from := slotsOf(args)
	return computed(func(slots []Value) Value {
		o := newObject(bare.object.header, len(from))
		for i, slot := range from {
			o.cells[i] = slots[slot]
		}
		return Value{bare.n, o}
	})
}
