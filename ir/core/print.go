package core

import (
	"fmt"
	"strconv"
	"strings"

	"pawns/ir/types"
)

// PrintOptions choose what [Print] shows. The zero value shows everything.
type PrintOptions struct {
	// Keep selects functions by name. If it is set, the data types and state
	// variables of bundled files are left out too.
	Keep func(function string) bool
	// After gives comment lines for a point in f. At the entry, n and b are nil;
	// at the start of block b, n is nil; otherwise n is a statement of b.
	After func(f *Func, n Node, b *Block) []string
}

// Print returns p as text, in the notation of "Sharing analysis in the Pawns
// compiler", section 7, with the type of each variable where it is bound.
// Forms that have no counterpart in the source start with %.
func Print(p *Program, opts PrintOptions) string {
	var out strings.Builder
	for _, d := range p.DataTypes {
		if opts.Keep == nil || !d.Pos.IsBundled() {
			out.WriteString(dataDeclaration(d) + "\n")
		}
	}
	for _, s := range p.States {
		if opts.Keep == nil || !s.Pos.IsBundled() {
			fmt.Fprintf(&out, "!%s :: %s\n", s.Name, typeText(s.Type))
		}
	}
	for _, f := range p.Funcs {
		if opts.Keep != nil && !opts.Keep(f.Name) {
			continue
		}
		if out.Len() > 0 {
			out.WriteByte('\n')
		}
		(&printer{&out, opts, f, Names(f), map[*Label]string{}}).function()
	}
	return out.String()
}

func dataDeclaration(d *types.DataType) string {
	words := []string{"data", d.Name}
	for _, param := range d.Params {
		words = append(words, param.Name)
	}
	separator := "="
	for _, c := range d.Constructors {
		words = append(words, separator, c.Name)
		separator = "|"
		for _, field := range c.Fields {
			text := typeText(field)
			if len(field.Parts()) > 0 {
				text = "(" + text + ")"
			}
			words = append(words, text)
		}
	}
	return strings.Join(words, " ")
}

func typeText(t types.Type) string {
	if t == nil {
		return "?"
	}
	return types.Erased(t)
}

// printer writes one function.
type printer struct {
	out    *strings.Builder
	opts   PrintOptions
	f      *Func
	names  map[*Var]string
	labels map[*Label]string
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
	p.line(0, f.Name+" :: "+typeText(f.Type))
	head := f.Name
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
	access := [...]string{types.ReadOnly: "ro", types.ReadWrite: "rw", types.WriteOnly: "wo", types.Private: "private"}
	text := "implicit " + access[s.Access] + " " + s.State.Name
	if name := p.name(s.Var); name != s.State.Name {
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
	switch n := n.(type) {
	case *Let:
		text := p.name(n.Var) + " = " + p.op(n)
		p.line(depth, fmt.Sprintf("%-*s :: %s", max(0, typeColumn-depth*len(indentation)), text, typeText(n.Var.Type)))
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
			p.line(depth, alt.pattern()+" ->")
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

func (a *Alt) pattern() string {
	if a.Con != nil {
		return a.Con.Name
	}
	return strconv.FormatInt(a.Int, 10)
}

func (p *printer) name(v *Var) string {
	if name, ok := p.names[v]; ok {
		return name
	}
	return v.Name // Only a mark mentions it.
}

func (p *printer) label(l *Label) string {
	if p.labels[l] == "" {
		p.labels[l] = "L" + strconv.Itoa(len(p.labels)+1)
	}
	return p.labels[l]
}

// binders and operands put a space before each variable.
func (p *printer) binders(vars []*Var) string {
	return spaced(vars, func(v *Var) string { return "(" + p.name(v) + " :: " + typeText(v.Type) + ")" })
}

func (p *printer) operands(vars []*Var) string { return spaced(vars, p.name) }

func spaced[T any](items []T, text func(T) string) string {
	var b strings.Builder
	for _, item := range items {
		b.WriteString(" " + text(item))
	}
	return b.String()
}
