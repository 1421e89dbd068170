package typing

import (
	"fmt"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/ir/types"
)

// conditionChecker turns the conditions of one contract into typed equations.
type conditionChecker struct {
	*declared
	solver
	contract *types.Contract
	rigid    *names
	named    map[string]types.Type
	clauses  types.Condition // those of the alternative at hand
	terms    []*types.Term
	closures []*surface.Closure
}

func (d *declared) conditions(p pendingContract) {
	c := &conditionChecker{declared: d, solver: solver{work: &d.typeWork}, contract: p.contract}
	written := []types.Type{p.contract.Result.Type}
	for _, param := range p.contract.Params {
		written = append(written, param.Type)
	}
	c.rigid = namesIn(written...)
	d.withinLimits(p.sharing.Pos, func() {
		p.contract.Pre, p.contract.Post = c.condition(p.sharing.Pre), c.condition(p.sharing.Post)
		for _, n := range c.closures {
			if arrow := (&types.Arrow{Param: c.fresh(), Result: c.fresh()}); !c.unify(n.Type, arrow) {
				c.mismatch(&c.solver, n.Pos, "a closure", arrow, n.Type)
			}
			n.Type = nil
		}
		// What no equation settles, such as a closure argument, may be of any type.
		for i := range p.contract.Params {
			p.contract.Params[i].Type = c.replace(p.contract.Params[i].Type, c.rigid.settle)
		}
		for _, t := range c.terms {
			t.Type = c.replace(t.Type, c.rigid.settle)
		}
	})
}

func (c *conditionChecker) condition(b *surface.Block) types.Condition {
	if b == nil {
		return nil
	}
	c.named, c.clauses = map[string]types.Type{c.contract.Result.Name: c.contract.Result.Type}, nil
	for _, param := range c.contract.Params {
		c.named[param.Name] = param.Type
	}
	c.statement(b, nil)
	return c.clauses
}

// statement adds the clauses of e, and equates its value with target unless that is nil.
func (c *conditionChecker) statement(e surface.Expr, target *types.Term) {
	switch n := e.(type) {
	case *surface.Block:
		for _, stmt := range n.Stmts[:len(n.Stmts)-1] {
			c.statement(stmt, nil)
		}
		c.statement(n.Stmts[len(n.Stmts)-1], target)
	case *surface.Bind:
		left := c.variable(n.Name.Text, n.State, n.Name.Pos)
		for range n.Stars {
			left = c.deref(left, n.Name.Pos)
		}
		c.statement(n.Value, left)
	case *surface.Case:
		c.choice(n, target)
	default:
		if target != nil {
			right := c.term(e, target.Type)
			c.clauses = append(c.clauses, types.Clause{Left: target, Right: right})
		} else if !saysNothing(e) {
			c.Fail(e.At().Pos, source.Syntax, "this is not an equation, so it declares no sharing").Help = "write `x = ...` with one `=`, or `nosharing`"
		}
	}
}

// saysNothing recognises what may stand in a branch that has no sharing.
func saysNothing(e surface.Expr) bool {
	switch n := e.(type) {
	case *surface.Local:
		return n.Name == "nosharing"
	case *surface.Construct:
		return n.Name == "()"
	}
	return false
}

func (c *conditionChecker) choice(n *surface.Case, target *types.Term) {
	scrutinee := c.term(n.Scrutinee, c.fresh())
	before := c.clauses
	var alternatives []types.Condition
	for _, alt := range n.Alts {
		var introduced []string
		c.clauses = types.Condition{{Left: scrutinee, Right: c.pattern(alt.Pattern, scrutinee.Type, &introduced)}}
		c.statement(alt.Body, target)
		alternatives = append(alternatives, c.clauses)
		for _, name := range introduced {
			delete(c.named, name) // the next pattern may use it at another type
		}
	}
	c.clauses = append(before, types.Clause{Alternatives: alternatives})
}

func (c *conditionChecker) make(t types.Term) *types.Term {
	c.terms = append(c.terms, &t)
	return &t
}

func (c *conditionChecker) variable(name string, isState bool, at source.Pos) *types.Term {
	switch {
	case isState:
		state := c.states[name]
		if _, ok := c.contract.Uses(state); !ok {
			c.Fail(at, source.State, "this condition mentions `%s`, but the implicit clause does not", name)
		}
		return c.make(types.Term{Kind: types.StateTerm, State: state, Type: state.Type})
	case name == "_":
		return c.make(types.Term{Kind: types.UnsharedTerm, Type: c.fresh()})
	case c.named[name] == nil:
		c.named[name] = c.fresh()
	}
	return c.make(types.Term{Kind: types.NameTerm, Name: name, Type: c.named[name]})
}

func (c *conditionChecker) deref(ref *types.Term, at source.Pos) *types.Term {
	content := c.fresh()
	c.expect(ref, types.Ref.Of(content), at)
	return c.make(types.Term{Kind: types.DerefTerm, Args: []*types.Term{ref}, Type: content})
}

func (c *conditionChecker) expect(t *types.Term, want types.Type, at source.Pos) *types.Term {
	if !c.unify(t.Type, want) {
		subject := "this part of the condition"
		if t.Kind == types.NameTerm {
			subject = "`" + t.Name + "`"
		}
		c.mismatch(&c.solver, at, subject, t.Type, want)
	}
	return t
}

func (c *conditionChecker) term(e surface.Expr, want types.Type) *types.Term {
	at := e.At().Pos
	t := types.Term{Kind: types.UnsharedTerm, Type: want}
	switch n := e.(type) {
	case *surface.Local:
		return c.expect(c.variable(n.Name, false, at), want, at)
	case *surface.StateVar:
		return c.expect(c.variable(n.Name, true, at), want, at)
	case *surface.Deref:
		return c.expect(c.deref(c.term(n.Ref, c.fresh()), at), want, at)
	case *surface.Ascribe:
		return c.expect(c.term(n.X, c.instantiate(c.typeWithConditions(n.As), c.rigid)), want, at)
	case *surface.Construct:
		return c.constructed(n.Name, want, at, func(i int, field types.Type) *types.Term { return c.term(n.Args[i], field) })
	case *surface.Block, *surface.Case:
		value := c.expect(c.variable(fmt.Sprintf("$value%d", len(c.terms)), false, at), want, at)
		c.statement(e, value)
		return value
	case *surface.Hole:
	case *surface.Abstract:
		t.Kind = types.AbstractTerm
	case *surface.Int:
		t.Type = types.Int.Of()
	case *surface.String:
		t.Type = types.String.Of()
	case *surface.Prim:
		operand, result := c.primitive(n.Op)
		c.term(n.L, operand)
		c.term(n.R, operand)
		t.Type = result
	case *surface.Closure:
		t.Kind, n.Type, c.closures = types.ClosureTerm, want, append(c.closures, n)
		for _, arg := range n.Args {
			t.Args = append(t.Args, c.term(arg, c.fresh()))
		}
	default:
		c.Fail(at, source.Type, "in a condition, a constructor must have exactly its own arguments")
	}
	return c.expect(c.make(t), want, at)
}

func (c *conditionChecker) constructed(name string, want types.Type, at source.Pos, arg func(int, types.Type) *types.Term) *types.Term {
	con := c.constructors[name]
	data := c.construct(con, want)
	t := c.expect(c.make(types.Term{Kind: types.ConstructTerm, Con: con, Type: data}), want, at)
	for i := range con.Fields {
		t.Args = append(t.Args, arg(i, data.Field(con, i)))
	}
	return t
}

func (c *conditionChecker) pattern(p *surface.Pattern, want types.Type, introduced *[]string) *types.Term {
	switch p.Kind {
	case surface.ConPattern:
		return c.constructed(p.Name, want, p.Pos, func(i int, field types.Type) *types.Term { return c.pattern(p.Args[i], field, introduced) })
	case surface.IntPattern:
		return c.expect(c.make(types.Term{Kind: types.UnsharedTerm, Type: types.Int.Of()}), want, p.Pos)
	case surface.AnyPattern:
		return c.make(types.Term{Kind: types.UnsharedTerm, Type: want})
	}
	if c.named[p.Name] == nil {
		*introduced = append(*introduced, p.Name)
	}
	t := c.variable(p.Name, false, p.Pos)
	if p.Kind == surface.RefPattern {
		t = c.deref(t, p.Pos)
	}
	return c.expect(t, want, p.Pos)
}
