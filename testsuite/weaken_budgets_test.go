package testsuite

import (
	"strings"
	"testing"

	"pawns/testsuite/internal/weaken"
)

// weakenedBudgets lists ways to do without a budget. The name of each has the pass, and a shape that needs it.
var weakenedBudgets = []string{
	"monomorphise doubling-types",
	"specialise closure-ring",
	"uncurry curried-ring",
	"inline helper-calls",
	"reuse-cells juggling-chain",
	"reuse-cells relay-chain",
	"unroll-recursion tree-ring",
	"emit-c list-chain",
}

func TestWeakenedBudgetsAreCaught(t *testing.T) {
	binary := needWeakened(t)
	for _, name := range weakenedBudgets {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			pass, shape, _ := strings.Cut(name, " ")
			command := binary.Command(t.Context(), name, "-test.run=^TestShapes(KeepToBudgets|AreNotCopiedWhole|BuildInLittleMemory)$/^"+shape+"$")
			if pass == "monomorphise" || pass == "specialise" {
				command.Env = append(command.Env, weaken.AtMost(5000)) // With no budget at all, these would not end.
			}
			if output, _ := command.CombinedOutput(); !strings.Contains(string(output), pass+" is over budget") {
				t.Errorf("nothing is noticed:\n%s", output)
			}
		})
	}
}
