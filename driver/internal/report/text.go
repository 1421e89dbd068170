package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"pawns/ir/source"
)

// style is the parameters of a terminal's escape sequence for colour.
type style string

const (
	bold   style = "1"
	red    style = "1;31"
	green  style = "1;32"
	yellow style = "1;33"
	blue   style = "1;34"
)

// page is the text of one diagnostic while it is written.
type page struct {
	strings.Builder
	colour bool
	margin int // the width of line numbers
}

// Text returns a diagnostic as people read it: its first line, the source lines that
// it speaks of, each once and with its notes, the help, and the lines as repaired.
func Text(d *source.Diagnostic, colour bool) string {
	p := &page{colour: colour}
	tone := red
	if d.Code.IsWarning() {
		tone = yellow
	}
	fmt.Fprintf(p, "%s %s %s\n", p.paint(bold, Printable(d.Pos.String())+":"), p.paint(tone, fmt.Sprintf("%s[%s]:", severity(d), d.Code)), p.paint(bold, Printable(d.Message)))
	labels := labelsOf(d, tone)
	for _, l := range labels {
		p.margin = max(p.margin, len(strconv.Itoa(l.pos.Line()))+1)
	}
	for _, edit := range d.Edits {
		p.margin = max(p.margin, len(strconv.Itoa(edit.Pos.Line()))+1)
	}
	p.excerpts(labels, d.Pos.File)
	for _, note := range d.Notes {
		if !note.Pos.IsValid() {
			p.remark("note", note.Text)
		}
	}
	if d.Help != "" {
		p.remark("help", d.Help)
	}
	p.repaired(d.Edits)
	return p.String()
}

func severity(d *source.Diagnostic) string {
	if d.Code.IsWarning() {
		return "warning"
	}
	return "error"
}

// labelsOf returns what to underline: in the diagnostic's own file first, and in source order.
func labelsOf(d *source.Diagnostic, tone style) (labels []label) {
	if d.Pos.IsValid() {
		labels = append(labels, label{pos: d.Pos, end: d.End, stroke: "^", tone: tone})
	}
	for _, note := range d.Notes {
		switch {
		case !note.Pos.IsValid():
		case note.Pos == d.Pos && labels[0].text == "":
			labels[0].text = note.Text
		default:
			labels = append(labels, label{pos: note.Pos, stroke: "-", tone: blue, text: note.Text})
		}
	}
	file := func(l label) string {
		if l.pos.File == d.Pos.File {
			return ""
		}
		return l.pos.File.Name
	}
	slices.SortStableFunc(labels, func(a, b label) int {
		return cmp.Or(cmp.Compare(file(a), file(b)), cmp.Compare(a.pos.Offset, b.pos.Offset))
	})
	return labels
}

func (p *page) paint(tone style, text string) string {
	if !p.colour || text == "" {
		return text
	}
	return "\x1b[" + string(tone) + "m" + text + "\x1b[0m"
}

// row writes a line with a margin, such as ` 12 | text`.
func (p *page) row(number, rule, text string) {
	p.WriteString(strings.TrimRight(p.paint(blue, fmt.Sprintf("%*s %s", p.margin, number, rule))+" "+text, " ") + "\n")
}

func (p *page) remark(kind, text string) {
	indent := strings.Repeat(" ", p.margin+len(" = "+kind+": "))
	lines := strings.Split(text, "\n")
	for i := range lines {
		lines[i] = Printable(lines[i])
	}
	p.row("", "=", p.paint(bold, kind+":")+" "+strings.Join(lines, "\n"+indent))
}

// maxRepaired is how many edited lines are worth showing.
const maxRepaired = 4

// repaired shows the lines that edits change, as they would be.
func (p *page) repaired(edits []source.Edit) {
	var lines []int
	for _, edit := range edits {
		if strings.Contains(edit.Text+edit.Pos.File.Text[edit.Pos.Offset:][:edit.Length], "\n") {
			return
		}
		lines = append(lines, edit.Pos.Line())
	}
	slices.Sort(lines)
	if lines = slices.Compact(lines); len(lines) == 0 || len(lines) > maxRepaired {
		return
	}
	for _, line := range lines {
		if text := cells(editedLine(edits, line)); len(text) <= 2*reach {
			p.row(strconv.Itoa(line), "+", p.paint(green, strings.Join(text, "")))
		}
	}
}

// editedLine returns a line with those of the edits that are on it.
func editedLine(edits []source.Edit, line int) string {
	file := edits[0].Pos.File
	alone := &source.File{Text: file.LineText(line)}
	var here []source.Edit
	for _, edit := range edits {
		if edit.Pos.Line() == line {
			start := strings.LastIndexByte(file.Text[:edit.Pos.Offset], '\n') + 1
			edit.Pos = alone.At(min(edit.Pos.Offset-start, len(alone.Text)))
			edit.Length = min(edit.Length, len(alone.Text)-edit.Pos.Offset)
			here = append(here, edit)
		}
	}
	return alone.Edited(here).Text
}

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
