package testsuite

import (
	"strings"
	"testing"

	"pawns/passes/sharing"
	"pawns/testsuite/internal/generate"
	"pawns/testsuite/internal/weaken"
)

const escapeFlows = "passes/internal/escape/flows.go"

// weakenedEscape lists ways to put a cell on the stack that must not be there, or to end it too soon.
func weakenedEscape() []weaken.Patch {
	const (
		solve   = "passes/internal/escape/solve.go"
		release = "passes/internal/escape/release.go"
	)
	return []weaken.Patch{
		weaken.Skip("what is stored does not escape", escapeFlows, "a.meets(escaping, stmt, stmt.Value)"),
		weaken.Skip("a jump passes no cell", escapeFlows, "a.flow(copied, arg, label.Params[i])"),
		{Name: "a pointer to a field is none to its cell", File: escapeFlows, Old: "case *core.FieldRef:", New: "$old if $weak { break }"},
		weaken.Skip("a field escapes without its cell's contents", solve, "s.raise(f.to, from.ofHolder(), cause)"),
		weaken.Skip("a cell escapes without what it holds", solve, "s.raise(f.to, from.ofContents(), cause)"),
		weaken.Skip("a callee returns no argument", solve, "s.raise(f.to, f.param.fate.ofArgument(from, inClosure), cmp.Or(cause, f.at))"),
		weaken.Skip("a cell on the stack may be reused", escapeFlows, "op.Operands(func(v **core.Var) { a.meets(escaping, let, *v) })"),
		{Name: "a cell ends though another holds it", File: release, Old: "case f.step == held:", New: "$old if $weak { break }"},
		weaken.Skip("a cell ends at a jump", release, "r.after[join.Label] = next"),
	}
}

// With any one rule of the analysis weakened, a generated program uses a cell that has ended.
func TestWeakenedEscapeIsCaught(t *testing.T) {
	from := map[string]int{
		"a callee returns no argument": 200, "a field escapes without its cell's contents": 244, "a pointer to a field is none to its cell": 515,
	}
	eachWeakened(t, weakenedEscape(), from, "TestReuseIsSafe", "a stale view", func(seed int) error {
		return compare(optionsFor(sharing.Config{}, seed), generate.Programs(generate.Pure(1)).Example(seed)).fault
	})
}

// weakenedRareEscape weakens the rules that generated programs too seldom depend on.
func weakenedRareEscape() []weaken.Patch {
	return []weaken.Patch{
		weaken.Skip("nothing goes round a loop", escapeFlows, "a.meets(carried*everyDepth, exit, exit.Args...)"),
		weaken.Skip("a function value ignores its arguments", escapeFlows, "a.pass(let, arg, &a.enteredWith(len(op.Args))[i], last)"),
		weaken.Skip("a closure's code ignores what it holds", escapeFlows, "link(&flow{step: passed, to: closure, from: a.unknown, param: params[op.Arity], at: let})"),
		weaken.Skip("a closure that is returned holds nothing", escapeFlows, "a.meets(enclosed*everyDepth, let, op.Args...)"),
	}
}

func TestWeakenedEscapeFailsOnStackCells(t *testing.T) {
	binary := needWeakened(t)
	for _, patch := range weakenedRareEscape() {
		output, _ := binary.Command(t.Context(), patch.Name, "-test.run=^TestStackCellsLeaveTailCalls$/interp").CombinedOutput()
		if !strings.Contains(string(output), "a stale view") {
			t.Errorf("nothing is noticed if %s:\n%s", patch.Name, output)
		}
	}
}
