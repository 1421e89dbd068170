package testsuite

import (
	"strings"
	"testing"

	"pawns/passes/sharing"
	"pawns/testsuite/internal/generate"
)

// weakenedEscape lists ways to put a cell on the stack that must not be there, or to end it too soon.
var weakenedEscape = []string{
	"what is stored does not escape",
	"a jump passes no cell",
	"a pointer to a field is none to its cell",
	"a field escapes without its cell's contents",
	"a cell escapes without what it holds",
	"a callee returns no argument",
	"a cell on the stack may be reused",
	"a cell ends though another holds it",
	"a cell ends at a jump",
}

// With any one rule of the analysis weakened, a generated program uses a cell that has ended.
func TestWeakenedEscapeIsCaught(t *testing.T) {
	from := map[string]int{
		"a callee returns no argument": 200, "a field escapes without its cell's contents": 244, "a pointer to a field is none to its cell": 515,
	}
	eachWeakened(t, weakenedEscape, from, "TestReuseIsSafe", "a stale view", func(seed int) error {
		return compare(optionsFor(sharing.Config{}, seed), programsOf(generate.Pure(1)).Example(seed)).fault
	})
}

// weakenedRareEscape lists the rules that generated programs too seldom depend on.
var weakenedRareEscape = []string{
	"nothing goes round a loop",
	"a function value ignores its arguments",
	"a closure's code ignores what it holds",
	"a closure that is returned holds nothing",
}

func TestWeakenedEscapeFailsOnStackCells(t *testing.T) {
	binary := needWeakened(t)
	for _, name := range weakenedRareEscape {
		output, _ := binary.Command(t.Context(), name, "-test.run=^TestStackCellsLeaveTailCalls$/interp").CombinedOutput()
		if !strings.Contains(string(output), "a stale view") {
			t.Errorf("nothing is noticed if %s:\n%s", name, output)
		}
	}
}
