package format

import (
	"fmt"
	"slices"

	"pawns/ir/surface"
	"pawns/passes/internal/notation/format/doc"
	"pawns/passes/internal/notation/paper"
)

// level is how tightly a form holds together. One that is looser than its place needs gets parentheses.
type level int

const (
	statement level = iota // bindings and updates
	open                   // case, if and lambdas, which take all that follows them
	ascription
	disjunction // from here to multiplication, in the order of paper.Tightness
	conjunction
	comparison
	construction
	addition
	multiplication
	negation
	application
	atom
)

func levelOf(e surface.Expr) level {
	switch n := e.(type) {
	case *surface.Bind, *surface.Assign:
		return statement
	case *surface.Case, *surface.If, *surface.Lambda:
		return open
	case *surface.Ascribe:
		return ascription
	case *surface.Binary:
		return disjunction + level(paper.Tightness(n.Op))
	case *surface.Negate:
		return negation
	case *surface.Int:
		if n.Value < 0 {
			return negation
		}
	case *surface.Apply:
		if paper.IsBackQuoted(n) {
			return multiplication
		}
		return application
	case *surface.Marking:
		if hasBareMarks(n) {
			return statement
		}
		return application
	case *surface.Closure:
		return application
	}
	return atom
}

func (p *printer) expr(e surface.Expr, needed level) doc.Doc {
	return p.led(e.At(), func() doc.Doc {
		if levelOf(e) < needed {
			return p.parenthesised(e, func() doc.Doc { return p.form(e) })
		}
		return p.form(e)
	})
}

func (p *printer) argument(e surface.Expr) doc.Doc { return p.expr(e, atom) }
func (p *printer) element(e surface.Expr) doc.Doc  { return p.expr(e, open) }

// enclosed puts e in parentheses whatever its level.
func (p *printer) enclosed(e surface.Expr) doc.Doc { return p.expr(e, atom+1) }

func (p *printer) form(e surface.Expr) doc.Doc {
	switch n := e.(type) {
	case *surface.Ident:
		return doc.Text(n.Name)
	case *surface.Con:
		if n.Builtin && p.spelling(n.At()) == "nosharing" && !p.isClassic() {
			return doc.Text("nosharing")
		}
		return doc.Text(n.Name)
	case *surface.Int:
		return doc.Text(p.integer(n.At(), n.Value))
	case *surface.String:
		return doc.Text(p.quoted(start(n), n.Value, false))
	case *surface.Operator:
		return doc.Text("(" + n.Op + ")")
	case *surface.Hole:
		return doc.Text("_")
	case *surface.Abstract:
		return doc.Text("abstract")
	case *surface.Closure:
		return applied(p, doc.Text("closure"), n.Args, p.argument)
	case *surface.Deref:
		return p.prefixed("*", n.Ref, atom)
	case *surface.Marked:
		if _, isName := n.Var.(*surface.Ident); !isName && n.Spec != nil {
			return doc.Concat(p.prefixed("!", n.Var, atom+1), p.narrowing(n.Spec))
		}
		return doc.Concat(p.prefixed("!", n.Var, atom), p.narrowing(n.Spec))
	case *surface.Negate:
		if _, isLiteral := leftmost(n.X).(*surface.Int); isLiteral {
			return p.prefixed("-", n.X, atom+1)
		}
		return p.prefixed("-", n.X, application)
	case *surface.List:
		return bracketed(p, "[]", n, n.Elems, !slices.ContainsFunc(n.Elems, isCompound), p.element)
	case *surface.Tuple:
		return bracketed(p, "()", n, []surface.Expr{n.First, n.Second}, false, p.element)
	case *surface.Binary:
		return p.chain(n)
	case *surface.Apply:
		if paper.IsBackQuoted(n) {
			return p.chain(n)
		}
		return p.call(n)
	case *surface.Ascribe:
		return doc.Group(p.expr(n.X, disjunction), doc.Nest(p.gap(doc.Line(" "), start(n.As)), doc.Text(":: "), doc.Align(p.plainType(n.As))))
	case *surface.Marking:
		return p.marking(n)
	case *surface.Bind:
		return p.binding(n)
	case *surface.Assign:
		return p.assignment(n)
	case *surface.Lambda:
		return doc.Concat(p.lambdaHead(n), p.body(n.Body))
	case *surface.If:
		return p.conditional(n)
	case *surface.Case:
		return p.cases(n, p.caseHead(n))
	}
	panic(fmt.Sprintf("the formatter has no layout for a %T", e))
}

func isCompound(e surface.Expr) bool {
	_, isInt := e.(*surface.Int)
	children := 0
	e.Children(func(*surface.Expr) { children++ })
	return !isInt && children > 0
}

func leftmost(e surface.Expr) surface.Expr {
	if call, ok := e.(*surface.Apply); ok {
		return call.Fn
	}
	return e
}

// prefixed prints a sign that must touch its operand.
func (p *printer) prefixed(sign string, operand surface.Expr, needed level) doc.Doc {
	if !p.hasCommentBefore(start(operand)) {
		return doc.Concat(doc.Text(sign), p.expr(operand, needed))
	}
	return doc.Concat(doc.Text(sign), p.uncommented(func() doc.Doc { return p.expr(operand, needed) }))
}

func (p *printer) call(n *surface.Apply) doc.Doc {
	var head doc.Doc
	switch marked, isMarked := n.Fn.(*surface.Marked); {
	case n.Bang:
		head = p.prefixed("!", n.Fn, atom)
	case isMarked && marked.Spec == nil:
		head = p.enclosed(n.Fn)
	default:
		head = p.argument(n.Fn)
	}
	last := len(n.Args) - 1
	lambda, endsInLambda := n.Args[last].(*surface.Lambda)
	if !endsInLambda || p.hasCommentBefore(start(lambda)) {
		return applied(p, head, n.Args, p.argument)
	}
	// The body of a last lambda hangs below the call, if all before it fits on one line.
	var args []doc.Doc
	for _, arg := range n.Args[:last] {
		args = append(args, doc.Line(" "), p.argument(arg))
	}
	p.brackets++
	opening, body := p.lambdaHead(lambda), p.body(lambda.Body)
	p.brackets--
	closer := p.sign(lambda.End, ")")
	spread := doc.Group(head, doc.Nest(doc.Concat(args...), doc.Line(" "), doc.Text("("), doc.Align(opening, body), closer))
	firstLine := doc.Group(head, doc.Nest(args...), doc.Text(" ("), opening)
	if room, ok := firstLine.Width(); ok {
		return doc.IfRoom(room, doc.Concat(firstLine, body, closer), spread)
	}
	return spread
}

// operands takes an operator or a back-quoted name apart.
func (p *printer) operands(e surface.Expr) (left surface.Expr, op string, right surface.Expr) {
	if n, ok := e.(*surface.Binary); ok {
		return n.L, n.Op, n.R
	}
	n := e.(*surface.Apply)
	if con, ok := n.Fn.(*surface.Con); ok {
		return n.Args[0], "`" + con.Name + "`", n.Args[1]
	}
	if ident, ok := n.Fn.(*surface.Ident); ok {
		return n.Args[0], "`" + ident.Name + "`", n.Args[1]
	}
	return n.Args[0], "`" + p.spelling(n.Fn.At()) + "`", n.Args[1]
}

// chain prints a run of operators of one level: on one line, or with each starting a line.
func (p *printer) chain(e surface.Expr) doc.Doc {
	own := levelOf(e)
	toTheRight := own == disjunction || own == conjunction || own == construction
	var operands []surface.Expr
	var operators []string
	for more := true; more; more = own != comparison && levelOf(e) == own && !p.isParenthesised(e.At()) {
		left, op, right := p.operands(e)
		if operators = append(operators, op); toTheRight {
			operands, e = append(operands, left), right
		} else {
			operands, e = append(operands, right), left
		}
	}
	if operands = append(operands, e); !toTheRight {
		slices.Reverse(operands)
		slices.Reverse(operators)
	}
	first := p.operand(operands[0], own)
	var rest []doc.Doc
	for i, op := range operators {
		rest = append(rest, p.gap(doc.Line(" "), start(operands[i+1])), doc.Text(op+" "), p.operand(operands[i+1], own))
	}
	return doc.Group(first, doc.Nest(rest...))
}

// operand keeps the parentheses that an author put around an operator for the reader's sake.
func (p *printer) operand(e surface.Expr, of level) doc.Doc {
	if levelOf(e) <= negation && p.isParenthesised(e.At()) {
		return p.enclosed(e)
	}
	return p.expr(e, of+1)
}
