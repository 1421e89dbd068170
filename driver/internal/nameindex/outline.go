package nameindex

import (
	"cmp"
	"slices"

	"pawns/ir/surface"
)

// Kind tells the forms of Symbol apart.
type Kind int

const (
	Function Kind = iota
	Constant
	StateVariable
	DataType
	Constructor
	Alias // of a type or a spec
)

// Symbol is one entry in the outline of a file.
type Symbol struct {
	Name        string
	Kind        Kind
	Whole, Site surface.Span // the declaration, and the name in it
	Children    []Symbol
}

// Outline lists the declarations of the file in order.
func (x *Index) Outline() []Symbol { return x.outline }

func outline(m *surface.Module) (symbols []Symbol) {
	var signature *surface.Signature // the one just before the declaration at hand
	decls := m.Decls()
	slices.SortStableFunc(decls, func(a, b surface.Decl) int { return cmp.Compare(a.At().Pos.Offset, b.At().Pos.Offset) })
	for _, d := range decls {
		s := symbol(*d.Declares(), Alias, *d.At())
		switch d := d.(type) {
		case *surface.Signature:
			signature = d
			continue
		case *surface.DataDecl:
			s.Kind = DataType
			for _, c := range d.Constructors {
				s.Children = append(s.Children, symbol(c.Name, Constructor, c.Name.Span))
			}
		case *surface.StateDecl:
			s.Kind = StateVariable
		case *surface.Func:
			if s.Kind = Function; len(d.Params) == 0 && d.Body != nil {
				s.Kind = Constant
			}
			if signature != nil && signature.Name.Text == d.Name.Text {
				s.Whole.Pos = signature.Pos
			}
		}
		symbols, signature = append(symbols, s), nil
	}
	for _, r := range m.Renamings {
		for _, rename := range r.Copies {
			symbols = append(symbols, symbol(rename.New, Function, surface.Span{Pos: rename.New.Pos, End: rename.Old.End}))
		}
	}
	slices.SortStableFunc(symbols, func(a, b Symbol) int { return cmp.Compare(a.Site.Pos.Offset, b.Site.Pos.Offset) })
	return symbols
}

func symbol(name surface.Name, kind Kind, whole surface.Span) Symbol {
	site := wordAt(name.Pos)
	whole.End = max(whole.End, site.End)
	return Symbol{Name: cmp.Or(textOf(site), name.Text), Kind: kind, Whole: whole, Site: site}
}
