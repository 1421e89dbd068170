package testsuite

import (
	"strings"
	"testing"

	"pawns/driver"
)

// With no inlining, the functions of these programs meet the analysis as they are written.
func TestReuseAtItsEdges(t *testing.T) {
	for name, r := range map[string]route{
		"edges":     interpreterRoute(2),
		"collector": {name: "gcc", tool: "gcc", options: driver.Options{Level: 2, CC: "gcc"}},
	} {
		t.Run(name, func(t *testing.T) {
			file := readProgram(t, "run/reuse_"+name+".pawns")
			want, _ := companion(file, ".out")
			r.options.Disabled = []string{"inline", "inline-late"}
			agree(t, []route{r}, file, string(want))
		})
	}
}

// weakenedRareReuse lists the rules that generated programs too seldom depend on, or that only
// a collector does, under the program that shows them.
var weakenedRareReuse = map[string][]string{
	"edges": {
		"a recursive call reads no dead cell",
		"an argument may be a spare too",
		"a match on one path holds after a join",
		"a shared cell has the fields that it had",
	},
	"collector": {
		"every cell is scanned",
		"a reused cell needs no barrier",
		"a hole in a reused cell needs no barrier",
	},
}

func TestWeakenedReuseFailsAtItsEdges(t *testing.T) {
	binary := needWeakened(t)
	for program, names := range weakenedRareReuse {
		for _, name := range names {
			output, _ := binary.Command(t.Context(), name, "-test.run=^TestReuseAtItsEdges$/"+program).CombinedOutput()
			if !strings.Contains(string(output), "--- FAIL: TestReuseAtItsEdges/"+program) {
				t.Errorf("nothing is noticed if %s:\n%s", name, output)
			}
		}
	}
}
