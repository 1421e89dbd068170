package core

import (
	"strings"

	"pawns/ir/internal/irtext"
	"pawns/ir/limits"
	"pawns/ir/source"
	"pawns/ir/types"
)

// bodyReader reads the definition of one function. Scopes are left to the verifier.
type bodyReader struct {
	*reader
	f      *Func
	lines  []*irtext.Line  // those still to be read
	vars   map[string]*Var // as they are spelt
	labels map[string]*Label
	marks  []Mark // of the line at hand
	depth  int
}

func (r *bodyReader) head() {
	f := r.f
	if r.Expect(spell(f.Name)); r.Accept("[") {
		f.Params = r.binders()
		f.Captured = len(f.Params)
		r.Expect("]")
	}
	f.Params = append(f.Params, r.binders()...)
	r.Expect("=")
	switch pos := r.Pos(); {
	case r.Done():
		f.Body = &Block{}
		return
	case r.Accept("%rejected"):
	case r.Accept("extern"):
		f.Foreign = &Foreign{Pos: pos, Extern: true}
	case r.Accept("as_C"):
		f.Foreign = &Foreign{Pos: r.Pos(), Code: r.Quoted()}
		f.Foreign.Pos.Offset++ // past the quote
	default:
		f.Primitive = r.operator()
	}
	if r.withoutBody(f); len(r.lines) > 0 {
		r.lines[0].Fail("`%s` is already defined by the line above", f.Name)
	}
}

func (r *bodyReader) body() {
	if r.f.Body == nil {
		return
	}
	for len(r.lines) > 0 && r.lines[0].Peek(0) == "implicit" && r.lines[0].Peek(1) != "=" {
		r.nextLine()
		r.Next()
		s := &StateVar{StateUse: r.stateUse(types.Private)}
		pos, word := r.Pos(), spellVariable(s.State.Name)
		if r.Accept("as") {
			word = r.Word()
		}
		s.Var = r.bind(word, pos)
		s.Var.Name, s.Var.Type, r.f.States = s.State.Name, s.State.Type, append(r.f.States, s)
		r.End()
	}
	if r.f.Body = r.block(0); len(r.lines) > 0 {
		r.lines[0].Fail("this line comes after the exit of its block")
	}
}

func (r *bodyReader) nextLine() { r.Line, r.lines, r.marks = r.lines[0], r.lines[1:], nil }

// bind makes the variable that word spells.
func (r *bodyReader) bind(word string, pos source.Pos) *Var {
	name, _, _ := strings.Cut(word, "#")
	if looksTemporary(word) {
		name = ""
	}
	v := r.f.NewVar(irtext.Unspell(name), nil, pos)
	r.spelled[v] = word
	return declare(r.vars, word, pos, v)
}

// typed takes the `:: Type` of v, which word spells.
func (r *bodyReader) typed(v *Var, word string) *Var {
	r.Expect("::")
	if v.Type = r.typ(); r.Accept("%named") && v.Name == "" {
		v.Name = word
	}
	v.Polymorphic = r.Accept("%poly")
	return v
}

func (r *bodyReader) binders() (vars []*Var) {
	for r.Accept("(") {
		pos, word := r.Pos(), r.Word()
		vars = append(vars, r.typed(r.bind(word, pos), word))
		r.Expect(")")
	}
	return vars
}

func (r *bodyReader) variable() *Var { return find(r.vars, "variable", r.Pos(), r.Word()) }

func (r *bodyReader) variables() (vars []*Var) {
	for irtext.IsName(r.Peek(0)) {
		vars = append(vars, r.variable())
	}
	return vars
}

// marked takes a variable that may have a mark.
func (r *bodyReader) marked() *Var {
	pos := r.Pos()
	if !r.Accept("!") {
		return r.variable()
	}
	mark := Mark{Var: r.variable(), Pos: pos, Spec: r.narrowing()}
	r.marks = append(r.marks, mark)
	return mark.Var
}

func (r *bodyReader) trailingMarks() {
	for r.Peek(0) == "!" {
		r.marked()
	}
}

// block takes lines, which are indented more than outer, up to an exit.
func (r *bodyReader) block(outer int) *Block {
	if r.depth++; r.depth > limits.DumpDepth {
		irtext.Fail(r.Pos(), source.Limit, "blocks are nested more than %d deep", limits.DumpDepth)
	}
	b := &Block{}
	for b.Exit == nil {
		if len(r.lines) == 0 || r.lines[0].Indent <= outer {
			r.Fail("the block stops here, with no exit such as `return`")
		}
		r.nextLine()
		origin := Origin{Pos: r.Pos()}
		n := r.node()
		if r.language.hasMarks() {
			origin.Statement = &Statement{Pos: origin.Pos, Marks: r.marks}
		} else if len(r.marks) > 0 {
			irtext.Fail(r.marks[0].Pos, source.Syntax, "%s has no marks", r.language.Name)
		}
		*n.At() = origin
		r.End()
		r.innerBlocks(n)
		if stmt, ok := n.(Stmt); ok {
			b.Stmts = append(b.Stmts, stmt)
		} else {
			b.Exit = n.(Exit)
		}
	}
	r.depth--
	return b
}

// node takes the first line of a node.
func (r *bodyReader) node() Node {
	if r.Peek(1) == "=" {
		return r.let()
	}
	kind, prefixed := prefix(r, assignPrefixes[:])
	switch {
	case r.Accept("*"):
		ref := r.marked()
		if !prefixed && r.Accept("=") {
			return &Init{State: ref, Value: r.variable()}
		}
		r.Expect(":=")
		assign := &Assign{Ref: ref, Value: r.variable(), Kind: AssignKind(kind)}
		r.trailingMarks()
		return assign
	case prefixed:
	case r.Accept("join"):
		join := &Join{Label: r.newLabel()}
		r.Expect("after")
		return join
	case r.Accept("loop"):
		label := r.newLabel()
		r.Expect("from")
		return &Loop{Label: label, Args: r.variables()}
	case r.Accept("return"):
		return &Return{Value: r.variable()}
	case r.Accept("jump"):
		return &Jump{Label: find(r.labels, "label", r.Pos(), r.Word()), Args: r.variables()}
	case r.Accept("miss"):
		return &Miss{}
	case r.Accept("case"):
		choice := &Case{Scrutinee: r.variable()}
		r.Expect("of")
		return choice
	}
	r.Expected("a statement")
	return nil
}

// prefix takes one of the prefixes, if one comes next, and returns its index.
func prefix(r *bodyReader, prefixes []string) (index int, found bool) {
	for i, text := range prefixes {
		if text != "" && r.Accept(strings.TrimSpace(text)) {
			return i, true
		}
	}
	return 0, false
}

func (r *bodyReader) newLabel() *Label {
	pos, word := r.Pos(), r.Word()
	return declare(r.labels, word, pos, &Label{Params: r.binders()})
}

func (r *bodyReader) innerBlocks(n Node) {
	indent := r.Indent
	switch n := n.(type) {
	case *Join:
		n.Body = r.block(indent)
	case *Loop:
		n.Body = r.block(indent)
	case *Case:
		for n.Default == nil && len(r.lines) > 0 && r.lines[0].Indent == indent && r.lines[0].Peek(1) == "->" {
			r.nextLine()
			alt := &Alt{}
			slot := &alt.Body
			if r.Accept("_") {
				slot = &n.Default
			} else if n.Alts = append(n.Alts, alt); r.AtInt() {
				alt.Int = r.Int()
			} else {
				alt.Con = r.constructor()
			}
			r.Expect("->")
			r.End()
			*slot = r.block(indent)
		}
	}
}
