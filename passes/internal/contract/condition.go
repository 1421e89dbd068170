package contract

import (
	"slices"

	"pawns/ir/types"
	"pawns/passes/internal/aliasset"
	"pawns/passes/internal/bitset"
	"pawns/passes/internal/layout"
)

// conditions turns the equations of a contract into pairs. An equation makes all
// that aliases a component of one side alias all that aliases it on the other.
type conditions struct {
	*Compiler
	summary *Summary
	space   *aliasset.Space
	locals  map[local]Value
}

// local is a name that a condition introduces.
type local struct {
	name   string
	layout *layout.Layout
}

func newConditions(a *Compiler, s *Summary) *conditions {
	return &conditions{a, s, aliasset.NewSpace(a.Meter, false), map[local]Value{}}
}

// declare gives nodes to the names that a condition introduces.
func (c *conditions) declare(condition types.Condition) {
	var visit func(t *types.Term)
	visit = func(t *types.Term) {
		if t.Kind == types.NameTerm {
			c.named(t)
		}
		for _, arg := range t.Args {
			visit(arg)
		}
	}
	for _, clause := range condition {
		for _, alternative := range clause.Alternatives {
			c.declare(alternative)
		}
		if clause.Left != nil {
			visit(clause.Left)
			visit(clause.Right)
		}
	}
}

func (c *conditions) named(t *types.Term) Value {
	s := c.summary
	if t.Kind == types.StateTerm {
		i := slices.IndexFunc(s.Contract.Implicit, func(use types.StateUse) bool { return use.State == t.State })
		return s.Formals[FirstStateFormal+i].Value
	}
	for i, f := range s.Formals {
		if f.Name == t.Name && (i == ResultFormal || i > ResultFormal && !s.IsState(i)) {
			return f.Value
		}
	}
	key := local{t.Name, c.Of(t.Type)}
	if _, ok := c.locals[key]; !ok {
		c.locals[key] = Value{c.space.AddLayout(key.layout), key.layout}
	}
	return c.locals[key]
}

// run adds a condition to m, and returns what results among the formals.
func (c *conditions) run(m *aliasset.Matrix, condition types.Condition, abstract bitset.Set) *aliasset.Matrix {
	for _, v := range c.locals {
		related := c.AsDefined(v.Layout, recursiveParts)
		ShareWithin(m, v, func(i, j int) bool {
			isApart := related(i, j) && abstract.Has(v.Base+i) != abstract.Has(v.Base+j)
			c.summary.Presumes, c.summary.PresumesConcrete = c.summary.Presumes || isApart, c.summary.PresumesConcrete || isApart
			return related(i, j) && !isApart
		})
	}
	c.clauses(m, condition)
	for _, v := range c.locals {
		for i := range v.Size() {
			m.Forget(v.Base + i)
		}
	}
	// Abstract cells may be any other abstract cells, or those a closure hides.
	unknown := slices.Clone(m.Row(aliasset.AbstractNode))
	for node, class := range c.space.Classes {
		if class.Opacity == layout.Hidden && m.Exists(node) {
			unknown.Add(node)
		}
	}
	m.Link(unknown, unknown)
	return m
}

func (c *conditions) clauses(m *aliasset.Matrix, condition types.Condition) {
	for _, clause := range condition {
		if clause.Left != nil {
			c.equate(m, clause.Left, clause.Right)
			continue
		}
		before := m.Clone()
		for _, alternative := range clause.Alternatives {
			branch := before.Clone()
			c.clauses(branch, alternative)
			m.AddAll(branch)
		}
	}
}

func (c *conditions) equate(m *aliasset.Matrix, left, right *types.Term) {
	l := c.Of(left.Type)
	lefts, rights := c.aliases(m, left, l), c.aliases(m, right, l)
	for i := range lefts {
		m.Link(lefts[i], rights[i])
	}
	m.Unpair(aliasset.AbstractNode, aliasset.AbstractNode)
}

// aliases returns, for each component of a term seen with layout l, the nodes
// that it may have cells in common with.
func (c *conditions) aliases(m *aliasset.Matrix, t *types.Term, l *layout.Layout) []bitset.Set {
	sets := make([]bitset.Set, len(l.Parts))
	for i := range sets {
		sets[i] = m.NewSet()
	}
	// take adds the aliases of the part of arg at from to the part of t at to.
	take := func(to int, arg *types.Term, from int) {
		inner := c.Of(arg.Type)
		argSets := c.aliases(m, arg, inner)
		for _, p := range c.Walk(layout.Cursor{Layout: l, Position: to}, layout.Cursor{Layout: inner, Position: from}) {
			sets[p.A].AddAll(argSets[p.B])
		}
	}
	switch t.Kind {
	case types.NameTerm, types.StateTerm:
		v := c.named(t)
		for _, p := range c.Walk(layout.Cursor{Layout: l, Position: layout.Whole}, v.At(layout.Whole)) {
			sets[p.A].AddAll(m.Row(v.Base + p.B))
		}
	case types.AbstractTerm:
		for _, set := range sets {
			set.Add(aliasset.AbstractNode)
		}
	case types.DerefTerm:
		take(layout.Whole, t.Args[0], c.Of(t.Args[0].Type).Top[0].To)
	case types.ClosureTerm:
		for _, arg := range t.Args {
			for _, e := range l.Top {
				take(e.To, arg, layout.Whole)
			}
		}
	case types.ConstructTerm:
		for i, arg := range t.Args {
			cell, _ := l.Step(layout.Whole, layout.Field{Con: t.Con, Index: i})
			take(cell, arg, layout.Whole)
			if c.pointsAtField(t.Con, arg) {
				ref := c.Of(arg.Args[0].Type)
				sets[cell].AddAll(c.aliases(m, arg.Args[0], ref)[ref.Top[0].To])
			}
		}
	}
	return sets
}

// pointsAtField decides whether `Con *p` says that p may point at the field
// itself, and not only that their contents may share. It does in a pattern, in an
// array, for the result, and where there are no contents to speak of. Saying so
// everywhere would stop a function from narrowing its update to the contents.
func (c *conditions) pointsAtField(con *types.Constructor, arg *types.Term) bool {
	if arg.Kind != types.DerefTerm {
		return false
	}
	ref := arg.Args[0]
	if con.Owner == types.Array || types.IsAtomic(arg.Type) {
		return true
	}
	isParam := func(p types.Formal) bool { return p.Name == ref.Name }
	return ref.Kind == types.NameTerm && !slices.ContainsFunc(c.summary.Contract.Params, isParam)
}
