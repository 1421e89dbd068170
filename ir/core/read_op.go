package core

import (
	"strconv"
	"strings"

	"pawns/ir/internal/irtext"
	"pawns/ir/source"
	"pawns/ir/types"
)

// keywordOp takes an op that starts with a keyword of its own, or returns nil.
// A new op is one row here and one in printer.op. Operators and prefixes need none.
func (r *bodyReader) keywordOp() Op {
	switch {
	case r.Accept("Ref"):
		return &NewRef{Value: r.variable()}
	case r.Accept("*"):
		return &Deref{Ref: r.variable()}
	case r.Accept("&"):
		return (*FieldRef)(r.field())
	case r.Accept("%reuse"):
		return r.reuse()
	case r.Accept("%forget"):
		return (*Forget)(r.field())
	case r.Accept("%cast"):
		return &Cast{X: r.variable()}
	case r.Accept("%partial"):
		return &Partial{Func: r.callee(), Args: r.variables()}
	case r.Accept("%state"):
		return &StateRef{State: r.state()}
	case r.Accept("%blank"):
		return &Blank{}
	case r.Accept("%closure"):
		return &Closure{Code: r.callee(), Arity: r.Count(1), Args: r.variables()}
	case r.Accept("%release"):
		return &Release{Cell: r.variable()}
	case r.Accept("%captured"):
		return &Captured{Closure: r.variable(), Index: r.Count(1) - 1}
	case r.Accept("%arity"):
		return &Arity{Closure: r.variable()}
	case r.Accept("%enter"):
		return &Enter{Closure: r.variable(), Args: r.variables()}
	}
	return nil
}

func (r *bodyReader) reuse() *Reuse {
	op := &Reuse{Cell: r.variable(), Was: r.constructor()}
	r.Expect("as")
	op.Con = r.constructor()
	for op.Args = r.variables(); r.Accept("%kept"); {
		op.Args = append(append(op.Args, nil), r.variables()...)
	}
	return op
}

func (r *bodyReader) let() *Let {
	pos, word := r.Pos(), r.Word()
	r.Expect("=")
	parenthesised := r.Accept("(")
	let := &Let{Op: r.op()}
	if parenthesised {
		r.Expect(")")
		r.trailingMarks()
	}
	let.Var = r.typed(r.bind(word, pos), word)
	switch op := let.Op.(type) {
	case *Call:
		r.instance(&op.Type, op.Func, op.Args, let.Var)
	case *Partial:
		r.instance(&op.Type, op.Func, op.Args, let.Var)
	}
	return let
}

func (r *bodyReader) instance(slot *types.Type, f *Func, args []*Var, result *Var) {
	if r.Accept("%at") {
		*slot = r.optionalType()
	} else {
		r.last = append(r.last, func() { *slot = usualInstance(f, args, result.Type) })
	}
}

func (r *bodyReader) op() Op {
	storage, prefixed := prefix(r, storagePrefixes[:])
	pos := r.Pos()
	if op := r.keywordOp(); op != nil {
		if slot := StorageOf(op); slot != nil {
			*slot = Storage(storage)
		} else if prefixed {
			irtext.Fail(pos, source.Syntax, "this builds no cell, so it has no storage")
		}
		return op
	}
	word, second := r.Peek(0), r.Peek(1)
	_, infix := Operator(second).Effect()
	switch name := irtext.Unspell(word); {
	case prefixed || r.vars[word] == nil && r.constructors[name] != nil && r.funcs[name] == nil:
		return &Construct{Con: r.constructor(), Args: r.variables(), Storage: Storage(storage)}
	case r.AtInt():
		return &Int{r.Int()}
	case r.AtString():
		return &String{r.Quoted()}
	case strings.HasPrefix(word, "%"):
		return &Prim{Operator: r.operator(), Args: r.variables()}
	case infix && !irtext.IsName(second):
		left := r.variable()
		return &Prim{Operator: Operator(r.Next()), Args: []*Var{left, r.variable()}}
	case r.vars[word] != nil && (second == "::" || second == ")"):
		return &Copy{r.variable()}
	case r.funcs[name] == nil && strings.Count(word, ".") > 1:
		return r.field()
	}
	bang := r.language.hasMarks() && r.Accept("!")
	if r.vars[r.Peek(0)] != nil {
		return &Apply{Fn: r.variable(), Args: r.arguments(), Bang: bang}
	}
	f := find(r.funcs, "variable, constructor or function", r.Pos(), r.Name())
	return &Call{Func: f, Args: r.arguments(), Bang: bang}
}

func (r *bodyReader) arguments() (args []*Var) {
	for r.Peek(0) == "!" || irtext.IsName(r.Peek(0)) {
		args = append(args, r.marked())
	}
	return args
}

func (r *bodyReader) operator() Operator {
	name, ok := strings.CutPrefix(r.Peek(0), "%")
	if _, known := Operator(name).Effect(); !ok || !known {
		r.Expected("an operation that pawnsc knows")
	}
	r.Next()
	return Operator(name)
}

// field takes x.Con.1, which is one word. The constructor may have dots of its own.
func (r *bodyReader) field() *Field {
	pos := r.Pos()
	x, rest, _ := strings.Cut(r.Word(), ".")
	dot := strings.LastIndexByte(rest, '.')
	index, err := strconv.Atoi(rest[dot+1:])
	if dot < 0 || err != nil {
		irtext.Fail(pos, source.Undefined, "this is neither a function nor a field such as `xs.Cons.1`")
	}
	return &Field{find(r.vars, "variable", pos, x), find(r.constructors, "constructor", pos, irtext.Unspell(rest[:dot])), index - 1}
}
