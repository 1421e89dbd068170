package classic

import (
	"slices"
	"strings"

	"pawns/ir/surface"
)

// expr converts an expression or a statement.
func (c *converter) expr(t *term) surface.Expr {
	t = unbraced(t)
	node := c.node(t)
	switch {
	case t.kind == number:
		return &surface.Int{Node: node, Value: t.value}
	case t.kind == quoted:
		return &surface.String{Node: node, Value: t.name}
	case t.isAnonymous() && c.inCondition:
		return &surface.Hole{Node: node}
	case t.isAnonymous():
		panic(c.errorAt(t, "`"+t.name+"` is not a value", "it may stand in a pattern, a parameter list or a condition"))
	case t.kind == "[":
		panic(c.expected("an expression", t, listHelp))
	case t.is(",", 2):
		panic(c.expected("an expression", t, "statements are separated by `;`, and a pair is `t2(a, b)`"))
	case t.is(";", 2):
		return c.block(t)
	case t.is("=", 2):
		return c.binding(t)
	case t.is(":=", 2):
		return c.assignment(t)
	case t.is("!", 2):
		body, marks := c.trailingMarks(t)
		return c.marking(t, c.expr(body), marks)
	case t.is("!", 1):
		return c.banged(t)
	case t.is("if", 1), t.is("then", 2), t.is("else", 2):
		return c.conditional(t)
	case t.is("of", 2):
		return c.cases(t)
	case t.is("::", 2):
		return c.cast(t)
	case t.isDereference():
		return c.dereference(t)
	case t.is("-", 1) && t.isOperator: // As in the original, -(a) applies the binary minus in part.
		return &surface.Negate{Node: node, X: c.expr(t.args[0])}
	case t.kind == atom && isPrimitive(t.name) && len(t.args) == 2:
		return &surface.Binary{Node: node, Op: t.name, L: c.expr(t.args[0]), R: c.expr(t.args[1])}
	case t.is("return", 0), c.inCondition && t.isNoSharing():
		return &surface.Con{Node: node, Name: "()", Builtin: true}
	case c.inCondition && t.is("abstract", 0):
		return &surface.Abstract{Node: node}
	case c.inCondition && t.is("inferred", 0):
		panic(c.errorAt(t, "`inferred` can only be a whole postcondition", ""))
	case c.inCondition && t.kind == atom && t.name == "closure":
		return &surface.Closure{Node: node, Args: convertAll(t.args, c.expr)}
	case t.isOperator && (t.name == "cases" || t.name == "case"):
		panic(c.errorAt(t, "this `"+t.name+"` is out of place", "write `cases x of { case pattern: ... }`"))
	case t.isOperator && t.name == "as_C":
		panic(c.errorAt(t, "`as_C` can only be the whole body of a function, with no braces around it", ""))
	}
	return c.application(t)
}

func isPrimitive(operator string) bool {
	switch operator {
	case "+", "-", "*", "/", "==", "<", "<=", ">", ">=":
		return true
	}
	return false
}

// application converts an atom with any number of arguments.
func (c *converter) application(t *term) surface.Expr {
	var fn surface.Expr
	if head := (surface.Node{Span: c.span(t.head)}); t.kind == atom && isPrimitive(t.name) {
		fn = &surface.Operator{Node: head, Op: t.name}
	} else {
		fn = &surface.Ident{Node: head, Name: c.functor(t, "an expression").Text}
	}
	if len(t.args) == 0 {
		return fn
	}
	return &surface.Apply{Node: c.node(t), Fn: fn, Args: convertAll(t.args, c.expr)}
}

// banged converts a marked variable, or a call that uses state variables.
func (c *converter) banged(t *term) surface.Expr {
	operand := t.args[0]
	if len(operand.args) == 0 || operand.is("^", 2) {
		return c.marked(t.extent, operand)
	}
	call, ok := c.expr(operand).(*surface.Apply)
	if !ok {
		panic(c.errorAt(t, "`!` can only stand before a variable or a call", "after a dereference it follows the stars, as in `*!p`"))
	}
	call.Node, call.Bang = c.node(t), true
	return call
}

func (c *converter) dereference(t *term) surface.Expr {
	e := c.expr(t.args[0])
	for star := len(t.name) - 1; star >= 0; star-- {
		e = &surface.Deref{Node: surface.Node{Span: c.span(extent{t.start + star, t.end})}, Ref: e}
	}
	return e
}

func (c *converter) cast(t *term) surface.Expr {
	x := t.args[0]
	if x.is(";", 2) || x.is("=", 2) || x.is(":=", 2) || t.args[1].is(";", 2) {
		panic(c.errorAt(t, "a cast needs parentheses", "`::` binds more loosely than `=` and `;`: write `y = (x :: t)`"))
	}
	return &surface.Ascribe{Node: c.node(t), X: c.expr(x), As: c.typ(t.args[1])}
}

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
