package source

import (
	"iter"
	"strings"
	"unicode/utf8"
)

// Recase changes the case of a name's first letter, which is how the two
// notations spell one type or constructor differently.
func Recase(name string, to func(rune) rune) string {
	first, size := utf8.DecodeRuneInString(name)
	return string(to(first)) + name[size:]
}

// WithoutModule returns a name as it was written, without the module prefix
// that may have made it unique in the program.
func WithoutModule(name string) string { return name[strings.LastIndexByte(name, '.')+1:] }

// Nearest returns the candidate that name is most likely a slip for, or "".
// The order of the candidates does not matter.
func Nearest(name string, candidates iter.Seq[string]) string {
	if len(name) > 200 { // The distance is quadratic, and nobody types such a name.
		return ""
	}
	best, least := "", min((len(name)+1)/3, 3)
	for c := range candidates {
		d := least + 1
		if max(len(c)-len(name), len(name)-len(c)) <= least {
			d = distance(strings.ToLower(name), strings.ToLower(c))
		}
		if len(name) >= 5 && strings.Contains(c, name) {
			d = min(d, 2)
		}
		if c != name && (d < least || d == least && (best == "" || c < best)) {
			best, least = c, d
		}
	}
	return best
}

// distance counts the insertions, deletions, replacements and swaps of neighbours
// that turn a into b.
func distance(a, b string) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range len(b) {
			row[j+1] = min(old[j+1], row[j], old[j]) + 1
			if a[i] == b[j] {
				row[j+1] = old[j]
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
