package format

import (
	"pawns/ir/surface"
	"pawns/passes/internal/notation/format/doc"
)

type located interface{ At() *surface.Span }

func start(node located) int { return node.At().Pos.Offset }

func (p *printer) parenthesised(node located, print func() doc.Doc) doc.Doc {
	p.brackets++
	defer func() { p.brackets-- }()
	return doc.Concat(doc.Text("("), doc.Align(print()), p.sign(node.At().End, ")"))
}

// applied prints a head and its arguments: on one line, or each on its own.
func applied[T located](p *printer, head doc.Doc, args []T, print func(T) doc.Doc) doc.Doc {
	var parts []doc.Doc
	for _, arg := range args {
		parts = append(parts, p.gap(doc.Line(" "), start(arg)), print(arg))
	}
	return doc.Group(head, doc.Nest(parts...))
}

// bracketed prints items on one line, or below each other with the commas in front.
// With fill, a line takes as many as fit.
func bracketed[T located](p *printer, brackets string, whole located, items []T, fill bool, print func(T) doc.Doc) doc.Doc {
	if len(items) == 0 {
		return doc.Text(brackets)
	}
	p.brackets++
	defer func() { p.brackets-- }()
	parts := []doc.Doc{doc.Text(brackets[:1])}
	if p.hasCommentBefore(start(items[0])) && !p.leads(p.pending[0]) {
		parts = append(parts, p.gap(doc.Line(""), start(items[0])), doc.IfBroken("  ", ""))
	} else {
		parts = append(parts, doc.IfBroken(" ", ""))
	}
	for i, item := range items {
		var separator doc.Doc
		if i > 0 {
			separator = doc.Concat(p.gap(doc.Line(""), start(item)), doc.Text(", "))
		}
		if fill {
			separator = doc.Group(separator)
		}
		parts = append(parts, separator, doc.Align(print(item)))
	}
	return doc.Align(doc.Group(append(parts, p.firstGap(doc.Line(""), whole.At().End-1), doc.Text(brackets[1:]))...))
}

// filled prints items with commas after them, as many on a line as fit.
func filled[T located](p *printer, items []T, print func(T) string) doc.Doc {
	var parts []doc.Doc
	for i, item := range items {
		if i > 0 {
			parts = append(parts, doc.Text(","), doc.Group(p.gap(doc.Line(" "), start(item))))
		}
		parts = append(parts, p.leaf(item, print(item)))
	}
	return doc.Concat(parts...)
}

// leaf prints the one word that stands for a node.
func (p *printer) leaf(node located, word string) doc.Doc {
	return p.led(node.At(), func() doc.Doc { return doc.Text(word) })
}

func pointers[T any](items []T) []*T {
	all := make([]*T, len(items))
	for i := range items {
		all[i] = &items[i]
	}
	return all
}
