package report

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"

	"pawns/ir/source"
)

// cells returns what a terminal shows in each column of a line: "" for the second
// half of a wide character, and U+FFFD for what it would hide or act on.
func cells(line string) (shown []string) {
	for state := -1; line != ""; {
		var cluster string
		var width int
		cluster, line, width, state = uniseg.FirstGraphemeClusterInString(line, state)
		switch {
		case cluster == "\t":
			shown = append(shown, slices.Repeat([]string{" "}, source.TabWidth-len(shown)%source.TabWidth)...)
		case cluster == "\f":
		case width == 0 || !utf8.ValidString(cluster) || strings.ContainsFunc(cluster, steersTerminal):
			shown = append(shown, string(unicode.ReplacementChar))
		default:
			shown = append(append(shown, cluster), make([]string, width-1)...)
		}
	}
	return shown
}

// cellOf counts the cells to the left of pos.
func cellOf(pos source.Pos) int {
	before := pos.File.Text[:pos.Offset]
	return len(cells(before[strings.LastIndexByte(before, '\n')+1:]))
}

func steersTerminal(r rune) bool {
	return unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// Printable returns text on one line, with escapes for control characters and for bytes that are not UTF-8.
func Printable(text string) string {
	var b strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if steersTerminal(r) || r == utf8.RuneError && size == 1 {
			b.WriteString(strings.Trim(strconv.Quote(text[:size]), `"`))
		} else {
			b.WriteString(text[:size])
		}
		text = text[size:]
	}
	return b.String()
}
