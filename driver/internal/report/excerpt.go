package report

import (
	"strconv"
	"strings"
	"unicode"

	"pawns/ir/source"
)

// label underlines a part of a source line, and may say something about it.
type label struct {
	pos    source.Pos
	end    int // 0 for the end of the word at pos
	stroke string
	tone   style
	text   string
}

// reach is how many columns of a long line are shown on each side of a label.
const reach = 100

// excerpts writes each line that sorted labels are on, with those labels under it.
func (p *page) excerpts(labels []label, file *source.File) {
	shownLine, shownFrom := 0, 0
	for _, l := range labels {
		line, column := l.pos.Line(), cellOf(l.pos)
		if l.pos.File != file {
			file, shownLine = l.pos.File, 0
			p.row("", ">", Printable(l.pos.String()))
		}
		text := cells(file.LineText(line))
		if line != shownLine || column < shownFrom || column >= shownFrom+2*reach {
			if shownLine > 0 && line > shownLine+1 {
				p.row("", ":", "")
			}
			if shownLine, shownFrom = line, 0; len(text) > 2*reach {
				shownFrom = max(column-reach, 0)
			}
			p.row(strconv.Itoa(line), "|", window(text, shownFrom))
		}
		width := max(min(l.width(), shownFrom+2*reach-column), 1)
		if shownFrom > 0 {
			column += len(ellipsis) - shownFrom
		}
		p.row("", "|", strings.Repeat(" ", column)+p.paint(l.tone, strings.TrimSpace(strings.Repeat(l.stroke, width)+" "+Printable(l.text))))
	}
}

const ellipsis = "..."

func window(line []string, from int) string {
	text := strings.Join(line[min(from, len(line)):min(from+2*reach, len(line))], "")
	if from < len(line) && line[from] == "" {
		text = " " + text // The window cuts a wide character in two.
	}
	if from > 0 {
		text = ellipsis + text
	}
	if len(line) > from+2*reach {
		text += ellipsis
	}
	return text
}

// width is how many columns the label covers on its first line.
func (l label) width() int {
	return cellOf(l.pos.File.At(l.pos.Offset+Underlined(l.pos, l.end))) - cellOf(l.pos)
}

// Underlined returns how many bytes to underline from pos: up to the offset end
// but on one line, or one word if end is 0.
func Underlined(pos source.Pos, end int) int {
	rest, _, _ := strings.Cut(pos.File.Text[pos.Offset:], "\n")
	length := min(end-pos.Offset, len(strings.TrimRight(rest, " \t")))
	if length <= 0 {
		word := strings.TrimLeft(rest, "*!")
		length = len(rest) - len(strings.TrimLeftFunc(word, isWordRune))
	}
	return length
}

func isWordRune(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) || r == '_' || r == '\''
}
