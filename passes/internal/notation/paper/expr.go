package paper

import (
	"slices"
	"sort"

	"pawns/ir/surface"
	"pawns/passes/internal/notation/parsing"
)

// statement parses a binding, an update or an expression.
func (p *parser) statement() surface.Expr {
	start := p.peek()
	stars := 0
	for p.ahead(stars).kind == deref {
		stars++
	}
	if t := p.ahead(stars); start.kind != boundary && (t.kind == lower || t.kind == "_") && p.ahead(stars+1).kind == "=" {
		for range stars {
			p.link()
			p.take()
		}
		name := p.nameOf(p.take())
		p.expect("=")
		value := p.expr()
		return &surface.Bind{Node: p.node(start), Stars: stars, Name: name, Value: value}
	}
	e := p.expr()
	switch {
	case p.at(":="):
		return p.assignment(start, e)
	case p.at("="):
		panic(p.badBinding(e))
	}
	return e
}

func (p *parser) badBinding(left surface.Expr) *parsing.Failure {
	if f := p.habit(); f != nil {
		return f
	}
	help := "take a value apart with `case`; a local function is written `f = \\x -> ...`"
	if _, ok := left.(*surface.Deref); ok {
		help = "a cell is updated with `:=`"
	}
	return p.errorAt(p.raw(), "only a variable can stand before `=`", help)
}

func (p *parser) assignment(start *token, left surface.Expr) surface.Expr {
	cell, ok := left.(*surface.Deref)
	if !ok {
		if f := p.layoutSlip(); f != nil {
			panic(f)
		}
		panic(p.errorAt(start, "only a cell can be updated with `:=`", "allocate one with `*p = e`, and update it with `*!p := e`"))
	}
	p.take()
	value := p.expr()
	marks := p.takeTrailingMarks(&value)
	assign := &surface.Assign{Node: p.node(start), Ref: cell.Ref, Value: value}
	if marks = append(marks, p.marks()...); len(marks) > 0 {
		assign.End = p.endBefore(marks[0].At().Pos.Offset)
		return &surface.Marking{Node: p.node(start), Body: assign, Marks: marks}
	}
	return assign
}

func (p *parser) expr() surface.Expr {
	p.nest()
	defer p.unnest()
	start := p.peek()
	e := p.binary(disjunction)
	if p.accept("::") {
		as := p.plainType()
		return &surface.Ascribe{Node: p.node(start), X: e, As: as}
	}
	return e
}

// The levels of the binary operators, loosest first.
const (
	notOperator = iota
	disjunction
	conjunction
	comparison
	construction
	addition
	multiplication
)

func level(k kind) int {
	switch k {
	case "||":
		return disjunction
	case "&&":
		return conjunction
	case "==", "/=", "<", "<=", ">", ">=":
		return comparison
	case ":":
		return construction
	case "+", "-":
		return addition
	case "*", "/", "`":
		return multiplication
	}
	return notOperator
}

// Tightness ranks a binary operator, from 0 for the loosest.
func Tightness(op string) int { return level(kind(op)) - disjunction }

// IsBackQuoted reports whether a call is written with its function between the arguments.
func IsBackQuoted(call *surface.Apply) bool {
	return !call.Bang && call.Args[0].At().Pos.Offset < call.Fn.At().Pos.Offset
}

// binary parses operands joined by operators of the given level or tighter.
func (p *parser) binary(loosest int) surface.Expr {
	start := p.peek()
	left := p.operand()
	for level(p.peek().kind) >= loosest {
		p.link()
		op := p.take()
		if op.kind == "`" {
			if !p.at(lower) && !p.at(upper) {
				panic(p.expected("a name"))
			}
			fn := p.atom()
			p.expect("`")
			right := p.operand()
			left = &surface.Apply{Node: p.node(start), Fn: fn, Args: []surface.Expr{left, right}}
			continue
		}
		if p.at(")") {
			panic(p.errorAt(op, "`"+op.text+"` needs a right operand", "Pawns has no sections: write a lambda"))
		}
		next := level(op.kind)
		if next == comparison || next >= addition {
			next++
		}
		right := p.binary(next)
		left = &surface.Binary{Node: p.node(start), Op: op.text, L: left, R: right}
		if level(op.kind) == comparison && level(p.peek().kind) == comparison {
			panic(p.errorAt(p.raw(), "comparisons do not chain", "join them with `&&`"))
		}
	}
	return left
}

func (p *parser) operand() surface.Expr {
	switch start := p.peek(); start.kind {
	case "case":
		return p.caseExpr()
	case "if":
		return p.ifExpr(p.ifColumn())
	case "\\":
		p.take()
		params := p.params()
		if params == nil {
			panic(p.expected("a parameter"))
		}
		p.expect("->")
		body := p.block()
		return &surface.Lambda{Node: p.node(start), Params: params, Body: body}
	case "-":
		if p.ahead(1).kind == number {
			value := p.integer()
			return &surface.Int{Node: p.node(start), Value: value}
		}
		p.link()
		p.take()
		x := p.operand()
		return &surface.Negate{Node: p.node(start), X: x}
	}
	return p.application()
}

func (p *parser) application() surface.Expr {
	start := p.peek()
	head := p.atom()
	var args []surface.Expr
	for p.atArgument() {
		args = append(args, p.atom())
	}
	node := p.node(start)
	switch {
	case p.inCondition && start.isWord("closure"):
		return &surface.Closure{Node: node, Args: args}
	case args == nil:
		return head
	case start.kind == "!" && head.(*surface.Marked).Spec == nil:
		return &surface.Apply{Node: node, Bang: true, Fn: head.(*surface.Marked).Var, Args: args}
	case start.kind == "(" && !slices.ContainsFunc(args, isUnmarked):
		return &surface.Marking{Node: node, Body: head, Marks: args}
	}
	return &surface.Apply{Node: node, Fn: head, Args: args}
}

func isUnmarked(e surface.Expr) bool {
	_, marked := e.(*surface.Marked)
	return !marked
}

func (p *parser) atArgument() bool {
	t := p.peek()
	return t.startsOperand() && !(p.inCondition && t.isClauseWord())
}

func (p *parser) marks() (marks []surface.Expr) {
	for p.at("!") {
		marks = append(marks, p.atom())
	}
	return marks
}

func (p *parser) atom() surface.Expr {
	start := p.peek()
	switch start.kind {
	case lower, "_":
		return p.variable()
	case upper:
		p.take()
		return &surface.Con{Node: p.node(start), Name: start.text}
	case number:
		value := p.integer()
		return &surface.Int{Node: p.node(start), Value: value}
	case quoted:
		p.take()
		return &surface.String{Node: p.node(start), Value: start.text}
	case deref, "!":
		p.nest()
		defer p.unnest()
		p.take()
		x := p.atom()
		if start.kind == deref {
			return &surface.Deref{Node: p.node(start), Ref: x}
		}
		spec := p.narrowing()
		return &surface.Marked{Node: p.node(start), Var: x, Spec: spec}
	case "[":
		elems := bracketed(p, p.expr)
		return &surface.List{Node: p.node(start), Elems: elems}
	case "(":
		return p.parenthesised()
	case "*":
		panic(p.errorAt(start, "expected an expression, found `*`", "a dereference has no space after its `*`"))
	}
	panic(p.expected("an expression"))
}

func (p *parser) variable() surface.Expr {
	t := p.take()
	node := p.node(t)
	switch {
	case t.kind == "_" && p.inCondition:
		return &surface.Hole{Node: node}
	case t.kind == "_":
		panic(p.errorAt(t, "`_` is not a value", "it may stand in a pattern, a parameter list or a condition"))
	case p.inCondition && t.text == "abstract":
		return &surface.Abstract{Node: node}
	case p.inCondition && t.text == "nosharing":
		return &surface.Con{Node: node, Name: "()", Builtin: true}
	}
	return &surface.Ident{Node: node, Name: t.text}
}

func (p *parser) parenthesised() surface.Expr {
	start := p.peek()
	if op := p.ahead(1); level(op.kind) != notOperator && op.kind != "`" {
		if p.ahead(2).kind == ")" {
			p.index += 3
			return &surface.Operator{Node: p.node(start), Op: op.text}
		}
		if op.kind != "-" && op.kind != "*" {
			panic(p.errorAt(op, "`"+op.text+"` needs a left operand", "Pawns has no sections: write a lambda"))
		}
	}
	switch parts := bracketed(p, p.statement); len(parts) {
	case 0:
		return &surface.Con{Node: p.node(start), Name: "()", Builtin: true}
	case 1:
		return parts[0]
	default:
		return &surface.Tuple{Node: p.node(start), First: parts[0], Second: parts[1]}
	}
}

// integer parses a literal with an optional minus sign.
func (p *parser) integer() int64 {
	negative := p.accept("-")
	t := p.expect(number)
	return parsing.Integer(p.file.At(t.offset), t.value, negative)
}

// takeTrailingMarks removes the marks that end the value of an update, which has just
// been parsed, wherever in it they have landed. They mark the update:
//
//	*!p := case m of Just x -> f x !q    =>    (*!p := case m of Just x -> f x) !q
//
// A variable that the value itself binds stays an argument, as does all before it.
func (p *parser) takeTrailingMarks(value *surface.Expr) []surface.Expr {
	var enclosing []surface.Expr
	slot := value
	for next := lastPart(*slot); next != nil; next = lastPart(*slot) {
		enclosing, slot = append(enclosing, *slot), next
	}
	var args *[]surface.Expr
	var head surface.Expr
	switch n := (*slot).(type) {
	case *surface.Marking:
		args, head = &n.Marks, n.Body
	case *surface.Apply:
		if args, head = &n.Args, n.Fn; n.Bang {
			head = &surface.Marked{Node: surface.Node{Span: surface.Span{Pos: n.Pos, End: n.Fn.At().End}}, Var: n.Fn}
		}
	default:
		return nil
	}
	kept, end := len(*args), p.endBefore(p.raw().offset)
	var bound map[string]bool
	for ; kept > 0; kept-- {
		mark, ok := (*args)[kept-1].(*surface.Marked)
		if !ok || mark.End != end { // A bracket follows it.
			break
		}
		if bound == nil {
			bound = boundIn(*value)
		}
		if v, ok := mark.Var.(*surface.Ident); ok && bound[v.Name] {
			break
		}
		end = p.endBefore(mark.Pos.Offset)
	}
	marks := slices.Clone((*args)[kept:])
	if *args = (*args)[:kept]; kept == 0 {
		*slot = head
	} else {
		enclosing = append(enclosing, *slot)
	}
	for _, e := range enclosing {
		e.At().End = min(e.At().End, end)
	}
	return marks
}

// lastPart returns the expression that e ends with, unless that is an argument.
func lastPart(e surface.Expr) (last *surface.Expr) {
	switch n := e.(type) {
	case *surface.Apply:
		if IsBackQuoted(n) {
			return &n.Args[1]
		}
	case *surface.Binary, *surface.Negate, *surface.Case, *surface.If, *surface.Lambda, *surface.Block:
		e.Children(func(child *surface.Expr) { last = child })
	}
	return last
}

// endBefore returns where the last token before an offset ends, semicolons aside.
func (p *parser) endBefore(offset int) int {
	i := sort.Search(len(p.tokens), func(i int) bool { return p.tokens[i].offset >= offset }) - 1
	for p.tokens[i].kind == ";" {
		i--
	}
	return p.tokens[i].end
}

// boundIn returns the names that are bound anywhere in e.
func boundIn(e surface.Expr) map[string]bool {
	names := map[string]bool{}
	v := surface.Visitor{
		Pattern: func(p *surface.Pattern) { names[p.Name] = true },
		Expr: func(e *surface.Expr) {
			switch n := (*e).(type) {
			case *surface.Bind:
				names[n.Name.Text] = true
			case *surface.Lambda:
				for _, p := range n.Params {
					names[p.Name.Text] = true
				}
			}
		},
	}
	v.Decl(&surface.Func{Body: &surface.Block{Stmts: []surface.Expr{e}}})
	return names
}
