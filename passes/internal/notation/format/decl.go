package format

import (
	"cmp"
	"slices"
	"strings"

	"pawns/ir/surface"
	"pawns/passes/internal/notation/format/doc"
	"pawns/passes/internal/notation/parsing"
)

// item is a declaration of any kind.
type item struct {
	start, end int
	print      func() doc.Doc
}

// layOut prints a module, with the comments of its text.
func layOut(m *surface.Module, t *text) string {
	p := &printer{text: t, pending: t.comments}
	var parts []doc.Doc
	for _, item := range p.items(m) {
		p.declEnd = item.end
		parts = append(parts, p.itemGap(doc.Break(), item.start), item.print(), doc.Nest(p.closing(2, item.end)))
	}
	last, _ := p.lines(p.pending, true)
	return strings.TrimLeft(doc.Render(doc.Concat(append(parts, last)...)), " \n")
}

func (p *printer) items(m *surface.Module) []item {
	var items []item
	add := func(node located, print func() doc.Doc) {
		items = append(items, item{start(node), node.At().End, print})
	}
	for _, d := range m.Decls() {
		add(d, func() doc.Doc { return p.declaration(d) })
	}
	for _, d := range m.Imports {
		add(d, func() doc.Doc { return p.importLine(d) })
	}
	for _, d := range m.Renamings {
		add(d, func() doc.Doc { return p.renaming(d) })
	}
	items = append(items, p.exportLines(m.Exports)...)
	slices.SortStableFunc(items, func(a, b item) int { return cmp.Compare(a.start, b.start) })
	return items
}

func (p *printer) declaration(d surface.Decl) doc.Doc {
	name := d.Declares()
	switch d := d.(type) {
	case *surface.DataDecl:
		head := p.typeHead("data ", name, d.Params)
		var parts []doc.Doc
		sign := "= "
		for _, c := range d.Constructors {
			parts = append(parts, p.gap(doc.Line(" "), start(&c.Name)), doc.Text(sign), applied(p, p.leaf(&c.Name, c.Name.Text), c.Fields, p.typeAtom))
			sign = "| "
		}
		return doc.Group(head, doc.Nest(parts...))
	case *surface.AliasDecl:
		return p.typed(p.typeHead("type ", name, d.Params), "= ", d.Type)
	case *surface.Signature:
		return p.typed(doc.Text(name.Text), ":: ", d.Type)
	case *surface.SpecDecl:
		return doc.Group(doc.Text("du_spec "+name.Text+" ="), doc.Nest(p.gap(doc.Line(" "), start(d.Spec)), p.spec(d.Spec, multiplication)))
	case *surface.StateDecl:
		return doc.Group(doc.Text("!"+name.Text), p.narrowing(heldSpec(d.Spec)), doc.Nest(p.gap(doc.Line(" "), start(d.Type)), doc.Text(":: "), p.plainType(d.Type)))
	}
	return p.definition(d.(*surface.Func))
}

// heldSpec undoes parsing.StateSpec.
func heldSpec(s *surface.Spec) *surface.Spec {
	if s == nil || !parsing.IsStateSpec(s) {
		return s
	}
	if held := s.Args[0].Args[1]; held.Kind != surface.ConstructSpec || held.Name != "Ref" {
		return held
	}
	return s
}

func (p *printer) typeHead(keyword string, name *surface.Name, params []surface.Name) doc.Doc {
	return doc.Concat(doc.Text(keyword), join(append([]*surface.Name{name}, pointers(params)...), " ", func(n *surface.Name) doc.Doc { return p.leaf(n, n.Text) }))
}

// typed prints a signature or an alias, with each clause on a line of its own.
func (p *printer) typed(head doc.Doc, sign string, t surface.TypeExpr) doc.Doc {
	return doc.Concat(doc.Group(head, doc.Nest(p.gap(doc.Line(" "), start(t)), doc.Text(sign), p.arrows(t))), doc.Nest(p.clauses(t, doc.Break())))
}

func (p *printer) definition(f *surface.Func) doc.Doc {
	end := f.Name.End
	if len(f.Params) > 0 {
		end = f.Params[len(f.Params)-1].Name.End
	}
	head := doc.Concat(doc.Text(f.Name.Text), p.params(f.Params), p.sign(end, " ="))
	if f.Foreign == nil {
		return doc.Concat(head, p.body(f.Body))
	}
	at, body := f.Foreign.Pos.Offset, "extern"
	if !f.Foreign.Extern {
		body = "as_C " + p.quoted(at-1, f.Foreign.Code, true)
	}
	return doc.Group(head, doc.Nest(p.firstGap(doc.Line(" "), at), doc.Text(body)))
}

func (p *printer) importLine(d *surface.Import) doc.Doc {
	if len(d.Names) == 0 {
		return doc.Concat(doc.Text("import "), p.leaf(&d.Module, d.Module.Text))
	}
	return doc.Concat(doc.Text("import "+d.Module.Text+" ("), doc.Align(filled(p, pointers(d.Names), func(n *surface.Name) string { return n.Text })), doc.Text(")"))
}

type exported struct {
	*surface.Name
	open bool
}

// exportLines puts the exports back on the lines that they came from.
func (p *printer) exportLines(exports []*surface.Export) (items []item) {
	var lines [][]exported
	for i, e := range exports {
		if i == 0 || p.word(p.opening(start(&e.Name))-1) != "," && e.Name.Pos != exports[i-1].Name.Pos {
			lines = append(lines, nil)
		}
		lines[len(lines)-1] = append(lines[len(lines)-1], exported{&e.Name, e.Open})
	}
	for _, names := range lines {
		items = append(items, item{p.introducer(start(names[0])), names[len(names)-1].End, func() doc.Doc {
			return doc.Concat(doc.Text("export"), doc.Nest(doc.Group(p.gap(doc.Line(" "), start(names[0]))), filled(p, names, exported.spelling)))
		}})
	}
	return items
}

func (e exported) spelling() string {
	if e.open {
		return e.Text + "(..)"
	}
	return e.Text
}

func (p *printer) renaming(d *surface.Renaming) doc.Doc {
	line := doc.Break()
	if len(d.Copies)+len(d.With) == 1 {
		line = doc.Line(" ")
	}
	function := func(n *surface.Name) doc.Doc {
		if n.IsOperator() {
			return p.leaf(n, "("+n.Text+")")
		}
		return p.leaf(n, n.Text)
	}
	var parts []doc.Doc
	for i, r := range slices.Concat(d.Copies, d.With) {
		if i == len(d.Copies) {
			parts = append(parts, p.firstGap(line, p.introducer(start(&r.New))), doc.Text("with"))
		}
		parts = append(parts, p.gap(line, start(&r.New)), function(&r.New), doc.Text(" = "), function(&r.Old))
	}
	return doc.Group(doc.Text("renaming"), doc.Nest(parts...))
}
