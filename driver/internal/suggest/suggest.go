// Package suggest words the hint for a mistyped name on the command line.
package suggest

import (
	"slices"

	"pawns/ir/source"
)

// Hint returns "; did you mean NAME?" for the nearest of names, or "" if none is near.
func Hint(typed string, names []string) string {
	if near := source.Nearest(typed, slices.Values(names)); near != "" {
		return "; did you mean " + near + "?"
	}
	return ""
}
