package classic

import (
	"slices"

	"pawns/ir/source"
	"pawns/passes/internal/notation/parsing"
)

// term is a Prolog term. Its kind is atom for a compound too, and "[" for a list;
// {a} is the compound named {}.
type term struct {
	kind       kind
	name       string // of a string, its content
	args       []*term
	value      int64
	isOperator bool // written with a prefix or infix operator, not as name(args)

	head    extent // of the name, operator or opening bracket
	extent         // of the whole term
	wrapped extent // with the parentheses around it
}

// extent is a range of bytes in the file.
type extent struct{ start, end int }

func (t *term) is(name string, arity int) bool {
	return t.kind == atom && t.name == name && len(t.args) == arity
}

func (t *term) isAtom() bool { return t.kind == atom && len(t.args) == 0 }

// chain returns the operands of a right-associative operator: one, if t is anything else.
func (t *term) chain(operator string) (operands []*term) {
	for ; t.is(operator, 2); t = t.args[1] {
		operands = append(operands, t.args[0].chain(operator)...)
	}
	return append(operands, t)
}

func leaf(t *token) *term {
	e := extent{t.offset, t.end}
	return &term{kind: t.kind, name: t.text, head: e, extent: e, wrapped: e}
}

// apply makes an atom the operator of one or two operands.
func (t *term) apply(operands ...*term) *term {
	t.kind, t.args, t.isOperator = atom, operands, true
	t.start = min(t.head.start, operands[0].wrapped.start)
	return t.endAt(operands[len(operands)-1].wrapped.end)
}

func (t *term) endAt(end int) *term {
	t.end = end
	t.wrapped = t.extent
	return t
}

// withOperands returns an infix term like t, with other operands.
func (t term) withOperands(left, right *term) *term { return t.apply(left, right) }

// isAnonymous reports whether t is `_` or, like `_rest`, stands for it.
func (t *term) isAnonymous() bool { return t.kind == variable && t.name[0] == '_' }

// reader makes a term of the tokens of one clause, by operator precedence.
type reader struct {
	file        *source.File
	tokens      []token // the last is a full stop or the end of the file
	index       int
	open        []*token // the brackets that are not yet closed
	inArguments bool     // a comma or bar ends the term
	size        parsing.Size
}

func (r *reader) peek() *token { return &r.tokens[r.index] }

func (r *reader) ahead(n int) *token { return &r.tokens[min(r.index+n, len(r.tokens)-1)] }

func (r *reader) take() *token {
	r.index++
	return &r.tokens[r.index-1]
}

func (r *reader) pos(t *token) source.Pos { return r.file.At(t.offset) }

// clause reads a term and the full stop after it.
func (r *reader) clause() *term {
	t := r.term(maxPriority)
	if r.peek().kind != fullStop {
		panic(r.expectedEnd("a full stop"))
	}
	return t
}

// term reads the longest term whose priority is at most limit.
func (r *reader) term(limit int) *term {
	left, priority := r.operand(limit)
	for {
		op := r.infix()
		switch {
		case op.priority == 0 || op.priority > limit:
			return left
		case priority > op.left:
			panic(r.clash(left))
		case op.right == op.priority:
			left = r.rightChain(left, op)
		default:
			r.size.Link(r.pos(r.peek()))
			left = leaf(r.take()).apply(left, r.term(op.right))
		}
		priority = op.priority
	}
}

func (r *reader) infix() operator {
	if t := r.peek(); !r.inArguments || t.kind == atom {
		return t.infix()
	}
	return operator{}
}

// rightChain reads `first op b op c ...` in a loop, as a body may have any number of statements.
func (r *reader) rightChain(first *term, op operator) *term {
	operands, operators := []*term{first}, []*term{}
	for r.infix() == op {
		if t := r.peek(); !t.is(";") && !t.is("case") {
			r.size.Link(r.pos(t))
		}
		operators = append(operators, leaf(r.take()))
		operands = append(operands, r.term(op.left))
	}
	right := operands[len(operators)]
	for i, t := range slices.Backward(operators) {
		right = t.apply(operands[i], right)
	}
	return right
}

// operand reads a term that has no infix operator at its top.
func (r *reader) operand(limit int) (t *term, priority int) {
	start := r.peek()
	if start.kind == variable || start.kind == atom {
		parsing.CheckName(r.pos(start), start.text)
	}
	switch start.kind {
	case atom:
		return r.named(limit)
	case number:
		return r.integer(start), 0
	case variable, quoted:
		return leaf(r.take()), 0
	case "(":
		t = r.bracketed(")", false)[0]
		t.wrapped = extent{start.offset, r.ahead(-1).end}
		return t, 0
	case "{":
		t = leaf(start)
		t.kind, t.name, t.args = atom, "{}", r.bracketed("}", false)
	case "[":
		t = leaf(start)
		t.args = r.bracketed("]", true)
	default:
		panic(r.expectedTerm())
	}
	return t.endAt(r.ahead(-1).end), 0
}

// integer reads a number, which start may put a minus sign before.
func (r *reader) integer(start *token) *term {
	t, digits := leaf(start), r.take()
	t.kind, t.value = number, parsing.Integer(r.pos(digits), digits.value, start != digits)
	return t.endAt(digits.end)
}

// named reads what starts with an atom.
func (r *reader) named(limit int) (t *term, priority int) {
	name, next, op := r.peek(), r.ahead(1), r.peek().prefix()
	switch {
	case r.atCompound(0):
		t = leaf(r.take())
		t.args = r.bracketed(")", true)
		return t.endAt(r.ahead(-1).end), 0
	case name.is("-") && next.kind == number && next.offset == name.end:
		return r.integer(r.take()), 0
	case name.is(";"), op.priority == 0 && name.infix().priority > 0 && r.startsTerm(1) && next.infix().priority == 0:
		panic(r.expectedTerm())
	case op.priority == 0 || !r.atOperandOfPrefix():
		return leaf(r.take()), 0
	case op.priority > limit:
		panic(r.tooLoose())
	}
	r.size.Nest(r.pos(name))
	defer r.size.Unnest()
	return leaf(r.take()).apply(r.term(op.right)), op.priority
}

func (r *reader) atCompound(n int) bool {
	return r.ahead(n+1).kind == "(" && r.ahead(n+1).offset == r.ahead(n).end
}

// startsTerm reports whether the token n after the next can be no infix operator.
func (r *reader) startsTerm(n int) bool {
	switch t := r.ahead(n); t.kind {
	case atom:
		return t.infix().priority == 0 || t.prefix().priority > 0 || r.atCompound(n)
	case variable, number, quoted, malformed, "(", "[", "{":
		return true
	}
	return false
}

// atOperandOfPrefix reports whether the next token, a prefix operator, has an
// operand. If not it is a plain atom: `!` in `! / s`, or a variable named `table`.
func (r *reader) atOperandOfPrefix() bool {
	op, next := r.peek(), r.ahead(1)
	opIsWord := isWordByte(op.text[0])
	switch {
	case next.infix().priority == 0 || next.kind != atom:
		return r.startsTerm(1)
	case isWordByte(next.text[0]):
		return !opIsWord || r.startsTerm(1) && !next.is("case") || !r.startsTerm(2)
	}
	return r.startsTerm(1) && (!opIsWord || op.is("if") || op.is("case") || op.is("cases"))
}

// bracketed reads from an opening bracket to its closer: one term, or several arguments.
func (r *reader) bracketed(closer kind, arguments bool) (items []*term) {
	r.size.Nest(r.pos(r.peek()))
	outer := r.inArguments
	r.open, r.inArguments = append(r.open, r.take()), arguments
	if closer != "]" || r.peek().kind != "]" {
		items = append(items, r.term(maxPriority))
	}
	for arguments && r.peek().kind == "," {
		r.size.Link(r.pos(r.take()))
		items = append(items, r.term(maxPriority))
	}
	if r.peek().kind != closer {
		f := r.expectedEnd("`" + string(closer) + "`")
		f.Notes = append(f.Notes, source.Note{Pos: r.pos(r.open[len(r.open)-1]), Text: "the bracket opens here"})
		panic(f)
	}
	r.take()
	r.open, r.inArguments = r.open[:len(r.open)-1], outer
	r.size.Unnest()
	return items
}
