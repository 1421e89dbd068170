package alias

import (
	"slices"

	"pawns/ir/types"
)

// conditions turns the equations of a contract into pairs. An equation makes all
// that aliases a component of one side alias all that aliases it on the other.
type conditions struct {
	*layouts
	summary *summary
	space   *space
	locals  map[local]value
}

// local is a name that a condition introduces.
type local struct {
	name   string
	layout *layout
}

func newConditions(ls *layouts, s *summary) *conditions {
	return &conditions{ls, s, newSpace(ls.meter, false), map[local]value{}}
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

func (c *conditions) named(t *types.Term) value {
	s := c.summary
	if t.Kind == types.StateTerm {
		i := slices.IndexFunc(s.contract.Implicit, func(use types.StateUse) bool { return use.State == t.State })
		return s.formals[firstStateFormal+i].value
	}
	for i, f := range s.formals {
		if f.name == t.Name && (i == resultFormal || i >= s.paramFormal(0)) {
			return f.value
		}
	}
	key := local{t.Name, c.of(t.Type)}
	if _, ok := c.locals[key]; !ok {
		c.locals[key] = value{c.space.addLayout(key.layout), key.layout}
	}
	return c.locals[key]
}

// run adds a condition to m, and returns what results among the formals.
func (c *conditions) run(m *matrix, condition types.Condition) *matrix {
	for _, v := range c.locals {
		shareWithin(m, v, c.asDefined(v.layout, recursiveParts))
	}
	c.clauses(m, condition)
	for _, v := range c.locals {
		for i := range v.size() {
			m.forget(v.base + i)
		}
	}
	// Abstract cells may be any other abstract cells, or those a closure hides.
	unknown := slices.Clone(m.row(abstractNode))
	for node, class := range c.space.classes {
		if class.opacity == hidden && m.exists(node) {
			unknown.add(node)
		}
	}
	m.link(unknown, unknown)
	return m
}

func (c *conditions) clauses(m *matrix, condition types.Condition) {
	for _, clause := range condition {
		if clause.Left != nil {
			c.equate(m, clause.Left, clause.Right)
			continue
		}
		before := m.clone()
		for _, alternative := range clause.Alternatives {
			branch := before.clone()
			c.clauses(branch, alternative)
			m.addAll(branch)
		}
	}
}

func (c *conditions) equate(m *matrix, left, right *types.Term) {
	l := c.of(left.Type)
	lefts, rights := c.aliases(m, left, l), c.aliases(m, right, l)
	for i := range lefts {
		m.link(lefts[i], rights[i])
	}
	m.unpair(abstractNode, abstractNode)
}

// aliases returns, for each component of a term seen with layout l, the nodes
// that it may have cells in common with.
func (c *conditions) aliases(m *matrix, t *types.Term, l *layout) []bitset {
	sets := make([]bitset, len(l.components))
	for i := range sets {
		sets[i] = m.newSet()
	}
	// take adds the aliases of the part of arg at from to the part of t at to.
	take := func(to int, arg *types.Term, from int) {
		inner := c.of(arg.Type)
		argSets := c.aliases(m, arg, inner)
		for _, p := range c.walk(cursor{l, to}, cursor{inner, from}) {
			sets[p.a].addAll(argSets[p.b])
		}
	}
	switch t.Kind {
	case types.NameTerm, types.StateTerm:
		v := c.named(t)
		for _, p := range c.walk(cursor{l, whole}, v.at(whole)) {
			sets[p.a].addAll(m.row(v.base + p.b))
		}
	case types.AbstractTerm:
		for _, set := range sets {
			set.add(abstractNode)
		}
	case types.DerefTerm:
		take(whole, t.Args[0], c.of(t.Args[0].Type).top[0].to)
	case types.ClosureTerm:
		for _, arg := range t.Args {
			for _, e := range l.top {
				take(e.to, arg, whole)
			}
		}
	case types.ConstructTerm:
		for i, arg := range t.Args {
			cell, _ := l.step(whole, field{t.Con, i})
			take(cell, arg, whole)
			if c.pointsAtField(t.Con, arg) {
				ref := c.of(arg.Args[0].Type)
				sets[cell].addAll(c.aliases(m, arg.Args[0], ref)[ref.top[0].to])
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
	return ref.Kind == types.NameTerm && !slices.ContainsFunc(c.summary.contract.Params, isParam)
}
