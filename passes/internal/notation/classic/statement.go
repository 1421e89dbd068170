package classic

import (
	"slices"
	"strings"

	"pawns/ir/surface"
)

// unbraced removes what only groups: braces, and return, which does not leave the function.
func unbraced(t *term) *term {
	for t.is("{}", 1) || t.is("return", 1) {
		t = t.args[0]
	}
	return t
}

func (c *converter) block(t *term) *surface.Block {
	return &surface.Block{Node: c.node(unbraced(t)), Stmts: c.appendStatements(nil, t)}
}

// appendStatements flattens sequences, as braces open no scope.
func (c *converter) appendStatements(statements []surface.Expr, t *term) []surface.Expr {
	for t = unbraced(t); t.is(";", 2); t = unbraced(t.args[1]) {
		statements = c.appendStatements(statements, t.args[0])
	}
	return append(statements, c.expr(t))
}

// dereferenced takes the stars off the front of t.
func dereferenced(t *term) (stars int, operand *term) {
	for ; t.isDereference(); t = t.args[0] {
		stars += len(t.name)
	}
	return stars, t
}

func (t *term) isDereference() bool {
	return t.kind == atom && len(t.args) == 1 && t.name != "" && strings.Trim(t.name, "*") == "" && len(t.name) <= 3
}

func (c *converter) binding(t *term) surface.Expr {
	stars, target := dereferenced(t.args[0])
	switch {
	case stars > 0 && target.is("!", 1): // A new cell needs no mark, but the original allows one.
		name, _ := c.narrowed(target.args[0])
		return &surface.Bind{Node: c.node(t), Stars: stars, Name: name, Value: c.expr(t.args[1])}
	case !target.isAtom() && target.kind != variable:
		panic(c.errorAt(t, "only a variable can stand before `=`", "take a value apart with `cases`, update a cell with `:=`, and compare with `==`"))
	}
	return &surface.Bind{Node: c.node(t), Stars: stars, Name: c.binder(target), Value: c.expr(t.args[1])}
}

func (c *converter) assignment(t *term) surface.Expr {
	cell, ok := c.expr(t.args[0]).(*surface.Deref)
	if !ok {
		panic(c.errorAt(t.args[0], "only a cell can be updated with `:=`", "allocate one with `*p = e`, and update it with `*!p := e`"))
	}
	return &surface.Assign{Node: c.node(t), Ref: cell.Ref, Value: c.expr(t.args[1])}
}

// trailingMarks takes `!a !b^spec` off the end of t.
func (c *converter) trailingMarks(t *term) (body *term, marks []surface.Expr) {
	for ; t.is("!", 2); t = t.args[0] {
		marks = append(marks, c.marked(extent{t.head.start, t.end}, t.args[1]))
	}
	slices.Reverse(marks)
	return t, marks
}

func (c *converter) marked(at extent, t *term) surface.Expr {
	name, spec := c.narrowed(t)
	v := &surface.Ident{Node: surface.Node{Span: name.Span}, Name: name.Text}
	return &surface.Marked{Node: surface.Node{Span: c.span(at)}, Var: v, Spec: spec}
}

func (c *converter) marking(t *term, body surface.Expr, marks []surface.Expr) surface.Expr {
	if marks == nil {
		return body
	}
	return &surface.Marking{Node: c.node(t), Body: body, Marks: marks}
}

// conditional converts `if c then a`, which is if(then(c, a)), or that and `else b`.
func (c *converter) conditional(t *term) surface.Expr {
	test := t
	if t.is("else", 2) {
		test = t.args[0]
	}
	var cond, then *term
	switch {
	case test.is("if", 1) && test.args[0].is("then", 2):
		cond, then = test.args[0].args[0], test.args[0].args[1]
	case test.is("then", 2) && test.args[0].is("if", 1): // With no space, if(c) is a compound.
		cond, then = test.args[0].args[0], test.args[1]
	case test.is("if", 1):
		panic(c.errorAt(test, "this `if` has no `then`", ""))
	default:
		panic(c.errorAt(t, "this `"+t.name+"` has no `if`", "a branch of several statements needs braces"))
	}
	e := &surface.If{Node: c.node(t), Cond: c.expr(cond), Then: c.block(then)}
	if test != t {
		e.Else = c.block(t.args[1])
	}
	return e
}

// cases converts of(cases(x), {case(case(p: a, q: b))}).
func (c *converter) cases(t *term) surface.Expr {
	if !t.args[0].is("cases", 1) {
		panic(c.errorAt(t, "this `of` has no `cases`", "write `cases x of { case pattern: ... }`"))
	}
	e := &surface.Case{Scrutinee: c.expr(t.args[0].args[0])}
	braces, marks := c.trailingMarks(t.args[1])
	e.Span = c.span(extent{t.start, braces.wrapped.end})
	alternatives := unbraced(braces)
	if !alternatives.is("case", 1) {
		panic(c.expected("`{ case pattern: ... }`", alternatives, ""))
	}
	for _, alt := range alternatives.args[0].chain("case") {
		if !alt.is(":", 2) {
			panic(c.expected("`pattern: statements`", alt, ""))
		}
		pattern := &surface.Pattern{Node: c.node(alt.args[0])}
		if !alt.args[0].is("default", 0) {
			pattern = c.pattern(alt.args[0])
		}
		e.Alts = append(e.Alts, &surface.Alt{Pattern: pattern, Body: c.block(alt.args[1])})
	}
	return c.marking(t, e, marks)
}

func (c *converter) pattern(t *term) *surface.Pattern {
	p := &surface.Pattern{Node: c.node(t)}
	switch {
	case t.isAnonymous(), t.is("*", 1) && t.args[0].isAnonymous():
	case t.kind == number:
		p.Kind, p.Value = surface.IntPattern, t.value
	case t.is("*", 1):
		p.Kind, p.Name = surface.RefPattern, c.name(t.args[0], "a variable").Text
	case t.kind == "[":
		panic(c.expected("a pattern", t, listHelp))
	case t.kind != atom || !isName(t.name):
		panic(c.expected("a pattern", t, ""))
	case t.isAtom():
		p.Kind, p.Name = surface.VarPattern, t.name
	default:
		p.Kind, p.Name, p.Args = surface.ConPattern, c.constructorName(t).Text, convertAll(t.args, c.pattern)
	}
	return p
}
