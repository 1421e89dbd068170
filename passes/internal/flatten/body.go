package flatten

import (
	"fmt"
	"slices"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/ir/types"
	"pawns/passes/internal/statevars"
)

// binder says what to call a value. The zero binder asks for a temporary.
type binder struct {
	name        string
	pos         source.Pos
	polymorphic bool
}

func (w *flattener) newVar(as binder, t types.Type, at surface.Expr) *core.Var {
	if as.name == "" {
		as = binder{pos: at.At().Pos}
	}
	v := w.f.NewVar(as.name, t, as.pos)
	v.Polymorphic = as.polymorphic
	return v
}

func (w *flattener) let(as binder, t types.Type, op core.Op, at surface.Expr) *core.Var {
	v := w.newVar(as, t, at)
	w.add(&core.Let{Origin: w.origin(at), Var: v, Op: op})
	return v
}

// use returns v at type t, under the name that is asked for.
func (w *flattener) use(as binder, v *core.Var, t types.Type, at surface.Expr) *core.Var {
	switch {
	case !types.Equal(v.Type, t):
		return w.let(as, t, &core.Cast{X: v}, at)
	case as.name != "":
		return w.let(as, v.Type, &core.Copy{X: v}, at)
	}
	return v
}

// value writes the code for e, and returns the variable that holds its value.
// What is taken out of another value gets its type from that one, contracts and all.
func (w *flattener) value(e surface.Expr, as binder) (v *core.Var) {
	t := e.Info().Type
	switch n := e.(type) {
	case *surface.Local:
		return w.use(as, w.locals.Find(n.Name), t, n)
	case *surface.StateVar:
		return w.use(as, w.state(w.states[n.Name]), t, n)
	case *surface.Int:
		return w.let(as, t, &core.Int{Value: n.Value}, n)
	case *surface.String:
		return w.let(as, t, &core.String{Value: n.Value}, n)
	case *surface.Construct:
		return w.let(as, t, &core.Construct{Con: w.constructors[n.Name], Args: w.operands(n.Args...)}, n)
	case *surface.Prim:
		return w.let(as, t, &core.Prim{Operator: core.Operator(n.Op), Args: w.operands(n.L, n.R)}, n)
	case *surface.Deref:
		ref := w.value(n.Ref, binder{})
		return w.let(as, ref.Type.Parts()[0], &core.Deref{Ref: ref}, n)
	case *surface.Field:
		x := w.locals.Find(n.Subject)
		t := x.Type.(*types.Data).Field(n.Con, n.Index)
		if n.Ref {
			return w.let(as, types.Ref.Of(t), &core.FieldRef{X: x, Con: n.Con, Index: n.Index}, n)
		}
		return w.let(as, t, &core.Field{X: x, Con: n.Con, Index: n.Index}, n)
	case *surface.Global:
		return w.application(&surface.Apply{Node: n.Node, Fn: n}, as)
	case *surface.Apply:
		return w.application(n, as)
	case *surface.Enclose:
		return w.closure(n, as)
	case *surface.Ascribe:
		if isTransparent(n) {
			return w.value(n.X, as)
		}
		return w.let(as, t, &core.Copy{X: w.use(binder{}, w.value(n.X, binder{}), t, n)}, n)
	case *surface.Bind, *surface.Assign:
		w.effect(n)
		return w.let(as, types.Unit.Of(), &core.Construct{Con: types.Unit.Constructors[0]}, n)
	case *surface.Block:
		return w.value(w.leadIn(n), as)
	case *surface.Statement:
		w.marked(n, func() { v = w.value(n.Body, as) })
		return v
	case *surface.Match:
		v = w.newVar(as, t, n)
		w.join(n, v)
		return v
	}
	panic(fmt.Sprintf("%s: a %T has no value in Core", e.At().Pos, e))
}

// operands evaluates exprs in order, but for literals. Those come last, so that
// the elements of a long list are not all live at once.
func (w *flattener) operands(exprs ...surface.Expr) []*core.Var {
	vars := make([]*core.Var, len(exprs))
	for _, literals := range []bool{false, true} {
		for i, e := range exprs {
			if isLiteral(e) == literals {
				vars[i] = w.value(e, binder{})
			}
		}
	}
	return vars
}

func isLiteral(e surface.Expr) bool {
	switch n := e.(type) {
	case *surface.Int, *surface.String:
		return true
	case *surface.Construct:
		return len(n.Args) == 0
	}
	return false
}

// isTransparent reports whether an ascription tells the analysis nothing new.
func isTransparent(n *surface.Ascribe) bool {
	return !hasArrow(n.Type) && types.Equal(n.Type, n.X.Info().Type)
}

func hasArrow(t types.Type) bool {
	_, isArrow := t.(*types.Arrow)
	return isArrow || slices.ContainsFunc(t.Parts(), hasArrow)
}

// effect writes the code for e, whose value is dropped.
func (w *flattener) effect(e surface.Expr) {
	switch n := e.(type) {
	case *surface.Bind:
		w.binding(n)
	case *surface.Assign:
		vars := w.operands(n.Ref, n.Value)
		w.add(&core.Assign{Origin: w.origin(n), Ref: vars[0], Value: vars[1]})
	case *surface.Block:
		w.effect(w.leadIn(n))
	case *surface.Statement:
		w.marked(n, func() { w.effect(n.Body) })
	case *surface.Match:
		w.join(n, nil)
	default:
		if !isLiteral(e) {
			w.value(e, binder{})
		}
	}
}

// leadIn writes all but the last statement of a block, and returns that.
func (w *flattener) leadIn(b *surface.Block) surface.Expr {
	last := len(b.Stmts) - 1
	for _, stmt := range b.Stmts[:last] {
		w.effect(stmt)
	}
	return b.Stmts[last]
}

func (w *flattener) binding(n *surface.Bind) {
	if n.State {
		v := w.boxed(n, n.Stars-1, binder{})
		w.add(&core.Init{Origin: w.origin(n), State: w.state(w.states[n.Name.Text]), Value: v})
		return
	}
	w.locals.Bind(n.Name.Text, w.boxed(n, n.Stars, binder{coreName(n.Name.Text), n.Name.Pos, n.Polymorphic}))
}

// boxed returns the value of a binding, behind so many new refs.
func (w *flattener) boxed(n *surface.Bind, refs int, as binder) *core.Var {
	if refs == 0 {
		return w.value(n.Value, as)
	}
	t := n.Value.Info().Type
	for range refs {
		t = types.Ref.Of(t)
	}
	return w.let(as, t, &core.NewRef{Value: w.boxed(n, refs-1, binder{})}, n)
}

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
		captured[i] = w.locals.Find(name)
	}
	lambda, args := w.continuing(w.lifted[n.Func], captured)
	f := declare(lambda, args[:lambda.Captured])
	w.define(f, lambda)
	return w.let(as, w.lifted[n.Func].Type, &core.Partial{Func: f, Type: f.Type, Args: args}, n)
}

// continuing returns a lambda, and what its closure holds. If it takes the rest of its host's sharing
// clause, then the host's parameters that it uses become its own, so that the clause speaks of them:
//
//	set p = \x -> *!p := x    =>    set p = set.lambda1 p
func (w *flattener) continuing(lambda *surface.Func, captured []*core.Var) (*surface.Func, []*core.Var) {
	own := w.f.Params[w.f.Captured:]
	next, _ := types.After(w.f.Type, len(own)).(*types.Arrow)
	arrow := lambda.Type.(*types.Arrow)
	if next == nil || next.Contract.IsDefault() || next.Contract != arrow.Contract || next.Index != arrow.Index {
		return lambda, captured
	}
	own = own[max(0, len(own)-(arrow.Index-arrow.Contract.Held)):]
	first := slices.IndexFunc(own, func(v *core.Var) bool { return slices.Contains(captured, v) && !types.IsAtomic(v.Type) })
	if first < 0 {
		return lambda, captured
	}
	own = own[first:]
	longer := *lambda
	longer.Params = nil
	var args []*core.Var
	var held []types.Type
	for i, v := range captured {
		if !slices.Contains(own, v) {
			longer.Params, args = append(longer.Params, lambda.Params[i]), append(args, v)
		}
	}
	longer.Captured = len(args)
	for _, v := range own {
		param := &surface.Param{Name: surface.Name{Span: lambda.Span, Text: "_"}}
		if i := slices.Index(captured, v); i >= 0 {
			param = lambda.Params[i]
		}
		longer.Params, args, held = append(longer.Params, param), append(args, v), append(held, v.Type)
	}
	longer.Params = append(longer.Params, lambda.Params[lambda.Captured:]...)
	longer.Type = types.Arrows(held, arrow, arrow.Contract, arrow.Index-len(own))
	return &longer, args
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

// meeting is where the branches of a case go on. The nil meeting is the function's caller.
type meeting struct {
	label     *core.Label
	withValue bool // the first parameter takes the value; joined has the others
	joined    []*surface.Joined
}

// join writes a case that more code follows. Its value goes to result, unless that is nil.
func (w *flattener) join(n *surface.Match, result *core.Var) {
	w.effect(n.Subject)
	to := &meeting{&core.Label{}, result != nil, n.Joined}
	if to.withValue {
		to.label.Params = append(to.label.Params, result)
	}
	w.add(&core.Join{Origin: w.origin(n), Label: to.label, Body: w.branch(n.Tree, to)})
	for _, j := range n.Joined {
		w.addParam(to.label, j.Name, w.newVar(binder{coreName(j.Name), n.Pos, j.Polymorphic}, j.Type, n))
	}
}

func (w *flattener) addParam(label *core.Label, name string, v *core.Var) {
	label.Params = append(label.Params, v)
	w.locals.Bind(name, v)
}

// branch writes e as a block with a scope of its own.
func (w *flattener) branch(e surface.Expr, to *meeting) *core.Block {
	outer, inner := w.block, &core.Block{}
	w.block = inner
	w.locals.Within(func() { w.finish(e, to) }, nil)
	w.block = outer
	return inner
}

// finish ends the current block with e. A case here needs no join of its own.
func (w *flattener) finish(e surface.Expr, to *meeting) {
	switch n := e.(type) {
	case *surface.Block:
		w.finish(w.leadIn(n), to)
	case *surface.Statement:
		w.marked(n, func() { w.finish(n.Body, to) })
	case *surface.Match:
		w.effect(n.Subject)
		w.finish(n.Tree, to)
	case *surface.Switch:
		choice := &core.Case{Origin: w.origin(n), Scrutinee: w.locals.Find(n.Subject)}
		for _, arm := range n.Arms {
			choice.Alts = append(choice.Alts, &core.Alt{Con: arm.Con, Int: arm.Int, Body: w.branch(arm.Body, to)})
		}
		if n.Default != nil {
			choice.Default = w.branch(n.Default, to)
		}
		w.block.Exit = choice
	case *surface.Fork:
		label := &core.Label{}
		w.labels[n.Label] = label
		w.add(&core.Join{Origin: w.origin(n), Label: label, Body: w.branch(n.Body, to)})
		for _, p := range n.Params {
			w.addParam(label, p.Name.Text, w.f.NewVar(coreName(p.Name.Text), p.Type, p.Name.Pos))
		}
		w.finish(n.Target, to)
	case *surface.Goto:
		w.block.Exit = &core.Jump{Origin: w.origin(n), Label: w.labels[n.Label], Args: w.operands(n.Args...)}
	case *surface.Miss:
		w.block.Exit = &core.Miss{Origin: w.origin(n)}
	case *surface.Ascribe:
		if isTransparent(n) {
			w.finish(n.X, to)
		} else {
			w.leave(n, to)
		}
	default:
		w.leave(n, to)
	}
}

func (w *flattener) leave(e surface.Expr, to *meeting) {
	if to == nil {
		w.block.Exit = &core.Return{Origin: w.origin(e), Value: w.value(e, binder{})}
		return
	}
	jump := &core.Jump{Origin: w.origin(e), Label: to.label}
	if to.withValue {
		jump.Args = append(jump.Args, w.value(e, binder{}))
	} else {
		w.effect(e)
	}
	for _, j := range to.joined {
		jump.Args = append(jump.Args, w.use(binder{}, w.locals.Find(j.Name), j.Type, e))
	}
	w.block.Exit = jump
}
