package format

import (
	"cmp"
	"slices"
	"strings"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/notation/classic"
	"pawns/passes/internal/notation/parsing"
)

// Classic is Paper for a module that was read from the classic notation, and whose names are
// respelt. What that notation ignores becomes comments, as do the declarations at idle.
func Classic(m *surface.Module, idle []surface.Span) (string, error) {
	file := m.File
	tokens, comments, code := classic.Extents(file)
	ignored := []parsing.Extent{{End: code.Start}, {Start: code.End, End: len(file.Text)}}
	t := &text{file: file, tokens: tokens}
	for _, span := range idle {
		end := tokens[t.tokenFrom(span.End)].End // of the full stop
		if rest, _, _ := strings.Cut(file.Text[end:], "\n"); strings.HasPrefix(strings.TrimSpace(rest), "%") {
			end += len(rest)
		}
		ignored = append(ignored, parsing.Extent{Start: span.Pos.Offset, End: end})
	}
	for _, e := range ignored {
		isWithin := func(part parsing.Extent) bool { return e.Start <= part.Start && part.Start < e.End }
		t.tokens, comments = slices.DeleteFunc(slices.Clone(t.tokens), isWithin), slices.DeleteFunc(comments, isWithin)
		t.comments = append(t.comments, commentedOut(file, e)...)
	}
	for _, e := range comments {
		t.comments = append(t.comments, comment{e, respelt(file.Text[e.Start:e.End])})
	}
	slices.SortFunc(t.comments, func(a, b comment) int { return cmp.Compare(a.Start, b.Start) })
	return settle(m, t)
}

// commentedOut makes a comment of each line.
func commentedOut(file *source.File, e parsing.Extent) (comments []comment) {
	at := e.Start
	for line := range strings.Lines(file.Text[e.Start:e.End]) {
		words := strings.TrimRight(line, " \t\n")
		c := comment{parsing.Extent{Start: at, End: at + len(words)}, "-- " + words}
		if strings.HasPrefix(words, "%") {
			c.words = respelt(words)
		} else if at == 0 && strings.HasPrefix(words, "#!") {
			c.words = words
		}
		if at += len(line); words != "" {
			comments = append(comments, c)
		}
	}
	return comments
}

// respelt gives a comment the delimiters of the paper notation.
func respelt(comment string) string {
	if inner, isBlock := strings.CutPrefix(comment, "/*"); isBlock {
		inner = strings.TrimSuffix(inner, "*/")
		if strings.HasSuffix(inner, "{") {
			inner += " "
		}
		return "{-" + strings.ReplaceAll(strings.ReplaceAll(inner, "{-", "{ -"), "-}", "- }") + "-}"
	}
	words := strings.TrimLeft(comment, "%")
	dashes := strings.Repeat("-", max(2, len(comment)-len(words)))
	if words = strings.TrimRight(words, " \t"); words != "" && words[0] != ' ' && words[0] != '\t' {
		words = " " + words
	}
	return dashes + words
}
