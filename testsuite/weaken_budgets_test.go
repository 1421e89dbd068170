package testsuite

import (
	"strings"
	"testing"

	"pawns/testsuite/internal/weaken"
)

// weakenedBudgets lists ways to do without a budget. The name of each has the pass, and a shape that needs it.
func weakenedBudgets() []weaken.Patch {
	const optimise = "passes/internal/optimise/"
	return []weaken.Patch{
		// With none at all, these two would not end.
		{Name: "monomorphise doubling-types", File: optimise + "monomorphise.go", Old: "budget.AffordVersion(f)", New: "($old || $weak && len(made) < 5000)"},
		{Name: "specialise closure-ring", File: optimise + "specialise.go", Old: "!s.budget.AffordVersion(f)", New: "($old && !($weak && len(s.made) < 5000))"},
		weaken.Never("uncurry curried-ring", optimise+"uncurry.go", "!budget.AffordVersion(call.Func)"),
		weaken.Never("inline helper-calls", optimise+"inline.go", "!budget.Afford(growth)"),
		weaken.Always("reuse-cells juggling-chain", "passes/internal/ownership/ownership.go", "a.growth.AffordVersion(f)"),
		weaken.Never("reuse-cells relay-chain", "passes/internal/ownership/ownership.go", "a.copiesTooMuch(p)"),
		{Name: "unroll-recursion tree-ring", File: optimise + "unroll_recursion.go", Old: "added > limit", New: "$old && !$weak"},
		weaken.Never("emit-c list-chain", "passes/internal/emit/c_inlining.go", "inlined > mostInlined"),
	}
}

func TestWeakenedBudgetsAreCaught(t *testing.T) {
	binary := needWeakened(t)
	for _, patch := range weakenedBudgets() {
		t.Run(patch.Name, func(t *testing.T) {
			t.Parallel()
			pass, shape, _ := strings.Cut(patch.Name, " ")
			output, _ := binary.Command(t.Context(), patch.Name, "-test.run=^TestShapes(KeepToBudgets|AreNotCopiedWhole|BuildInLittleMemory)$/^"+shape+"$").CombinedOutput()
			if !strings.Contains(string(output), pass+" is over budget") {
				t.Errorf("nothing is noticed:\n%s", output)
			}
		})
	}
}
