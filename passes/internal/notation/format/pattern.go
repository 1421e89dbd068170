package format

// Patterns and specs stay on one line.

import (
	"strings"

	"pawns/ir/surface"
	"pawns/passes/internal/notation/format/doc"
)

func join[T any](items []T, separator string, print func(T) doc.Doc) doc.Doc {
	var parts []doc.Doc
	for i, item := range items {
		if i > 0 {
			parts = append(parts, doc.Text(separator))
		}
		parts = append(parts, print(item))
	}
	return doc.Concat(parts...)
}

func parenthesisedIf(needed bool, d doc.Doc) doc.Doc {
	if needed {
		return doc.Concat(doc.Text("("), d, doc.Text(")"))
	}
	return d
}

// constructed prints a constructor and its arguments.
func constructed[T any](head doc.Doc, args []T, needed level, print func(T, level) doc.Doc) doc.Doc {
	parts := []doc.Doc{head}
	for _, arg := range args {
		parts = append(parts, doc.Text(" "), print(arg, atom))
	}
	return parenthesisedIf(len(args) > 0 && needed == atom, doc.Concat(parts...))
}

func (p *printer) pattern(n *surface.Pattern, needed level) doc.Doc {
	switch n.Kind {
	case surface.AnyPattern:
		if strings.HasPrefix(p.spelling(n.At()), "*") {
			return p.leaf(n, "*_")
		}
		return p.leaf(n, "_")
	case surface.VarPattern:
		return p.leaf(n, n.Name)
	case surface.RefPattern:
		return p.leaf(n, "*"+n.Name)
	case surface.IntPattern:
		return parenthesisedIf(n.Value < 0 && needed == atom, p.leaf(n, p.integer(n.At(), n.Value)))
	}
	whole := func(part *surface.Pattern) doc.Doc { return p.pattern(part, construction) }
	switch {
	case !n.Builtin || n.Name == "()":
		return constructed(p.leaf(n, n.Name), n.Args, needed, p.pattern)
	case n.Name == "Pair":
		return doc.Concat(p.leaf(n, "("), join(n.Args, ", ", whole), doc.Text(")"))
	case n.Name == "Nil" || n.Args[1].Span == n.Span: // All the cells of `[a, b]` have its span.
		var elements []*surface.Pattern
		for cell := n; cell.Name == "Cons"; cell = cell.Args[1] {
			elements = append(elements, cell.Args[0])
		}
		return doc.Concat(p.leaf(n, "["), join(elements, ", ", whole), doc.Text("]"))
	}
	return parenthesisedIf(needed > construction, doc.Concat(p.pattern(n.Args[0], application), doc.Text(" : "), whole(n.Args[1])))
}

// narrowing prints `^spec`, or nothing for no spec.
func (p *printer) narrowing(s *surface.Spec) doc.Doc {
	if s == nil {
		return doc.Doc{}
	}
	return doc.Concat(doc.Text("^"), p.spec(s, atom))
}

func (p *printer) spec(s *surface.Spec, needed level) doc.Doc {
	switch s.Kind {
	case surface.UpdatedSpec:
		if s.Type != nil {
			return doc.Concat(p.leaf(s, "(! :: "), doc.Align(p.plainType(s.Type)), doc.Text(")"))
		}
		return p.leaf(s, "!")
	case surface.KeptSpec:
		return p.leaf(s, "?")
	case surface.AnywhereSpec:
		return parenthesisedIf(needed == atom, doc.Concat(p.leaf(s, "..."), p.spec(s.Args[0], application)))
	case surface.EitherSpec:
		return parenthesisedIf(needed > multiplication, doc.Concat(p.spec(s.Args[0], application), doc.Text(" / "), p.spec(s.Args[1], multiplication)))
	}
	return constructed(p.leaf(s, s.Name), s.Args, needed, p.spec)
}
