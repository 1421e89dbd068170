package typing

// A local variable is polymorphic even if it is a ref (Overview, 9.1). Each use has
// an instance of its type, until an update fixes that type for all later uses. A use
// whose type differs in the end becomes a cast, and the sharing analysis rejects an
// update of any cell that a cast still shows. So a cast is safe if the variable has not
// yet changed. One that may come after a change is held to the type that an update gives.

import (
	"fmt"
	"slices"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/ir/types"
)

// generic is a type variable of a polymorphic local.
type generic struct {
	variable  *unknown
	owner     *local
	instances []types.Type
	delayed   []delayedUse
	// kin are the generics of other locals that hold the same values, as q does after q = p.
	kin []*generic
}

// delayedUse is an instance that may see the effect of an update: it follows one, or is in a lambda.
type delayedUse struct {
	at       source.Pos
	instance types.Type
	inLambda bool
}

func (c *checker) generalise(v *local) {
	c.unknowns(v.typ, func(u *unknown) {
		compares := func(n *surface.Prim) bool { return resolve(n.L.Info().Type) == u }
		if u.level <= c.level || u.generic != nil || slices.ContainsFunc(c.comparisons, compares) {
			u.level = min(u.level, c.level)
			return
		}
		u.generic = &generic{variable: u, owner: v, kin: slices.Clip(u.origins)}
		for _, origin := range u.origins {
			origin.kin = append(origin.kin, u.generic)
		}
		v.polymorphic, c.generics = true, append(c.generics, u.generic)
	})
}

// use returns the type of one use of a variable.
func (c *checker) use(v *local, at source.Pos) types.Type {
	if !v.polymorphic {
		return v.typ
	}
	if c.mentions = append(c.mentions, v); v.changed {
		c.changedUses++
	}
	instances := map[*unknown]types.Type{}
	return c.replace(v.typ, func(u *unknown) types.Type {
		g := u.generic
		if g == nil || g.owner != v {
			return u
		}
		if instances[u] == nil {
			instances[u] = &unknown{level: c.level, origins: []*generic{g}}
			g.instances = append(g.instances, instances[u])
			if inLambda := c.lambdas > v.lambdas; inLambda || v.changed {
				g.delayed = append(g.delayed, delayedUse{at, instances[u], inLambda})
			}
		}
		return instances[u]
	})
}

// update fixes the types of the polymorphic variables whose cells may be in a value of
// type t that is updated: those that give the value, and those that the statement marks.
func (c *checker) update(t types.Type, givers []*local, at source.Pos) {
	if len(c.generics) == 0 {
		return
	}
	affected := func(v *local) bool {
		return slices.Contains(givers, v) || slices.ContainsFunc(c.marks, func(m *surface.Mark) bool { return c.locals.Find(m.Name.Text) == v })
	}
	var narrowed []*local
	seen := map[*generic]bool{}
	var fix func(g *generic, instance types.Type)
	fix = func(g *generic, instance types.Type) {
		if seen[g] {
			return
		}
		seen[g] = true
		if g.variable.generic != nil && affected(g.owner) && c.unify(g.variable, instance) {
			if _, open := resolve(instance).(*unknown); !open {
				g.owner.narrowedAt, narrowed = at, append(narrowed, g.owner)
			}
		}
		for _, other := range g.kin {
			fix(other, instance)
		}
	}
	c.unknowns(t, func(*unknown) {}) // which bounds its size
	eachInstance(t, func(u *unknown) {
		for _, g := range u.origins {
			fix(g, u)
		}
	})
	c.checkFixed()
	if len(narrowed) > 0 {
		v := narrowed[0]
		message := fmt.Sprintf("this update narrows the type of `%s` to %s", v.name, c.show(at, v.typ)[0])
		d := c.Diagnostics.Add(at, source.Instantiated, c.Function, message)
		d.Notes = []source.Note{{Pos: v.at, Text: "it is created here with a polymorphic type"}}
		d.Help = "give the type there, with `::`"
	}
}

// noteChanges follows a call or an assignment, which may have changed each variable that is marked.
func (c *checker) noteChanges() {
	if len(c.generics) == 0 {
		return
	}
	for _, mark := range c.marks {
		if v := c.locals.Find(mark.Name.Text); v != nil && !mark.State {
			//rule:skip a type may be fixed after its variable has changed
			v.changed = true
		}
	}
}

// eachInstance offers the unknowns of a type, solved ones included.
func eachInstance(t types.Type, visit func(*unknown)) {
	if u, ok := t.(*unknown); ok {
		if visit(u); u.is != nil {
			eachInstance(u.is, visit)
		}
	}
	for _, part := range t.Parts() {
		eachInstance(part, visit)
	}
}

// checkFixed holds the delayed uses of a variable to the type that it has just been given.
func (c *checker) checkFixed() {
	for len(c.fixed) > 0 {
		g := c.fixed[0]
		c.fixed = c.fixed[1:]
		for _, use := range g.delayed {
			if c.unify(g.variable, use.instance) {
				continue
			}
			format := "this uses `%s` at another type than %s, which an earlier update may have given it"
			if use.inLambda {
				format = "this lambda uses `%s` at another type than %s, which it may have when the lambda runs"
			}
			c.Fail(use.at, source.Type, format, g.owner.name, c.show(use.at, g.owner.typ)[0])
		}
	}
}

// settleGenerics gives a variable the type of its uses if they agree, which saves their casts.
func (c *checker) settleGenerics() {
	var open []*generic
	for _, g := range slices.Backward(c.generics) {
		if g.variable.generic != nil {
			g.variable.generic, open = nil, append(open, g)
		}
	}
	for _, g := range open {
		if !c.unifyAll(g.variable, g.instances) {
			if u, ok := resolve(g.variable).(*unknown); ok {
				c.rigid.settle(u)
			}
		}
	}
	for _, g := range c.generics {
		for _, instance := range g.instances {
			c.unify(g.variable, instance)
		}
	}
}
