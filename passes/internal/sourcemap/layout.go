package sourcemap

import (
	"cmp"
	"slices"
	"strings"

	"pawns/ir/source"
	"pawns/ir/surface"
)

// keepLayout adds to insertions the spaces that keep lines under what they line up with:
//
//	case f a of Nil -> 0    =>    case f !a of Nil -> 0
//	            _ -> 1                         _ -> 1
func (s *Statement) keepLayout(edits []source.Edit) []source.Edit {
	slices.SortStableFunc(edits, byOffset)
	if edits == nil || !s.isPaper() {
		return edits
	}
	file := s.body.Pos.File
	groups := alignedGroups(s.body, edits[0].Pos)
	end := 0
	for _, g := range groups {
		end = max(end, g.End)
	}
	for offset := edits[0].Pos.Offset; offset < end; offset++ {
		if file.Text[offset] != '\n' {
			continue
		}
		rest := strings.TrimLeft(file.Text[offset+1:], " \t")
		first := len(file.Text) - len(rest)
		if first >= end || rest[0] == '\n' {
			continue
		}
		for _, g := range slices.Backward(groups) {
			if g.Pos.Offset < offset && first < g.End {
				if n := shift(g.Pos, edits); n > 0 {
					edits = slices.Insert(edits, 0, source.Edit{Pos: file.At(first), Text: strings.Repeat(" ", n)})
					slices.SortStableFunc(edits, byOffset)
				}
				break
			}
		}
	}
	return edits
}

func byOffset(a, b source.Edit) int { return cmp.Compare(a.Pos.Offset, b.Pos.Offset) }

// alignedGroups returns, outermost first, the parts that start after pos and whose
// later lines are placed by the column of their first token.
func alignedGroups(body *surface.Block, pos source.Pos) (groups []surface.Span) {
	add := func(span surface.Span) {
		if span.Pos.Offset > pos.Offset {
			groups = append(groups, span)
		}
	}
	surface.Walk(body, func(e surface.Expr) bool {
		switch n := e.(type) {
		case *surface.Block:
			add(n.Span)
		case *surface.Case:
			add(surface.Span{Pos: n.Alts[0].Pattern.Pos, End: n.End})
		case *surface.If:
			add(n.Span)
		}
		return e.At().End > pos.Offset
	})
	return groups
}

// shift returns how many columns sorted insertions move the token at pos. A mark or
// bracket put just before it takes its place, and does not count.
func shift(pos source.Pos, edits []source.Edit) int {
	text := pos.File.Text
	from := strings.LastIndexByte(text[:pos.Offset], '\n') + 1
	line := ""
	for _, edit := range edits {
		if at := edit.Pos.Offset; from <= at && (at < pos.Offset || at == pos.Offset && strings.TrimSpace(edit.Text) == "") {
			line, from = line+text[from:at]+edit.Text, at
		}
	}
	line += text[from:pos.Offset]
	column := 1
	for _, r := range line {
		column = source.NextColumn(column, r)
	}
	return column - pos.Column()
}
