// Package source holds source files, positions in them, and the diagnostics
// that point at those positions.
package source

import (
	"fmt"
	"slices"
	"strings"
)

// Notation is one of the two ways to write Pawns.
type Notation int

const (
	Paper   Notation = iota // the Haskell-like notation of the papers
	Classic                 // Prolog terms, as the original compiler reads them
)

// TabWidth is the distance between tab stops.
const TabWidth = 8

// File is the text of one module.
type File struct {
	Name     string // as messages show it
	Text     string // with "\n" for each line end, and no byte-order mark; offsets count its bytes
	Notation Notation
	// NotationGiven keeps the parser from recognising the notation from the text.
	NotationGiven bool
	Bundled       bool // the prelude, or another module that ships with the compiler

	lineStarts []int
	saved      savedForm
}

// NewFile makes a file of UTF-8 text, whose lines may end in LF, CRLF or CR. It drops a
// byte-order mark and a final Ctrl-Z, so the file's Text may be shorter. For bytes from
// a disk or a stream there is [Decode].
func NewFile(name, text string) *File {
	text, form := clean(text)
	f := indexed(name, text)
	f.saved = form
	return f
}

func indexed(name, text string) *File {
	f := &File{Name: name, Text: text, lineStarts: []int{0}}
	for i := range len(text) {
		if text[i] == '\n' {
			f.lineStarts = append(f.lineStarts, i+1)
		}
	}
	return f
}

// At returns the position of a byte offset.
func (f *File) At(offset int) Pos { return Pos{f, offset} }

// LineText returns a line, counted from 1, without its line end.
func (f *File) LineText(line int) string {
	text, _, _ := strings.Cut(f.Text[f.lineStarts[line-1]:], "\n")
	return text
}

// Pos is a place in a file. The zero Pos is nowhere.
type Pos struct {
	File   *File
	Offset int
}

// IsValid reports whether p is in a file.
func (p Pos) IsValid() bool { return p.File != nil }

// FileName is "" for the zero Pos.
func (p Pos) FileName() string {
	if !p.IsValid() {
		return ""
	}
	return p.File.Name
}

// Line counts from 1; it is 0 for the zero Pos.
func (p Pos) Line() int {
	if !p.IsValid() {
		return 0
	}
	line, _ := slices.BinarySearch(p.File.lineStarts, p.Offset+1)
	return line
}

// Column counts characters from 1, with a tab moving to the next tab stop.
func (p Pos) Column() int {
	if !p.IsValid() {
		return 0
	}
	column := 1
	for _, r := range p.File.Text[p.File.lineStarts[p.Line()-1]:p.Offset] {
		column = NextColumn(column, r)
	}
	return column
}

// NextColumn returns the column after the character r. A wide character takes one like
// any other, so that what layout means depends on no font or version of Unicode.
func NextColumn(column int, r rune) int {
	switch r {
	case '\t':
		return column + TabWidth - (column-1)%TabWidth
	case '\f':
		return column
	}
	return column + 1
}

// Notation returns the notation in which to speak about p.
func (p Pos) Notation() Notation {
	if !p.IsValid() {
		return Paper
	}
	return p.File.Notation
}

// String returns FILE:LINE:COLUMN.
func (p Pos) String() string {
	if !p.IsValid() {
		return "-"
	}
	return fmt.Sprintf("%s:%d:%d", p.File.Name, p.Line(), p.Column())
}

// Spell returns the wording for the notation in which to speak about p.
func (p Pos) Spell(paper, classic string) string {
	if p.Notation() == Classic {
		return classic
	}
	return paper
}

// IsBundled reports whether p is in a file that ships with the compiler.
func (p Pos) IsBundled() bool { return p.IsValid() && p.File.Bundled }

// CheckText returns an error if the file is not text at all. It points at the start,
// since the file has no lines to speak of.
func (f *File) CheckText() *Error {
	switch {
	case strings.HasPrefix(f.Text, "\xff\xfe"), strings.HasPrefix(f.Text, "\xfe\xff"):
		return &Error{f.At(0), Syntax, "this file starts as UTF-16 does, but is cut short or damaged; save it again, best as UTF-8"}
	case strings.Contains(f.Text, "\x00"):
		return &Error{f.At(0), Syntax, fmt.Sprintf("this is not a text file: it has a NUL byte on line %d", f.At(strings.IndexByte(f.Text, 0)).Line())}
	}
	return nil
}
