package surface

import (
	"fmt"
	"slices"
	"strings"

	"pawns/ir/internal/typetext"
	"pawns/ir/types"
)

// Print returns the program in the paper notation, with the functions that keep
// accepts and the other declarations that are not from a bundled file. After
// typecheck it shows the type of each variable where that is bound. Marks that
// have moved to their statement follow it, those that stood inside it in braces.
func Print(p *Program, keep func(*Func) bool) string {
	var w printer
	for _, m := range p.Modules {
		bundled := m.File != nil && m.File.Bundled
		if !bundled {
			w.header(m)
		}
		signatures := map[string][]TypeExpr{}
		for _, s := range m.Signatures {
			signatures[s.Name.Text] = append(signatures[s.Name.Text], s.Type)
		}
		for _, d := range m.Decls() {
			if f, ok := d.(*Func); ok && keep(f) {
				w.paragraph()
				w.function(f, append(signatures[f.Name.Text], f.Signature))
			} else if file := d.At().Pos.File; file == nil || !file.Bundled {
				w.declaration(d)
			}
		}
	}
	if w.Len() > 0 {
		w.text("\n")
	}
	return w.String()
}

type printer struct {
	strings.Builder
	indent int
}

// maxIndent keeps the text of a deeply nested program linear in its size.
const maxIndent = 40

func (w *printer) text(parts ...string) {
	for _, part := range parts {
		w.WriteString(part)
	}
}

func (w *printer) newline() { w.text("\n", strings.Repeat("    ", min(w.indent, maxIndent))) }

func (w *printer) paragraph() {
	if w.Len() > 0 {
		w.text("\n\n")
	}
}

// separated prints items with a separator between.
func separated[T any](w *printer, items []T, separator string, print func(T)) {
	for i, item := range items {
		if i > 0 {
			w.text(separator)
		}
		print(item)
	}
}

// parenthesise prints an opening bracket if needed, and returns what closes it.
func (w *printer) parenthesise(needed bool) (closer string) {
	if !needed {
		return ""
	}
	w.text("(")
	return ")"
}

func (w *printer) header(m *Module) {
	for _, i := range m.Imports {
		w.paragraph()
		w.text("import ", i.Module.Text)
		if i.Names != nil {
			w.text(" (")
			separated(w, i.Names, ", ", func(n Name) { w.text(n.Text) })
			w.text(")")
		}
	}
	if len(m.Exports) > 0 {
		w.paragraph()
		w.text("export ")
		separated(w, m.Exports, ", ", func(e *Export) {
			if w.text(e.Name.Text); e.Open {
				w.text("(..)")
			}
		})
	}
	function := func(n Name) string {
		if n.IsOperator() {
			return "(" + n.Text + ")"
		}
		return n.Text
	}
	rename := func(r Rename) { w.text("\n    ", function(r.New), " = ", function(r.Old)) }
	for _, r := range m.Renamings {
		w.paragraph()
		w.text("renaming")
		if separated(w, r.Copies, "", rename); r.With != nil {
			w.text("\n    with")
			separated(w, r.With, "", rename)
		}
	}
}

func (w *printer) declaration(d Decl) {
	head := func(keyword string, params []Name) {
		w.paragraph()
		w.text(keyword, d.Declares().Text)
		separated(w, params, "", func(p Name) { w.text(" ", p.Text) })
	}
	switch d := d.(type) {
	case *DataDecl:
		head("data ", d.Params)
		w.text(" = ")
		separated(w, d.Constructors, " | ", func(c *ConstructorDecl) { w.typ(&TypeApp{Name: c.Name.Text, Args: c.Fields}, typetext.Alone) })
	case *AliasDecl:
		head("type ", d.Params)
		w.text(" = ")
		w.typ(d.Type, typetext.Alone)
	case *SpecDecl:
		head("du_spec ", nil)
		w.text(" = ")
		w.spec(d.Spec, loosest)
	case *StateDecl:
		head("!", nil)
		w.narrowing(d.Spec)
		w.text(" :: ")
		w.typ(d.Type, typetext.Operand)
	}
}

func (w *printer) function(f *Func, signatures []TypeExpr) {
	for _, t := range signatures {
		if t != nil {
			w.text(f.Name.Text, " :: ")
			w.typ(t, typetext.Alone)
			w.newline()
		}
	}
	if f.Signature == nil && f.Type != nil {
		w.text(f.Name.Text, " :: ", types.Erased(f.Type), "\n")
	}
	w.text(f.Name.Text)
	separated(w, f.Params, "", func(p *Param) { w.text(" "); w.param(p) })
	w.text(" =")
	switch {
	case f.Body != nil:
		w.body(f.Body)
	case f.Foreign == nil:
		w.text(" {- has an error -}")
	case f.Foreign.Extern:
		w.text(" extern")
	default:
		w.text(" as_C ", quote(f.Foreign.Code))
	}
}

func (w *printer) param(p *Param) {
	if p.Marked {
		w.text("!")
	}
	w.text(p.Name.Text)
	w.narrowing(p.Spec)
}

func (w *printer) typ(t TypeExpr, place typetext.Place) { w.text(typetext.Text(t, place, w.shape)) }

func (w *printer) shape(t TypeExpr) (shape typetext.Shape[TypeExpr]) {
	switch t := t.(type) {
	case *TypeVar:
		shape.Name = t.Name
	case *TypeApp:
		shape.Name, shape.Parts = t.Name, t.Args
	case *TypeArrow:
		shape.Parts = append(slices.Clone(t.Params), t.Result)
		shape.Clauses = func() string {
			below := printer{indent: w.indent + 1}
			below.clauses(t)
			return below.String()
		}
	}
	return shape
}

func (w *printer) clauses(t *TypeArrow) {
	if t.Implicit != nil {
		w.newline()
		w.text("implicit ")
		separated(w, t.Implicit, ", ", func(i *Implicit) { w.text(i.Access, " ", i.State.Text) })
	}
	s := t.Sharing
	if s == nil {
		return
	}
	w.newline()
	w.text("sharing _ ")
	separated(w, s.Params, " ", w.param)
	w.text(" = ", s.Result.Text)
	w.condition("pre", s.Pre)
	w.condition("post", s.Post)
	if s.Inferred {
		w.newline()
		w.text("post inferred")
	}
}

func (w *printer) condition(keyword string, b *Block) {
	if b != nil {
		w.newline()
		w.text(keyword)
		w.body(b)
	}
}

func (w *printer) narrowing(s *Spec) {
	if s != nil {
		w.text("^")
		w.spec(s, atom)
	}
}

func (w *printer) spec(s *Spec, context precedence) {
	defer w.text(w.parenthesise(s.Type != nil || context == atom && len(s.Args) > 0 || context > loosest && s.Kind == EitherSpec))
	switch s.Kind {
	case UpdatedSpec:
		if w.text("!"); s.Type != nil {
			w.text(" :: ")
			w.typ(s.Type, typetext.Operand)
		}
	case KeptSpec:
		w.text("?")
	case AnywhereSpec:
		w.text("...")
		w.spec(s.Args[0], operand)
	case EitherSpec:
		separated(w, s.Args, " / ", func(arg *Spec) { w.spec(arg, operand) })
	default:
		w.text(s.Name)
		separated(w, s.Args, "", func(arg *Spec) { w.text(" "); w.spec(arg, atom) })
	}
}

// quote writes a string literal, with octal escapes for control characters.
func quote(s string) string {
	var b strings.Builder
	for _, c := range []byte(s) {
		switch i := strings.IndexByte("\"\\\n\t", c); {
		case i >= 0:
			b.WriteString(`\` + `"\nt`[i:i+1])
		case c < ' ' || c == 0x7f:
			fmt.Fprintf(&b, `\%03o`, c)
		default:
			b.WriteByte(c)
		}
	}
	return `"` + b.String() + `"`
}
