package source

import (
	"cmp"
	"slices"
	"strings"
)

// Edited returns a copy of f with edits made, which must be in f and not overlap.
// Insertions at one place keep their order. To save the result, give its Text to f.Encode.
func (f *File) Edited(edits []Edit) *File {
	edits = slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b Edit) int { return cmp.Compare(a.Pos.Offset, b.Pos.Offset) })
	var text strings.Builder
	from := 0
	for _, edit := range edits {
		text.WriteString(f.Text[from:edit.Pos.Offset])
		text.WriteString(edit.Text)
		from = edit.Pos.Offset + edit.Length
	}
	text.WriteString(f.Text[from:])
	edited := indexed(f.Name, text.String())
	edited.Notation, edited.NotationGiven, edited.Bundled = f.Notation, f.NotationGiven, f.Bundled
	return edited
}
