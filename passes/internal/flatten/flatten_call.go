package flatten

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/surface"
	"pawns/ir/types"
	"pawns/passes/internal/statevars"
)

// application evaluates the function and all the arguments, and then makes the calls.
func (w *flattener) application(n *surface.Apply, as binder) *core.Var {
	var fn *core.Var
	var args []*core.Var
	// call binds the result of an op that takes the first count of args.
	call := func(op core.Op, t types.Type, count int, last bool) {
		for _, use := range statevars.UsedBy(op) {
			w.state(use.State)
		}
		t = types.After(t, count)
		if args = args[count:]; last {
			fn = w.let(as, t, op, n)
		} else {
			fn = w.let(binder{}, t, op, n)
		}
	}
	if global, known := n.Fn.(*surface.Global); !known {
		fn = w.value(n.Fn, binder{})
		args = w.operands(n.Args...)
	} else if f := w.funcs[global.Name]; len(f.Params) == 0 {
		call(&core.Call{Func: f, Type: global.Type, Bang: n.Bang}, global.Type, 0, len(n.Args) == 0)
		args = w.operands(n.Args...)
	} else if args = w.operands(n.Args...); len(args) < len(f.Params) {
		call(&core.Partial{Func: f, Type: global.Type, Args: args}, global.Type, len(args), true)
	} else {
		count := len(f.Params)
		call(&core.Call{Func: f, Type: global.Type, Args: slices.Clone(args[:count]), Bang: n.Bang}, global.Type, count, count == len(args))
	}
	for len(args) > 0 {
		count := untilContract(fn.Type, len(args))
		call(&core.Apply{Fn: fn, Args: slices.Clone(args[:count]), Bang: n.Bang}, fn.Type, count, count == len(args))
	}
	return fn
}

// closure flattens a lambda, now that the types of its captured variables are known.
func (w *flattener) closure(n *surface.Enclose, as binder) *core.Var {
	captured := make([]*core.Var, len(n.Captured))
	for i, name := range n.Captured {
		captured[i] = w.locals.find(name)
	}
	f := declare(w.lifted[n.Func], captured)
	w.define(f, w.lifted[n.Func])
	return w.let(as, f.Type, &core.Partial{Func: f, Type: f.Type, Args: captured}, n)
}

// untilContract returns how many of the arguments a t takes before it runs under a contract.
func untilContract(t types.Type, args int) int {
	for count := 1; count < args; count++ {
		arrow := t.(*types.Arrow)
		if arrow.Contract != nil && arrow.Completes() {
			return count
		}
		t = arrow.Result
	}
	return args
}
