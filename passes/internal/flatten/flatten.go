package flatten

// flatten names every intermediate value, from left to right, which makes Core:
//
//	x = Cons (f a) *p    =>    v1 = f a; v2 = *p; x = Cons v1 v2
//
// This file makes the functions; body.go makes their bodies.

import (
	"slices"
	"strings"

	"pawns/ir/core"
	"pawns/ir/surface"
	"pawns/ir/types"
	"pawns/passes/internal/lexical"
	"pawns/passes/internal/statevars"
)

// Flatten returns p as Core, without the functions whose type is unknown.
func Flatten(p *surface.Program) *core.Program {
	g := &globals{
		out:          &core.Program{DataTypes: p.DataTypes, States: p.States},
		constructors: p.Constructors(),
		funcs:        map[string]*core.Func{}, lifted: map[string]*surface.Func{}, states: map[string]*types.State{},
	}
	for _, s := range p.States {
		g.states[s.Name] = s
	}
	for _, f := range surface.Each(p.Modules[0].Funcs) {
		if f.Lifted {
			g.lifted[f.Name.Text] = f
		} else if f.Type != nil {
			g.funcs[f.Name.Text] = declare(f, nil)
		}
	}
	for _, f := range surface.Each(p.Modules[0].Funcs) {
		if out := g.funcs[f.Name.Text]; out != nil {
			g.define(out, f)
			if f.Name.Text == "main" {
				g.out.Main = out
			}
		}
	}
	return g.out
}

type globals struct {
	out          *core.Program
	constructors map[string]*types.Constructor
	funcs        map[string]*core.Func
	lifted       map[string]*surface.Func // each is flattened where its closure is made
	states       map[string]*types.State
}

// declare makes all of a function but its body. A lambda's first parameters are like captured.
func declare(f *surface.Func, captured []*core.Var) *core.Func {
	out := &core.Func{Name: f.Name.Text, Source: f.Source, Pos: f.Pos, Type: f.Type, Captured: f.Captured}
	for _, outer := range captured {
		v := out.NewVar(outer.Name, outer.Type, outer.Pos)
		v.Polymorphic = outer.Polymorphic
		out.Params = append(out.Params, v)
	}
	var last *types.Arrow
	rest := f.Type
	for _, param := range f.Params[f.Captured:] {
		arrow, ok := rest.(*types.Arrow)
		if !ok {
			break // typecheck has rejected the function
		}
		last, rest = arrow, arrow.Result
		out.Params = append(out.Params, out.NewVar(coreName(param.Name.Text), arrow.Param, param.Name.Pos))
	}
	for _, use := range statevars.UsedThrough(last) {
		addState(out, use)
	}
	if f.Foreign == nil {
		return out
	}
	operator := core.Operator(f.Source)
	if _, known := operator.Effect(); known && f.Foreign.Extern && f.Foreign.Pos.IsBundled() {
		out.Primitive = operator
	} else {
		out.Foreign = &core.Foreign{Pos: f.Foreign.Pos, Extern: f.Foreign.Extern, Code: f.Foreign.Code}
	}
	return out
}

func (g *globals) define(out *core.Func, f *surface.Func) {
	g.out.Funcs = append(g.out.Funcs, out)
	if f.Body == nil {
		return
	}
	out.Body = &core.Block{}
	w := &flattener{globals: g, f: out, block: out.Body, labels: map[string]*core.Label{}}
	w.statement = &core.Statement{Pos: f.Body.Pos, End: f.Body.End}
	for i, param := range f.Params {
		w.locals.Bind(param.Name.Text, out.Params[i])
	}
	w.finish(f.Body, nil)
}

// flattener writes the body of one function.
type flattener struct {
	*globals
	f      *core.Func
	block  *core.Block // where the next statement goes
	locals lexical.Scope[*core.Var]
	labels map[string]*core.Label

	statement *core.Statement
	trailing  []*surface.Mark // those of the statements around this point
}

func (w *flattener) origin(e surface.Expr) core.Origin {
	return core.Origin{Pos: e.At().Pos, Statement: w.statement}
}

func (w *flattener) add(stmt core.Stmt) { w.block.Stmts = append(w.block.Stmts, stmt) }

// marked runs write for the body of a statement, so that its nodes carry the marks.
func (w *flattener) marked(n *surface.Statement, write func()) {
	outer, trailing := w.statement, w.trailing
	w.statement, w.trailing = &core.Statement{Pos: n.Pos, End: n.End}, append(trailing, n.Trailing...)
	for _, m := range slices.Concat(n.Marks, w.trailing) {
		mark := core.Mark{Var: w.locals.Find(m.Name.Text), Pos: m.Name.Pos}
		if m.State {
			mark.Var = w.state(w.states[m.Name.Text])
		}
		if m.Spec != nil {
			mark.Spec = m.Spec.Typed
		}
		if mark.Var != nil { // else the statement itself binds it
			w.statement.Marks = append(w.statement.Marks, mark)
		}
	}
	write()
	w.statement, w.trailing = outer, trailing
}

// state returns the function's variable for s, which is private unless it is declared.
func (w *flattener) state(s *types.State) *core.Var {
	if w.f.State(s) == nil {
		addState(w.f, types.StateUse{State: s, Access: types.Private})
	}
	return w.f.State(s).Var
}

func addState(f *core.Func, use types.StateUse) {
	f.States = append(f.States, &core.StateVar{StateUse: use, Var: f.NewVar(use.State.Name, use.State.Type, use.State.Pos)})
}

// coreName is "" for what the source does not name.
func coreName(name string) string {
	if name == "_" || name == "()" || strings.HasPrefix(name, "$") {
		return ""
	}
	return name
}
