package testsuite

import (
	"strings"
	"testing"

	"pawns/driver"
	"pawns/testsuite/internal/weaken"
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

// weakenedRareReuse weakens the rules that generated programs too seldom depend on, or
// that only a collector does.
func weakenedRareReuse() (edges, collector []weaken.Patch) {
	const folder = "passes/internal/"
	edges = []weaken.Patch{
		weaken.Skip("a recursive call reads no dead cell", folder+"ownership/call.go", "fr.loseAll(h, fr.because(lent, nil))"),
		weaken.Never("an argument may be a spare too", folder+"ownership/spare.go", "fr.inUse(m, fr.live.after[let], args) != nil"),
		weaken.Never("a match on one path holds after a join", folder+"ownership/join.go", "!slices.Contains(j.matches, m)"),
		weaken.Skip("a shared cell has the fields that it had", folder+"ownership/ops.go", "child.parts[part].shared = cmp.Or(child.parts[part].shared, why)"),
	}
	collector = []weaken.Patch{
		weaken.Never("every cell is scanned", folder+"ownership/cells.go", "!isScanned(m)"),
		{Name: "a reused cell needs no barrier", File: folder + "lower/reuse.go",
			Old: "l.do(low.Update, base, offset, value)", New: "if $weak { l.do(low.Store, base, offset, value) } else { $old }"},
		// Either of these two rules gives it one.
		weaken.Skip("a hole in a reused cell needs no barrier", folder+"closure/trmc.go", "t.fills[t.cycles[f]] = core.Relink"),
		weaken.Skip("a hole in a reused cell needs no barrier", folder+"lower/lower_data.go", "fill.Op = low.Update"),
	}
	return edges, collector
}

func TestWeakenedReuseFailsAtItsEdges(t *testing.T) {
	binary := needWeakened(t)
	edges, collector := weakenedRareReuse()
	for name, patches := range map[string][]weaken.Patch{"edges": edges, "collector": collector} {
		for _, patch := range patches {
			output, _ := binary.Command(t.Context(), patch.Name, "-test.run=^TestReuseAtItsEdges$/"+name).CombinedOutput()
			if !strings.Contains(string(output), "--- FAIL: TestReuseAtItsEdges/"+name) {
				t.Errorf("nothing is noticed if %s:\n%s", patch.Name, output)
			}
		}
	}
}
