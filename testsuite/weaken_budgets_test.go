package testsuite

import (
	"strings"
	"testing"

	"pawns/testsuite/internal/weaken"
)

// weakenedBudgets lists ways to do without a budget. Each starts with its pass, and has a shape that needs the budget.
var weakenedBudgets = map[string]string{
	"monomorphise doubling-types": "doubling-types",
	"specialise closure-ring":     "closure-ring",
	"uncurry curried-ring":        "curried-ring",
	"inline helper-calls":         "helper-calls",
	"reuse-cells juggling-chain":  "juggling-chain",
	"reuse-cells relay-chain":     "juggling-ring",
	"unroll-recursion tree-ring":  "tree-ring",
	"emit-c list-chain":           "list-chain",
}

func TestWeakenedBudgetsAreCaught(t *testing.T) {
	binary := needWeakened(t)
	for name, shape := range weakenedBudgets {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			pass, _, _ := strings.Cut(name, " ")
			command := binary.Command(t.Context(), name, "-test.run=^TestShapes(KeepToBudgets|AreNotCopiedWhole|BuildInLittleMemory)$/^"+shape+"$")
			if pass == "monomorphise" || pass == "specialise" {
				command.Env = append(command.Env, weaken.AtMost(2500)) // With no budget at all, these would not end.
			}
			if output, _ := command.CombinedOutput(); !strings.Contains(string(output), pass+" is over budget") {
				t.Errorf("nothing is noticed:\n%s", output)
			}
		})
	}
}
