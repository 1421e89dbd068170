package flatten

import (
	"pawns/ir/core"
	"pawns/ir/surface"
)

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
	w.locals.bind(name, v)
}

// branch writes e as a block with a scope of its own.
func (w *flattener) branch(e surface.Expr, to *meeting) *core.Block {
	outer, inner := w.block, &core.Block{}
	w.block = inner
	w.locals.within(func() { w.finish(e, to) })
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
		choice := &core.Case{Origin: w.origin(n), Scrutinee: w.locals.find(n.Subject)}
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
		jump.Args = append(jump.Args, w.use(binder{}, w.locals.find(j.Name), j.Type, e))
	}
	w.block.Exit = jump
}
