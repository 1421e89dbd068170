package emit

import (
	"fmt"
	"strings"

	"pawns/ir/source"
)

// lineWidth is how long a line may grow by taking in further statements.
const lineWidth = 100

// line is a statement, or part of one, and the source that it stands for.
type line struct {
	depth int
	text  string     // "" for a label that nothing needed
	pos   source.Pos // the zero Pos for punctuation
}

// listing is C text, with the source line that a C compiler will take the next to be.
type listing struct {
	strings.Builder
	file *source.File
	next int
	// strict keeps lines with no place from counting on, perhaps into the text of another function.
	strict bool
}

// print adds lines. Statements from one line of the source share one where they
// fit, which saves a #line for each.
func (l *listing) print(lines []line) {
	l.next = 0 // other text may have come between
	if l.strict {
		placeAll(lines)
	}
	for len(lines) > 0 {
		first := lines[0]
		text := strings.Repeat("    ", first.depth) + first.text
		for lines = lines[1:]; len(lines) > 0 && continues(first, text, lines[0]); lines = lines[1:] {
			text += " " + lines[0].text
		}
		if first.text != "" {
			l.moveTo(first.pos)
			l.WriteString(text + "\n")
			l.next++
		}
	}
}

// placeAll gives each line of a function that has no place that of the line above. The last
// brace, where a C compiler puts the code that returns, gets that of the heading.
func placeAll(lines []line) {
	lines[len(lines)-1].pos = lines[0].pos
	for i := 1; i < len(lines); i++ {
		if !lines[i].pos.IsValid() {
			lines[i].pos = lines[i-1].pos
		}
	}
}

func continues(first line, text string, next line) bool {
	return first.pos.IsValid() && first.pos.File == next.pos.File && first.pos.Line() == next.pos.Line() &&
		first.depth == next.depth && strings.HasSuffix(text, ";") && strings.HasSuffix(next.text, ";") &&
		len(text)+len(next.text) < lineWidth
}

func (l *listing) moveTo(pos source.Pos) {
	switch {
	case !pos.IsValid():
		return
	case pos.File != l.file:
		fmt.Fprintf(l, "#line %d %s\n", pos.Line(), Quote(pos.File.Name))
	case pos.Line() != l.next:
		fmt.Fprintf(l, "#line %d\n", pos.Line())
	}
	l.file, l.next = pos.File, pos.Line()
}
