package declared

import (
	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/internal/contract"
	"pawns/passes/internal/layout"
)

// partial builds a closure of a known function, which runs no code.
func (fr *frame) partial(st *state, let *core.Let, op *core.Partial) {
	captured := op.Func.Captured
	fr.checkInstance(let, op.Func, op.Type)
	fr.flowArguments(st, let, op.Type, op.Args[captured:])
	closure := fr.bind(st, let.Var, layout.Field{})
	closure.known, closure.lacks = op.Func, len(op.Func.Params)-len(op.Args)
	for i, arg := range op.Args {
		position := len(op.Args) - i
		if i < captured {
			position = 0
		}
		//rule:skip a closure holds nothing
		fr.hold(st, closure, position, fr.binding(arg).Value)
	}
	fr.flowType(let, sourceName(op.Func), types.After(op.Type, len(op.Args)-captured), let.Var.Type, st.candidate(closure))
}

// hold puts a value in a closure, as its argument at a position counting back from 1.
func (fr *frame) hold(st *state, closure *binding, position int, v contract.Value) {
	fr.copy(st, closure.Value, layout.ClosurePart(closure.Layout.Top, position), v, layout.Whole)
}

// apply gives arguments to a function value, a contract at a time.
func (fr *frame) apply(st *state, let *core.Let, op *core.Apply) {
	fn := fr.binding(op.Fn)
	for args := op.Args; len(args) > 0; {
		n := min(len(args), span(fn.v.Type.(*types.Arrow)))
		last := fr.flowArguments(st, let, fn.v.Type, args[:n])
		var result *binding
		if n == len(args) {
			result = fr.bind(st, let.Var, layout.Field{})
		} else {
			result = fr.scratch(st, fr.temporary(last.Result), layout.Field{})
		}
		c := &callee{name: op.Fn.Name, known: fn.known}
		if op.Bang {
			c.covered = append(c.covered, op.Fn)
		}
		fr.supply(st, let, c, last, fn, args[:n], result)
		if !last.Completes() || n < fn.lacks {
			result.known, result.lacks = fn.known, max(0, fn.lacks-n)
		}
		if fn.v != op.Fn {
			st.drop(fn)
		}
		fn, args = result, args[n:]
	}
}

// onlyHolds reports whether giving fn so many arguments, up to the arrow last, just
// makes a closure. A sharing clause says so; without one, the function must be known.
// The new closure's contract must then name nothing that fn held without a name.
func onlyHolds(last *types.Arrow, fn *binding, args int) bool {
	if !last.Contract.IsDefault() {
		return !last.Completes()
	}
	next, isArrow := last.Result.(*types.Arrow)
	return fn != nil && args < fn.lacks && isArrow && layout.HeldCount(next) == 0
}

// span counts the arrows, starting with this one, that one contract describes.
// Arrows with none count as one default contract.
func span(arrow *types.Arrow) int {
	if arrow.Contract != nil {
		return len(arrow.Contract.Params) - arrow.Index
	}
	n := 1
	for next, ok := arrow.Result.(*types.Arrow); ok && next.Contract == nil; next, ok = next.Result.(*types.Arrow) {
		n++
	}
	return n
}

// input is an argument of a call, or a part of the closure that is called.
type input struct {
	contract.Value
	held   int // as in actual
	hidden bool
}

// position counts back from 1 for the last of n inputs; it is 0 for a hidden one.
func (in input) position(i, n int) int {
	if in.hidden {
		return 0
	}
	return n - i
}

// inputs lists what a closure holds, oldest first, and then the arguments.
func (fr *frame) inputs(fn *binding, args []*core.Var) []input {
	var inputs []input
	if fn != nil {
		parts := fn.Layout.Top
		inputs = append(inputs, input{contract.Value{Base: fn.Base + parts[0].To, Layout: fr.Opaque}, len(parts), true})
		for i := len(parts) - 1; i > 0; i-- {
			held := contract.Value{Base: fn.Base + parts[i].To, Layout: fr.Opaque}
			if parts[i].To == parts[0].To { // It counts as hidden.
				held.Layout = fr.Of(types.Unit.Of())
			}
			inputs = append(inputs, input{held, i, false})
		}
	}
	for _, arg := range args {
		inputs = append(inputs, input{Value: fr.binding(arg).Value})
	}
	return inputs
}
