// Package suggest words the hint for a mistyped name on the command line.
package suggest

import (
	"slices"
	"strings"

	"pawns/ir/source"
)

// Hint returns "; did you mean NAME?" for the nearest of names or the only one that starts
// with what was typed, or else "".
func Hint(typed string, names []string) string {
	near := source.Nearest(typed, slices.Values(names))
	longer := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == typed || !strings.HasPrefix(name, typed) })
	if near == "" && len(longer) == 1 {
		near = longer[0]
	}
	if near != "" {
		return "; did you mean " + near + "?"
	}
	return ""
}
