package testsuite

import (
	"fmt"
	"strings"
	"testing"

	"pawns/testsuite/internal/weaken"
)

// weakenedSpace lists ways to keep dead data alive that change no result.
func weakenedSpace() []weaken.Patch {
	const (
		roots   = "passes/internal/lower/save_roots.go"
		waiting = "passes/internal/ownership/waiting.go"
		release = "passes/internal/escape/release.go"
	)
	return []weaken.Patch{
		{Name: "a dead root is not cleared", File: roots,
			Old: "i >= len(f) || f[i] != word", New: "($old) && (!$weak || word != low.Int(0))"},
		{Name: "a dead root is not dropped", File: roots,
			Old: "for len(next) > 0 && next[len(next)-1] == low.Int(0) {",
			New: "for i := len(f) - 1; $weak && i >= 0 && next[i] == low.Int(0); i-- { next[i] = f[i] }; $old"},
		weaken.Skip("a waiting cell forgets nothing", "passes/internal/optimise/reuse_cells.go", "forgetFields(p, r.dead)"),
		weaken.Skip("a cell that is lent may wait", waiting, "fr.loseAll(fr.values[m.v].parts[top], fr.because(retains, nil))"),
		weaken.Never("an argument stays in its cell", "passes/internal/closure/limit_arguments.go", "heap.MayBePointer(param.Type)"),
		weaken.Skip("a result stays in its part's cell", "passes/internal/lower/split_blocks.go", "w.do(low.Store, local[at.cell], at.offset, low.Int(0))"),
		weaken.Never("a call exposes no cell", release, "r.collecting.InCall(let.Op)"),
		weaken.Skip("a cell may outlive its name", release, "r.exposed |= next.needs &^ scope"),
		weaken.Skip("an update points no cell into the heap", escapeFlows, "a.meets(updated, stmt, stmt.Ref)"),
		weaken.Never("no cell is released", release, "r.collecting == nil"),
	}
}

func TestWeakenedSpaceIsCaught(t *testing.T) {
	binary := needWeakened(t)
	// A search through seeds 0 to 99 found these. It found none for the cell that is lent.
	seeds := map[string]int{
		"a dead root is not cleared": 14, "a dead root is not dropped": 82, "a waiting cell forgets nothing": 81,
		"an argument stays in its cell": 94, "a result stays in its part's cell": 4, "a call exposes no cell": 81,
		"a cell may outlive its name": 2, "an update points no cell into the heap": 81, "no cell is released": 84,
	}
	for _, patch := range weakenedSpace() {
		t.Run(patch.Name, func(t *testing.T) {
			t.Parallel()
			args, symptom := []string{"-test.run=^TestDeadValuesAreLetGo$/heap/space/lent_cell/gcc-O2"}, "out of memory"
			if seed, generated := seeds[patch.Name]; generated {
				args = []string{"-test.run=^TestLiveDataIsBounded$/seed/O2", fmt.Sprint("-seed=", seed), "-programs=1", "-shrink=false"}
				symptom = keepsTooMuch
			}
			if output, _ := binary.Command(t.Context(), patch.Name, args...).CombinedOutput(); !strings.Contains(string(output), symptom) {
				t.Errorf("nothing is noticed:\n%s", output)
			}
		})
	}
}
