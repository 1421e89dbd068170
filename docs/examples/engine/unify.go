package main

import (
	"errors"
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/compose"
	"pawns/passes/sharing"
)

// Unify puts two variables in one class if a value, or a part of it, can get from one to the other.
type Unify struct{}

func (Unify) Name() string { return "unify" }

// classes is a union-find forest.
type classes map[*core.Var]*core.Var

func (c classes) find(v *core.Var) *core.Var {
	for c[v] != nil {
		v = c[v]
	}
	return v
}

func (c classes) unite(vars ...*core.Var) {
	vars = slices.DeleteFunc(slices.Clone(vars), func(v *core.Var) bool { return types.IsAtomic(v.Type) })
	for _, v := range vars {
		if c.find(v) != c.find(vars[0]) {
			c[c.find(v)] = c.find(vars[0])
		}
	}
}

func (Unify) Analyse(in sharing.Input) (sharing.Analysis, error) {
	p, c, result := in.Manager.Program(), classes{}, map[*core.Func]*core.Var{}
	if p.Main == nil || slices.ContainsFunc(p.Funcs, func(f *core.Func) bool { return f.Foreign != nil }) {
		return nil, errors.New("it must see every call")
	}
	for _, f := range p.Funcs {
		result[f] = &core.Var{Type: core.Word()}
	}
	for _, f := range compose.Bodies(p) {
		for _, own := range f.States {
			for _, g := range p.Funcs {
				if other := g.State(own.State); other != nil {
					c.unite(own.Var, other.Var)
				}
			}
		}
		core.Walk(f.Body, func(n core.Node) {
			vars := slices.Clone(core.Bound(n))
			n.Operands(func(v **core.Var) { vars = append(vars, *v) })
			switch n := n.(type) {
			case *core.Return:
				vars = append(vars, result[f])
			case *core.Jump:
				vars = append(vars, n.Label.Params...)
			case *core.Let:
				if call, ok := n.Op.(*core.Call); ok && call.Func.Body != nil {
					for i, arg := range call.Args {
						c.unite(arg, call.Func.Params[i])
					}
					vars = []*core.Var{n.Var, result[call.Func]}
				} else if closure, ok := n.Op.(*core.Partial); ok {
					vars = slices.Concat(vars, closure.Func.Params, []*core.Var{result[closure.Func]})
				}
			}
			c.unite(vars...)
		})
	}
	return sharing.Relation(func(_ *core.Func, _ sharing.Point, a, b sharing.Place) bool {
		return c.find(a.Var) == c.find(b.Var)
	}).Analysis(in)
}
