package classic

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
