package classic

import "pawns/ir/surface"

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
