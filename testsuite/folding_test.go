package testsuite

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"pawns/ir/source"
)

const mainHead = "main :: () -> ()\n    implicit rw io\nmain () =\n"

// At the ends of Int, an operator gives what Go's does, whichever of its operands are literals.
func TestFoldingAgreesWithRunTime(t *testing.T) {
	edges := []int64{math.MinInt64, -1, 0, 1, 64, math.MaxInt64}
	truth := map[bool]int64{true: 1}
	for turn, operator := range thinned([]struct {
		form    string
		divides bool
		apply   func(a, b int64) int64
	}{
		{"%s + %s", false, func(a, b int64) int64 { return a + b }},
		{"%s - %s", false, func(a, b int64) int64 { return a - b }},
		{"%s * %s", false, func(a, b int64) int64 { return a * b }},
		{"%s / %s", true, func(a, b int64) int64 { return a / b }},
		{"mod %s %s", true, func(a, b int64) int64 { return a % b }},
		{"shift_left %s %s", false, func(a, b int64) int64 { return a << (b & 63) }},
		{"shift_right %s %s", false, func(a, b int64) int64 { return a >> (b & 63) }},
		{"bit_xor (abs %s) (-%s)", false, func(a, b int64) int64 { return max(a, -a) ^ -b }},
		{"if %s + 1 > %s then 1 else 0", false, func(a, b int64) int64 { return truth[a+1 > b] }},
	}) {
		var text, want strings.Builder
		text.WriteString(mainHead + "    zero = (!get_char ()) + 1\n") // No compiler knows that there is no input.
		forms := func(n int64) []string { return []string{fmt.Sprintf("(%d)", n), fmt.Sprintf("(zero + (%d))", n)} }
		for _, a := range edges {
			for _, b := range edges {
				if b == 0 && operator.divides {
					continue
				}
				for _, left := range forms(a) {
					for _, right := range forms(b) {
						fmt.Fprintf(&text, "    !print_int ("+operator.form+")\n", left, right)
						fmt.Fprintln(&want, operator.apply(a, b))
					}
				}
			}
		}
		t.Run(fmt.Sprintf(operator.form, "a", "b"), func(t *testing.T) {
			t.Parallel()
			agree(t, routesFor(2*turn+1), source.NewFile("folding.pawns", text.String()), want.String())
		})
	}
}
