package testsuite

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"pawns/testsuite/internal/weaken"
)

// plantedFault is a way to make wrong code, the test that must notice, and what that test then says.
type plantedFault struct {
	weaken.Patch
	test, symptom string
}

const llvmAborts = "musttail call must precede a ret"

func plantedFaults() []plantedFault {
	const tails = "passes/internal/emit/llvm_tails.go"
	equalTypes := weaken.Patch{Name: "a cell has one type", File: "passes/internal/heap/updatable.go",
		Old: "for i := range con.Fields {", New: "if $weak && !types.Equal(a, b) { return false }; $old"}
	return []plantedFault{
		{equalTypes, "^TestAimedProgramsAgree$/views", "want status 0"},
		{weaken.Patch{Name: "constant data is overwritten at its own type", File: "passes/internal/optimise/reuse_cells.go",
			Old: "heap.MayBeOneCell(op.Con, t, let.Var.Type)", New: "$old && (!$weak || types.Equal(t, let.Var.Type))"},
			"^TestRun$/run/two_types_constant/gcc-O2", "want status 0"},
		{weaken.Never("a hole that is moved keeps no barrier", "passes/internal/lower/insert_barriers.go", "len(loose) > 0"),
			"^TestAimedProgramsAgree$/chains", "needs a barrier"},
		{weaken.Never("no hole leaves the variables", "ir/low/holes.go", "strayed[fill.Args[0]]"), "^TestAimedProgramsAgree$/chains", "want status 0"},
		{weaken.Skip("LLVM may add code before any return", tails, "d.at.Keep(value)"), "^TestAimedProgramsAgree$/cycles", llvmAborts},
		{weaken.Skip("LLVM may inline any tail call", tails, "d.at.NeverInline()"), "^TestRun$/run/tail_calls_inlined/llvm-O0", llvmAborts},
	}
}

func weakenedCode() (patches []weaken.Patch) {
	for _, fault := range plantedFaults() {
		patches = append(patches, fault.Patch)
	}
	return patches
}

func TestWeakenedCodeIsCaught(t *testing.T) {
	binary := needWeakened(t)
	for _, fault := range plantedFaults() {
		t.Run(fault.Name, func(t *testing.T) {
			t.Parallel()
			if fault.symptom == llvmAborts {
				needLLVM14(t)
			}
			output, err := binary.Command(t.Context(), fault.Name, "-test.run="+fault.test, "-finds=1", "-shrink=false").CombinedOutput()
			if err == nil || !strings.Contains(string(output), fault.symptom) {
				t.Errorf("%s noticed nothing:\n%s", fault.test, output)
			}
		})
	}
}

// needLLVM14 skips a test of what guards against a fault of that version.
func needLLVM14(t *testing.T) {
	needTool(t, "opt")
	version, err := exec.Command("opt", "--version").Output()
	if err != nil {
		t.Fatal(err)
	} else if !strings.Contains(string(version), "version 14.") || os.Getenv("PAWNSC_LLVM") != "" {
		t.Skip("the LLVM in use may not be version 14")
	}
}
