package report

import (
	"fmt"
	"strings"
	"unicode"

	"pawns/ir/source"
)

// Text returns a diagnostic as people read it: its first line, the source line
// with a caret, the notes, and the help.
func Text(d *source.Diagnostic) string {
	text := d.String() + "\n" + excerpt(d.Pos)
	for _, note := range d.Notes {
		if note.Pos.IsValid() {
			text += fmt.Sprintf("  note: %s: %s\n%s", note.Pos, note.Text, excerpt(note.Pos))
		} else {
			text += "  note: " + note.Text + "\n"
		}
	}
	if d.Help != "" {
		text += "  help: " + strings.ReplaceAll(d.Help, "\n", "\n        ") + "\n"
	}
	return text
}

// reach is how many columns of a long line are shown on each side of the caret.
const reach = 100

func excerpt(pos source.Pos) string {
	if !pos.IsValid() {
		return ""
	}
	line, caret := columns(pos.File.LineText(pos.Line())), pos.Column()-1
	if len(line) > caret+reach {
		line = append(line[:caret+reach], []rune("...")...)
	}
	if caret > reach {
		line, caret = append([]rune("..."), line[caret-reach:]...), reach+len("...")
	}
	number := fmt.Sprintf("%5d", pos.Line())
	return fmt.Sprintf("%s | %s\n%*s | %*s^\n", number, string(line), len(number), "", caret, "")
}

// columns returns one character for each column of a line, and none that a terminal would act on.
func columns(line string) []rune {
	var shown []rune
	for _, r := range line {
		switch {
		case r == '\t':
			shown = append(shown, []rune(strings.Repeat(" ", source.TabWidth-len(shown)%source.TabWidth))...)
		case unicode.IsControl(r):
			shown = append(shown, unicode.ReplacementChar)
		default:
			shown = append(shown, r)
		}
	}
	return shown
}
