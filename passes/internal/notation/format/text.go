package format

// What the tree leaves out is read from the text: comments, blank lines and spellings.

import (
	"fmt"
	"sort"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/notation/paper"
	"pawns/passes/internal/notation/parsing"
)

// text is a file cut into tokens and comments.
type text struct {
	file     *source.File
	tokens   []parsing.Extent
	comments []comment
}

type comment struct {
	parsing.Extent
	words string // in the paper notation, with its delimiters
}

func paperText(file *source.File) *text {
	tokens, extents := paper.Extents(file.Text)
	t := &text{file: file, tokens: tokens}
	for _, e := range extents {
		t.comments = append(t.comments, comment{e, strings.TrimRight(file.Text[e.Start:e.End], " \t\r")})
	}
	return t
}

// isShort reports whether code can follow c on the line where it starts.
func (c comment) isShort() bool {
	return strings.HasPrefix(c.words, "{-") && !strings.Contains(c.words, "\n")
}

func (t *text) isClassic() bool { return t.file.Notation == source.Classic }

func (t *text) spelling(s *surface.Span) string { return t.file.Text[s.Pos.Offset:s.End] }

// tokenFrom returns the index of the first token that starts at an offset or later.
func (t *text) tokenFrom(offset int) int {
	return sort.Search(len(t.tokens), func(i int) bool { return t.tokens[i].Start >= offset })
}

// word returns the text of a token, or "" if there is no such token.
func (t *text) word(index int) string {
	if index < 0 || index >= len(t.tokens) {
		return ""
	}
	return t.file.Text[t.tokens[index].Start:t.tokens[index].End]
}

// opening returns the index of the first token of what starts at an offset, with
// the brackets and words before it that leave no trace in the tree.
func (t *text) opening(offset int) int {
	i := t.tokenFrom(offset)
	for t.opens(i - 1) {
		i--
	}
	return i
}

func (t *text) opens(index int) bool {
	w := t.word(index)
	return w == "(" || t.isClassic() && (w == "{" || w == "case" || w == "return")
}

// inside returns where the first token from an offset on stands that is no such bracket or word.
func (t *text) inside(offset int) int {
	i := t.tokenFrom(offset)
	for t.opens(i) && t.word(i+1) != ")" && i+1 < len(t.tokens) {
		i++
		offset = t.tokens[i].Start
	}
	return offset
}

// introducer returns where the keyword or sign stands that leads to what starts at an offset.
func (t *text) introducer(offset int) int {
	if i := t.opening(offset); i > 0 {
		return t.tokens[i-1].Start
	}
	return 0
}

func (t *text) isParenthesised(s *surface.Span) bool {
	return t.word(t.tokenFrom(s.Pos.Offset)-1) == "(" && t.word(t.tokenFrom(s.End)) == ")"
}

func (t *text) onOneLine(start, end int) bool { return !strings.Contains(t.file.Text[start:end], "\n") }

// trails reports whether code stands before c on its line.
func (t *text) trails(c comment) bool {
	i := t.tokenFrom(c.Start) - 1
	return i >= 0 && t.onOneLine(t.tokens[i].End, c.Start)
}

// leads reports whether c is short, and code stands after it on its line.
func (t *text) leads(c comment) bool {
	i := t.tokenFrom(c.End)
	return c.isShort() && i < len(t.tokens) && t.onOneLine(c.End, t.tokens[i].Start)
}

// continues reports whether c stands right below the comment above, in its column.
func (t *text) continues(above, c comment) bool {
	a, b := t.file.At(above.Start), t.file.At(c.Start)
	return b.Line() == a.Line()+1 && !strings.HasPrefix(c.words, "{-") && !t.trails(c) && a.Column() == b.Column()
}

func (t *text) hasBlankLineBefore(offset int) bool {
	before := t.file.Text[:offset]
	return strings.Count(before[len(strings.TrimRight(before, " \t\r\n\f\v")):], "\n") > 1
}

// follows reports whether nothing but punctuation stands between an offset and c.
func (t *text) follows(offset int, c comment) bool {
	for i := t.tokenFrom(offset); i < len(t.tokens) && t.tokens[i].Start < c.Start; i++ {
		if !strings.Contains(";).}", t.word(i)) {
			return false
		}
	}
	return true
}

// integer spells a number as it is written, or as near to that as the paper notation allows.
func (t *text) integer(at *surface.Span, value int64) string {
	written, sign := t.word(t.tokenFrom(at.End)-1), ""
	if value < 0 {
		sign = "-"
	}
	isHex := strings.HasPrefix(written, "0x") && !strings.Contains(written, "_")
	switch {
	case !t.isClassic() || isHex:
		return sign + written
	case strings.HasPrefix(written, "0'") && value >= 0 && value < utf8.RuneSelf:
		return "'" + escaped(string(rune(value)), '\'', false) + "'"
	}
	return strconv.FormatInt(value, 10)
}

// quoted spells the string that starts at an offset. C code keeps its lines.
func (t *text) quoted(offset int, value string, isCode bool) string {
	if !t.isClassic() {
		return t.word(t.tokenFrom(offset))
	}
	return `"` + escaped(value, '"', isCode) + `"`
}

func escaped(value string, quote rune, isCode bool) string {
	const controls, letters = "\a\b\f\n\r\t\v", "abfnrtv"
	var b strings.Builder
	for len(value) > 0 {
		r, size := utf8.DecodeRuneInString(value)
		switch control := strings.IndexRune(controls, r); {
		case r == quote || r == '\\':
			b.WriteString(`\` + string(r))
		case isCode && (r == '\n' || r == '\t'), unicode.IsGraphic(r) && r != utf8.RuneError:
			b.WriteRune(r)
		case control >= 0:
			b.WriteString(`\` + letters[control:control+1])
		default:
			for _, octet := range []byte(value[:size]) {
				fmt.Fprintf(&b, `\%03o`, octet)
			}
		}
		value = value[size:]
	}
	return b.String()
}
