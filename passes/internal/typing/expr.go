package typing

import (
	"fmt"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/ir/types"
	"pawns/passes/internal/recovery"
)

// expr checks that e has the type want, which may be an unknown.
func (c *checker) expr(e surface.Expr, want types.Type) {
	have := c.infer(e, want)
	c.store(&e.Info().Type, have)
	if !c.unify(want, have) {
		c.blame(e, have, want)
	}
	c.checkFixed()
}

// infer returns the type of e. It takes from want what helps, and need not check it.
func (c *checker) infer(e surface.Expr, want types.Type) types.Type {
	switch n := e.(type) {
	case *surface.Local:
		return c.use(c.lookup(n.Name, n.Pos), n.Pos)
	case *surface.Global:
		return c.global(n.Name)
	case *surface.StateVar:
		return c.states[n.Name].Type
	case *surface.Int:
		return types.Int.Of()
	case *surface.String:
		return types.String.Of()
	case *surface.Construct:
		con := c.constructors[n.Name]
		data := c.construct(con, want)
		for i, arg := range n.Args {
			c.expr(arg, data.Field(con, i))
		}
		return data
	case *surface.Prim:
		operand, result := c.primitive(n.Op)
		c.expr(n.L, operand)
		c.expr(n.R, operand)
		if !types.Is(resolve(operand), types.Int) {
			c.comparisons = append(c.comparisons, n)
		}
		return result
	case *surface.Apply:
		return c.apply(n, want)
	case *surface.Deref:
		return c.contents(n.Ref)
	case *surface.Lambda:
		return c.lambda(n, want)
	case *surface.Ascribe:
		t := c.instantiate(c.typeWithConditions(n.As), c.rigid)
		c.expr(n.X, t)
		return t
	case *surface.Case:
		c.choice(n, want)
		return want
	case *surface.Bind:
		c.bind(n)
		return types.Unit.Of()
	case *surface.Assign:
		start := len(c.mentions)
		content := c.contents(n.Ref)
		givers := c.mentions[start:]
		c.expr(n.Value, content)
		c.update(n.Ref.Info().Type, givers, n.Pos)
		c.noteChanges()
		return types.Unit.Of()
	case *surface.Block:
		for _, stmt := range n.Stmts[:len(n.Stmts)-1] {
			c.expr(stmt, c.fresh())
		}
		c.expr(n.Stmts[len(n.Stmts)-1], want)
		return want
	case *surface.Statement:
		c.statement(n, want)
		return want
	}
	panic(fmt.Sprintf("%s: no typing rule for %T", e.At().Pos, e))
}

// primitive returns the types of both operands of an operator, and of its result.
func (s *solver) primitive(op string) (operand, result types.Type) {
	switch op {
	case "+", "-", "*", "/":
		return types.Int.Of(), types.Int.Of()
	case "==", "/=":
		return s.fresh(), types.Bool.Of()
	}
	return types.Int.Of(), types.Bool.Of()
}

// contents checks a ref, and returns the type of what it points at.
func (c *checker) contents(ref surface.Expr) types.Type {
	content := c.fresh()
	c.expr(ref, types.Ref.Of(content))
	return content
}

func (c *checker) statement(n *surface.Statement, want types.Type) {
	marks, mentions, blamed := len(c.marks), len(c.mentions), c.blamed
	c.marks, c.blamed = append(append(c.marks, n.Marks...), n.Trailing...), false
	// A mark means the variable from before the statement, if there is one.
	for _, mark := range c.marks[marks:] {
		if v := c.locals.Find(mark.Name.Text); v != nil && !mark.State {
			c.unite(v, mark.Name.Pos)
		}
		if mark.Spec != nil {
			mark.Spec.Typed = c.spec(mark.Spec)
		}
	}
	c.expr(n.Body, want)
	c.marks, c.mentions, c.blamed = c.marks[:marks], c.mentions[:mentions], blamed
}

func (c *checker) bind(n *surface.Bind) {
	if n.State {
		t := c.states[n.Name.Text].Type
		for range n.Stars {
			if !types.Is(t, types.Ref) {
				c.Fail(n.Pos, source.Type, "`%s` has type %s, which has too few refs for %s", n.Name.Text, c.show(n.Pos, c.states[n.Name.Text].Type)[0], recovery.Count(n.Stars, "star"))
				return
			}
			t = t.Parts()[0]
		}
		c.expr(n.Value, t)
		return
	}
	changedUses := c.changedUses
	c.level++
	var t types.Type = c.fresh()
	c.expr(n.Value, t)
	c.level--
	for range n.Stars {
		t = types.Ref.Of(t)
	}
	v := c.declare(n.Name.Text, n.Name.Pos, t)
	v.changed = c.changedUses > changedUses
	c.generalise(v)
	n.Polymorphic = v.polymorphic
}

// asArrow returns t as a function type, making it one if it is unknown.
func (c *checker) asArrow(t types.Type) (*types.Arrow, bool) {
	if _, open := resolve(t).(*unknown); open {
		c.unify(t, &types.Arrow{Param: c.fresh(), Result: c.fresh()})
	}
	arrow, ok := resolve(t).(*types.Arrow)
	return arrow, ok
}

func (c *checker) apply(n *surface.Apply, want types.Type) types.Type {
	start := len(c.mentions)
	c.expr(n.Fn, c.fresh())
	t := n.Fn.Info().Type
	// The wanted result comes first, so that its contracts reach the arguments.
	if result, ok := resultAfter(t, len(n.Args)); ok {
		c.unify(want, result)
	}
	var updated []types.Type
	var givers []*local
	for i, arg := range n.Args {
		arrow, ok := c.asArrow(t)
		if !ok {
			c.tooManyArguments(n, i)
			for _, rest := range n.Args[i:] {
				c.expr(rest, c.fresh())
			}
			return c.fresh()
		}
		if i == 0 && updatesClosure(arrow) {
			updated, givers = append(updated, t), append(givers, c.mentions[start:]...)
		}
		start = len(c.mentions)
		c.expr(arg, arrow.Param)
		if arrow.Contract != nil && arrow.Contract.Params[arrow.Index].Mutable {
			updated, givers = append(updated, arg.Info().Type), append(givers, c.mentions[start:]...)
		}
		t = arrow.Result
	}
	for _, argument := range updated {
		c.update(argument, givers, n.Pos)
	}
	if !c.changesNothing(n) {
		c.noteChanges()
	}
	return t
}

// changesNothing reports whether a call is of a function whose own signature allows no update.
func (c *checker) changesNothing(n *surface.Apply) bool {
	global, known := n.Fn.(*surface.Global)
	if !known || c.funcs[global.Name].Signature == nil {
		return false
	}
	t := c.funcs[global.Name].Type
	for range n.Args {
		arrow, ok := t.(*types.Arrow)
		if !ok || len(arrow.Contract.States()) > 0 || arrow.Contract != nil && (arrow.Contract.Params[arrow.Index].Mutable || updatesClosure(arrow)) {
			return false
		}
		t = arrow.Result
	}
	return true
}

func resultAfter(t types.Type, arguments int) (types.Type, bool) {
	for range arguments {
		arrow, ok := resolve(t).(*types.Arrow)
		if !ok {
			return nil, false
		}
		t = arrow.Result
	}
	return t, true
}

func updatesClosure(arrow *types.Arrow) bool {
	for i := range arrow.Index {
		if arrow.Contract.Params[i].Mutable {
			return true
		}
	}
	return false
}

// parameters binds as many parameters as the type has arrows for, and returns what is left of it.
func (c *checker) parameters(params []*surface.Param, t types.Type) (result types.Type, taken int) {
	for i, p := range params {
		arrow, ok := c.asArrow(t)
		if !ok {
			return t, i
		}
		if p.Name.Text == "()" && !c.unify(arrow.Param, types.Unit.Of()) {
			c.mismatch(&c.solver, p.Name.Pos, "this parameter", types.Unit.Of(), arrow.Param)
		}
		c.store(&p.Type, arrow.Param)
		c.declare(p.Name.Text, p.Name.Pos, arrow.Param)
		t = arrow.Result
	}
	return t, len(params)
}

func (c *checker) lambda(n *surface.Lambda, want types.Type) types.Type {
	// If it cannot have the wanted type, its own is needed to say so.
	var own types.Type = c.fresh()
	for range n.Params {
		own = &types.Arrow{Param: c.fresh(), Result: own}
	}
	if c.unify(want, own) {
		own = want
	}
	marks := c.marks
	c.lambdas, c.marks = c.lambdas+1, nil
	c.within(func() {
		result, _ := c.parameters(n.Params, own)
		c.expr(n.Body, result)
	})
	c.lambdas, c.marks = c.lambdas-1, marks
	return own
}

func (c *checker) choice(n *surface.Case, want types.Type) {
	scrutinee := c.fresh()
	c.expr(n.Scrutinee, scrutinee)
	var made []map[string]*local
	for _, alt := range n.Alts {
		made = append(made, c.within(func() {
			c.pattern(alt.Pattern, scrutinee, n)
			c.expr(alt.Body, want)
		}))
	}
	c.join(n, made)
}

func (c *checker) pattern(p *surface.Pattern, matched types.Type, in *surface.Case) {
	c.store(&p.Type, matched)
	expect := func(t types.Type) {
		if !c.unify(matched, t) {
			c.blamePattern(p, in, t, matched)
		}
	}
	switch p.Kind {
	case surface.VarPattern:
		c.declare(p.Name, p.Pos, matched)
	case surface.RefPattern:
		c.declare(p.Name, p.Pos, types.Ref.Of(matched))
	case surface.IntPattern:
		expect(types.Int.Of())
	case surface.ConPattern:
		con := c.constructors[p.Name]
		data := c.construct(con, matched)
		expect(data)
		for i, arg := range p.Args {
			c.pattern(arg, data.Field(con, i), in)
		}
	}
}
