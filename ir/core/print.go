package core

import (
	"fmt"
	"strconv"
	"strings"

	"pawns/ir/internal/irtext"
)

// printer writes one function.
type printer struct {
	*speller
	out    *strings.Builder
	opts   PrintOptions
	f      *Func
	names  map[*Var]string
	labels map[*Label]string
	shown  map[*Statement]bool // its marks are on some line
}

const (
	indentation = "    "
	typeColumn  = 44 // where the types of Lets line up
)

func (p *printer) line(depth int, text string) {
	p.out.WriteString(strings.Repeat(indentation, depth) + text + "\n")
}

func (p *printer) comments(depth int, n Node, b *Block) {
	if p.opts.After == nil {
		return
	}
	for _, text := range p.opts.After(p.f, n, b) {
		p.line(depth, "-- "+text)
	}
}

func (p *printer) function() {
	f := p.f
	typ, clauses := p.signature(f)
	if clauses != "" {
		typ += "\n" + indentation + clauses[1:]
	}
	head := spell(f.Name)
	p.line(0, head+" :: "+typ+attributes(f))
	if f.Captured > 0 {
		head += " [" + strings.TrimSpace(p.binders(f.Params[:f.Captured])) + "]"
	}
	head += p.binders(f.Params[f.Captured:]) + " ="
	switch {
	case f.Body != nil:
		p.line(0, head)
		for _, s := range f.States {
			p.line(1, p.stateVar(s))
		}
		p.comments(1, nil, nil)
		p.block(1, f.Body)
	case f.Primitive != "":
		p.line(0, head+" %"+string(f.Primitive))
	case f.Foreign == nil:
		p.line(0, head+" %rejected")
	case f.Foreign.Extern:
		p.line(0, head+" extern")
	default:
		p.line(0, head+" as_C "+strconv.Quote(f.Foreign.Code))
	}
}

func (p *printer) stateVar(s *StateVar) string {
	text := "implicit " + accessNames()[s.Access] + " " + p.state(s.State)
	if name := p.name(s.Var); name != spellVariable(s.State.Name) {
		text += " as " + name
	}
	return text
}

func (p *printer) block(depth int, b *Block) {
	p.comments(depth, nil, b)
	for _, stmt := range b.Stmts {
		p.node(depth, stmt)
		p.comments(depth, stmt, b)
	}
	p.node(depth, b.Exit)
}

func (p *printer) node(depth int, n Node) {
	if p.opts.Before != nil {
		for _, text := range p.opts.Before(p.f, n) {
			p.line(depth, "-- "+text)
		}
	}
	switch n := n.(type) {
	case *Let:
		text := p.name(n.Var) + " = " + p.withStrayMarks(n, p.op(n))
		p.line(depth, fmt.Sprintf("%-*s :: %s", max(0, typeColumn-depth*len(indentation)), text, p.typeOf(n.Var)+p.instance(n)))
	case *Assign:
		p.line(depth, assignPrefixes[n.Kind]+"*"+p.marked(n, n.Ref)+" := "+p.name(n.Value)+p.otherMarks(n, n.Ref))
	case *Init:
		p.line(depth, "*"+p.name(n.State)+" = "+p.name(n.Value))
	case *Join:
		p.line(depth, "join "+p.label(n.Label)+p.binders(n.Label.Params)+" after")
		p.block(depth+1, n.Body)
	case *Loop:
		p.line(depth, "loop "+p.label(n.Label)+p.binders(n.Label.Params)+" from"+p.operands(n.Args))
		p.block(depth+1, n.Body)
	case *Return:
		p.line(depth, "return "+p.name(n.Value))
	case *Jump:
		p.line(depth, "jump "+p.label(n.Label)+p.operands(n.Args))
	case *Miss:
		p.line(depth, "miss")
	case *Case:
		p.line(depth, "case "+p.name(n.Scrutinee)+" of")
		for _, alt := range n.Alts {
			p.line(depth, p.pattern(alt)+" ->")
			p.block(depth+1, alt.Body)
		}
		if n.Default != nil {
			p.line(depth, "_ ->")
			p.block(depth+1, n.Default)
		}
	default:
		p.line(depth, fmt.Sprintf("%%unknown %T", n))
	}
}

func (p *printer) pattern(a *Alt) string {
	if a.Con != nil {
		return p.constructor(a.Con)
	}
	return a.pattern()
}

func (a *Alt) pattern() string {
	if a.Con != nil {
		return a.Con.Name
	}
	return strconv.FormatInt(a.Int, 10)
}

func (p *printer) name(v *Var) string {
	// Only a mark mentions one that has no entry.
	return spellVariable(v.Name) + strings.TrimPrefix(p.names[v], v.Name)
}

// spellVariable hides dots, which would start a field.
func spellVariable(name string) string {
	return strings.ReplaceAll(irtext.Spell(name, "Ref"), ".", `\2e`)
}

// typeOf returns what follows the :: where v is bound.
func (p *printer) typeOf(v *Var) string {
	text := p.typ(v.Type)
	if v.Name != "" && looksTemporary(p.names[v]) {
		text += " %named"
	}
	if v.Polymorphic && !p.erase {
		text += " %poly"
	}
	return text
}

func (p *printer) label(l *Label) string {
	if p.labels[l] == "" {
		p.labels[l] = "L" + strconv.Itoa(len(p.labels)+1)
	}
	return p.labels[l]
}

// binders and operands put a space before each variable.
func (p *printer) binders(vars []*Var) string {
	return spaced(vars, func(v *Var) string { return "(" + p.name(v) + " :: " + p.typeOf(v) + ")" })
}

func (p *printer) operands(vars []*Var) string { return spaced(vars, p.name) }

func spaced[T any](items []T, text func(T) string) string {
	var b strings.Builder
	for _, item := range items {
		b.WriteString(" " + text(item))
	}
	return b.String()
}
