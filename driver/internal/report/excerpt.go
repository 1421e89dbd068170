package report

import (
	"slices"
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
		line, column := l.pos.Line(), l.pos.Column()-1
		if l.pos.File != file {
			file, shownLine = l.pos.File, 0
			p.row("", ">", l.pos.String())
		}
		text := columns(file.LineText(line))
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
		p.row("", "|", strings.Repeat(" ", column)+p.paint(l.tone, strings.TrimSpace(strings.Repeat(l.stroke, width)+" "+l.text)))
	}
}

const ellipsis = "..."

func window(line []rune, from int) string {
	text := string(line[min(from, len(line)):min(from+2*reach, len(line))])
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
	rest, _, _ := strings.Cut(l.pos.File.Text[l.pos.Offset:], "\n")
	length := min(l.end-l.pos.Offset, len(strings.TrimRight(rest, " \t\r")))
	if length <= 0 {
		word := strings.TrimLeft(rest, "*!")
		length = len(rest) - len(strings.TrimLeftFunc(word, isWordRune))
	}
	return l.pos.File.At(l.pos.Offset+length).Column() - l.pos.Column()
}

func isWordRune(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '\''
}

// columns returns one character for each column of a line, and none that a terminal would act on.
func columns(line string) []rune {
	var shown []rune
	for _, r := range line {
		switch {
		case r == '\t':
			shown = append(shown, slices.Repeat([]rune{' '}, source.TabWidth-len(shown)%source.TabWidth)...)
		case unicode.IsControl(r):
			shown = append(shown, unicode.ReplacementChar)
		default:
			shown = append(shown, r)
		}
	}
	return shown
}
