package typing

import (
	"fmt"
	"slices"

	"cmp"
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/ir/types"
)

// local is a variable of a function.
type local struct {
	name        string
	at          source.Pos
	typ         types.Type
	level       int
	lambdas     int // how many enclose its binding
	polymorphic bool
	changed     bool       // an update may have changed it, or what its value was taken from
	narrowedAt  source.Pos // the update that fixed its type, if one did

	// A variable that every alternative of a case binds has no type until it is
	// used: the name may be common to them by chance.
	after    *surface.Case
	branches []*local
}

// within runs check in a scope of its own, and returns what that bound.
func (c *checker) within(check func()) (made map[string]*local) {
	c.locals.Within(check, func(name string, v *local) {
		if made == nil {
			made = map[string]*local{}
		}
		made[name] = cmp.Or(made[name], v)
	})
	return made
}

func (c *checker) declare(name string, at source.Pos, t types.Type) *local {
	v := &local{name: name, at: at, typ: t, level: c.level, lambdas: c.lambdas}
	if name != "_" && name != "()" {
		c.locals.Bind(name, v)
	}
	return v
}

// join brings into scope the variables that every alternative bound.
func (c *checker) join(n *surface.Case, alternatives []map[string]*local) {
	for name, first := range alternatives[0] {
		if slices.ContainsFunc(alternatives, func(made map[string]*local) bool { return made[name] == nil }) {
			continue
		}
		v := c.declare(name, first.at, nil)
		v.after = n
		for _, made := range alternatives {
			v.branches = append(v.branches, made[name])
		}
	}
}

// lookup returns a variable that is mentioned at a position, with its type known.
func (c *checker) lookup(name string, at source.Pos) *local {
	v := c.locals.Find(name)
	c.unite(v, at)
	return v
}

func (c *checker) unite(v *local, use source.Pos) {
	if v.typ != nil {
		return
	}
	v.typ = &unknown{level: v.level}
	for _, branch := range v.branches {
		c.unite(branch, use)
		v.polymorphic = v.polymorphic || branch.polymorphic
		if !c.unify(v.typ, branch.typ) {
			d := c.mismatch(&c.solver, branch.at, fmt.Sprintf("`%s`", v.name), branch.typ, v.typ)
			d.Notes = []source.Note{{Pos: use, Text: "it is used here, so every branch must give it one type"}}
		}
	}
	c.checkFixed()
	joined := &surface.Joined{Name: v.name, Polymorphic: v.polymorphic}
	c.store(&joined.Type, v.typ)
	v.after.Joined = append(v.after.Joined, joined)
}
