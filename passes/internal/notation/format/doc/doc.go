// Package doc lays text out within a width, after Wadler's "A prettier printer".
// A document says where lines may break; a group takes all its breaks or none.
package doc

import (
	"strings"
	"unicode/utf8"
)

type kind int

const (
	sequence kind = iota
	text
	prefix
	comment
	remark
	line
	nest
	align
	group
	choice
)

// Doc is text with the ways to lay it out. The zero Doc is empty.
type Doc struct {
	kind  kind
	text  string // of a line, what stands for it if it does not break
	parts []Doc
	room  int // that a choice needs for its first part

	width  int  // on one line
	lead   int  // the width before its first line
	breaks bool // it has a line
	forced bool // it has a line that must break
}

// Width returns the width of d on one line, and whether it may stand on one.
func (d Doc) Width() (width int, ok bool) { return d.width, !d.forced }

// Text is never broken, and any line ends in it stay as they are.
func Text(s string) Doc {
	first, _, _ := strings.Cut(s, "\n")
	width := utf8.RuneCountInString(first)
	return Doc{kind: text, text: s, width: width, lead: width}
}

// Prefix is a comment that leads up to code. It never starts that code's line, where it would move a column that counts.
func Prefix(s string) Doc {
	d := Text(s + " ")
	d.kind = prefix
	return d
}

// Comment is text after which nothing may stand on the line.
func Comment(s string) Doc { return Doc{kind: comment, text: s} }

// Remark ends a line. It takes no room, and lines up with those on the lines next to it.
func Remark(s string) Doc { return Doc{kind: remark, text: s} }

// Line is a line break, or flat if its group fits on one line.
func Line(flat string) Doc { return Doc{kind: line, text: flat, width: len(flat), breaks: true} }

// Break is a line break that is always taken, and so breaks every group around it.
func Break() Doc { return Doc{kind: line, breaks: true, forced: true} }

// Concat puts documents one after another.
func Concat(parts ...Doc) Doc { return holding(sequence, parts) }

// Nest indents the lines of its parts to the next step, by two columns at least.
func Nest(parts ...Doc) Doc { return holding(nest, parts) }

// Align indents the lines of its parts to the column where they start.
func Align(parts ...Doc) Doc { return holding(align, parts) }

// Group puts its parts on one line if they fit, and otherwise takes each of their own breaks.
func Group(parts ...Doc) Doc { return holding(group, parts) }

// IfRoom is first where the line has so much room left, and otherwise second.
func IfRoom(room int, first, second Doc) Doc {
	d := first
	d.kind, d.room, d.parts = choice, room, []Doc{first, second}
	return d
}

// IfBroken is broken where its group breaks, and otherwise flat.
func IfBroken(broken, flat string) Doc { return IfRoom(never, Text(flat), Text(broken)) }

const never = 1 << 30

func holding(k kind, parts []Doc) Doc {
	d := Doc{kind: k, parts: parts}
	for _, part := range parts {
		if d.width += part.width; !d.breaks {
			d.lead += part.lead
		}
		d.breaks, d.forced = d.breaks || part.breaks, d.forced || part.forced
	}
	return d
}
