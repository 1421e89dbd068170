package parsing

import (
	"sort"
	"strings"
	"unicode/utf8"

	"pawns/ir/source"
	"pawns/ir/source/typography"
	"pawns/ir/surface"
)

// Strays are the offsets, in order, of typeset characters that a lexer has read as
// the ASCII that they stand for. Each is an error, but causes no others.
type Strays []int

// Report makes one error of each character on each line, with the edits that replace it.
func (s Strays) Report(module *surface.Module, diagnostics *source.Diagnostics) {
	file, line, onLine := module.File, 0, map[rune]*source.Diagnostic{}
	for _, offset := range s {
		pos := file.At(offset)
		if pos.Line() != line {
			line = pos.Line()
			clear(onLine)
		}
		r, size := utf8.DecodeRuneInString(file.Text[offset:])
		if onLine[r] == nil {
			onLine[r] = diagnostics.Add(pos, source.Syntax, functionAt(module, offset), typography.Unexpected(file.Text[offset:]))
			onLine[r].End = offset + size
		}
		if plain, known := typography.ASCII(r); known {
			onLine[r].Edits = append(onLine[r].Edits, source.Edit{Pos: pos, Length: size, Text: plain})
		}
	}
}

func functionAt(module *surface.Module, offset int) string {
	funcs := module.Funcs
	if i := sort.Search(len(funcs), func(i int) bool { return funcs[i].End > offset }); i < len(funcs) && funcs[i].Pos.Offset <= offset {
		return funcs[i].Source
	}
	return ""
}

// Word notes the strays among the characters of a word at offset, and returns the word that was meant.
func (s *Strays) Word(word string, offset int, isStray func(rune) bool) string {
	if !strings.ContainsFunc(word, isStray) {
		return word
	}
	var meant strings.Builder
	for i, r := range word {
		plain := string(r)
		if isStray(r) {
			*s = append(*s, offset+i)
			if ascii, known := typography.ASCII(r); known {
				plain = ascii
			}
		}
		meant.WriteString(plain)
	}
	return meant.String()
}

// InvisibleLength measures the character that starts text if it is an invisible one, or else is 0.
func InvisibleLength(text string) int {
	if r, size := utf8.DecodeRuneInString(text); typography.IsInvisible(r) {
		return size
	}
	return 0
}
