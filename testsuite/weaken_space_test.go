package testsuite

import (
	"fmt"
	"strings"
	"testing"
)

// weakenedSpace lists ways to keep dead data alive that change no result.
var weakenedSpace = []string{
	"a dead root is not cleared",
	"a dead root is not dropped",
	"a waiting cell forgets nothing",
	"a cell that is lent may wait",
	"an argument stays in its cell",
	"a result stays in its part's cell",
	"a call exposes no cell",
	"a cell may outlive its name",
	"an update points no cell into the heap",
	"no cell is released",
}

func TestWeakenedSpaceIsCaught(t *testing.T) {
	binary := needWeakened(t)
	// A search through seeds 0 to 99 found these. It found none for the cell that is lent.
	seeds := map[string]int{
		"a dead root is not cleared": 14, "a dead root is not dropped": 82, "a waiting cell forgets nothing": 81,
		"an argument stays in its cell": 94, "a result stays in its part's cell": 4, "a call exposes no cell": 81,
		"a cell may outlive its name": 2, "an update points no cell into the heap": 81, "no cell is released": 84,
	}
	for _, name := range weakenedSpace {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			args, symptom := []string{"-test.run=^TestDeadValuesAreLetGo$/heap/space/lent_cell/gcc-O2"}, "out of memory"
			if seed, generated := seeds[name]; generated {
				args = []string{"-test.run=^TestLiveDataIsBounded$/seed/O2", fmt.Sprint("-seed=", seed), "-programs=1", "-shrink=false"}
				symptom = keepsTooMuch
			}
			if output, _ := binary.Command(t.Context(), name, args...).CombinedOutput(); !strings.Contains(string(output), symptom) {
				t.Errorf("nothing is noticed:\n%s", output)
			}
		})
	}
}
