// Package suggest guesses what a programmer meant.
package suggest

import (
	"iter"
	"strings"
)

// Nearest returns the candidate that name is most likely a slip for, or "".
// The order of the candidates does not matter.
func Nearest(name string, candidates iter.Seq[string]) string {
	best, least := "", min(len(name)/3, 3)
	for c := range candidates {
		if c == name || max(len(c)-len(name), len(name)-len(c)) > least {
			continue
		}
		if d := distance(strings.ToLower(name), strings.ToLower(c)); d < least || d == least && (best == "" || c < best) {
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

// ForHaskell says what to write for a Haskell keyword that Pawns lacks.
// For any other word it returns "".
func ForHaskell(word string) string {
	switch word {
	case "let":
		return "write `x = e` as a statement, and its uses on the lines below"
	case "where":
		return "bind a value before it is used, and define a function at the top level"
	case "do":
		return "remove it: every body is a sequence of statements, and `x = e` binds a result"
	case "deriving":
		return "remove it: Pawns has no type classes"
	}
	return ""
}
