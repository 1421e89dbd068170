// Package suggest finds the name that a mistyped one was meant to be.
package suggest

import "strings"

// Hint returns "; did you mean NAME?" for the nearest of names, or "" if none is near.
func Hint(typed string, names []string) string {
	hint, best := "", len(typed)/3+2
	for _, name := range names {
		d := distance(typed, name)
		if len(typed) >= 4 && strings.Contains(name, typed) {
			d = min(d, 2)
		}
		if d < best {
			hint, best = "; did you mean "+name+"?", d
		}
	}
	return hint
}

// distance counts the insertions, deletions and substitutions that turn a into b.
func distance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
