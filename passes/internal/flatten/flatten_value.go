package flatten

import (
	"fmt"
	"slices"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/ir/types"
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
		return w.use(as, w.locals.find(n.Name), t, n)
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
		x := w.locals.find(n.Subject)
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
	w.locals.bind(n.Name.Text, w.boxed(n, n.Stars, binder{coreName(n.Name.Text), n.Name.Pos, n.Polymorphic}))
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
