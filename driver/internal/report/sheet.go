package report

import (
	"slices"
	"strconv"
	"strings"

	"pawns/ir/source"
)

// SheetWidth is the most columns that a row of a [Sheet] takes.
const SheetWidth = 120

// deepestNote leaves room for the notes under a line that is far indented.
const deepestNote = 24

// Tone is the colour of a part of a note.
type Tone = style

// The tones.
const (
	Plain Tone = ""
	Faint Tone = "2"
	Cyan  Tone = "36"
	Green Tone = "32"
	Amber Tone = "33"
	Pink  Tone = "35"
	Red   Tone = red
)

// Item is a part of a note that stays on one row if it can.
type Item struct {
	Text string
	Tone Tone
}

// Sheet is numbered source lines with notes under them, in the look of a diagnostic.
type Sheet struct {
	page
	indent int // of the last source line
}

// NewSheet starts a sheet whose margin fits the lines of the files.
func NewSheet(colour bool, files ...*source.File) *Sheet {
	s := &Sheet{page: page{colour: colour}}
	for _, file := range files {
		s.margin = max(s.margin, len(strconv.Itoa(LineCount(file)))+1)
	}
	return s
}

// LineCount does not count what follows the last line end, if that is nothing.
func LineCount(file *source.File) int {
	if file.Text == "" {
		return 0
	}
	return file.At(len(file.Text) - 1).Line()
}

// Heading writes text with no margin, after an empty row unless it is the first.
func (s *Sheet) Heading(text string) { s.paragraph(bold, text) }

// Footnote is a Heading that does not stand out.
func (s *Sheet) Footnote(text string) { s.paragraph(Faint, text) }

func (s *Sheet) paragraph(tone Tone, text string) {
	if s.Len() > 0 {
		s.WriteByte('\n')
	}
	for _, row := range wrap(Printable(text), SheetWidth) {
		s.WriteString(s.paint(tone, row) + "\n")
	}
}

// Gap stands for lines that are left out.
func (s *Sheet) Gap() { s.WriteByte('\n') }

// Source writes a line of a file, on several rows if it is long.
func (s *Sheet) Source(file *source.File, line int) {
	shown := cells(file.LineText(line))
	s.indent = min(deepestNote, max(0, slices.IndexFunc(shown, func(cell string) bool { return cell != " " })))
	number := strconv.Itoa(line)
	for _, row := range wrapCells(shown, s.room()) {
		s.row(number, "|", row)
		number = ""
	}
}

func (s *Sheet) room() int { return SheetWidth - s.margin - len(" | ") }

// Note writes items after a label, under the last source line.
func (s *Sheet) Note(label Item, items ...Item) {
	const labelWidth, between = 7, "  "
	lead := strings.Repeat(" ", s.indent+len(between))
	hanging := lead
	if label.Text != "" {
		hanging += strings.Repeat(" ", labelWidth)
		lead += s.tint(label) + strings.Repeat(" ", labelWidth-len(label.Text))
	}
	room, row, used := s.room()-len(hanging), lead, 0
	for _, item := range items {
		for i, piece := range wrap(Printable(item.Text), room) {
			width := len(cells(piece))
			if used > 0 && (i > 0 || used+len(between)+width > room) {
				s.row("", ":", row)
				row, used = hanging, 0
			} else if used > 0 {
				row, used = row+between, used+len(between)
			}
			row, used = row+s.tint(Item{piece, item.Tone}), used+width
		}
	}
	s.row("", ":", row)
}

func (s *Sheet) tint(item Item) string {
	if item.Tone == Plain {
		return item.Text
	}
	return s.paint(item.Tone, item.Text)
}

func wrap(text string, room int) []string { return wrapCells(cells(text), room) }

// wrapCells breaks at a space where there is one in the second half of a row, and never inside a wide character.
func wrapCells(shown []string, room int) (rows []string) {
	for len(shown) > room {
		end := room
		for end > room/2 && shown[end] != " " {
			end--
		}
		next := end + 1
		if shown[end] != " " {
			for end = room; shown[end] == ""; {
				end--
			}
			next = end
		}
		rows, shown = append(rows, strings.Join(shown[:end], "")), shown[next:]
	}
	return append(rows, strings.Join(shown, ""))
}

// Shorten cuts text after so many characters, and says so.
func Shorten(text string, longest int) string {
	for at := range text {
		if longest--; longest < 0 {
			return text[:at] + " ..."
		}
	}
	return text
}
