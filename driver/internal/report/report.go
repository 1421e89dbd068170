// Package report puts diagnostics in order, and spells them for people and for tools.
package report

import (
	"cmp"
	"slices"

	"pawns/ir/limits"
	"pawns/ir/source"
)

// Arrange returns the diagnostics to show: by file and position, each once, and
// without warnings about bundled files, which the user cannot mend.
func Arrange(all []*source.Diagnostic) []*source.Diagnostic {
	type identity struct {
		pos               source.Pos
		code              source.Code
		function, message string
	}
	seen := map[identity]bool{}
	var shown []*source.Diagnostic
	for _, d := range all {
		id := identity{d.Pos, d.Code, d.Function, d.Message}
		if !seen[id] && !(d.Code.IsWarning() && d.Pos.IsBundled()) {
			seen[id] = true
			shown = append(shown, d)
		}
	}
	slices.SortStableFunc(shown, func(a, b *source.Diagnostic) int {
		return cmp.Or(cmp.Compare(a.Pos.FileName(), b.Pos.FileName()), cmp.Compare(a.Pos.Offset, b.Pos.Offset))
	})
	return shown
}

// Thin keeps the first limits.Shown errors, and as many warnings, of each line of an arranged list.
// Showing one takes time in proportion to its line.
func Thin(arranged []*source.Diagnostic) (kept []*source.Diagnostic, omitted int) {
	type group struct {
		file    *source.File
		line    int
		warning bool
	}
	counts := map[group]int{}
	for _, d := range arranged {
		g := group{d.Pos.File, d.Pos.Line(), d.Code.IsWarning()}
		if counts[g]++; counts[g] <= limits.Shown {
			kept = append(kept, d)
		}
	}
	return kept, len(arranged) - len(kept)
}

// IsMissingMark reports whether the edits of d insert a `!` that a user's file lacks.
func IsMissingMark(d *source.Diagnostic) bool {
	return (d.Code == source.MissingBang || d.Code == source.MissingCallBang) && d.Edits != nil && !d.Pos.IsBundled()
}
