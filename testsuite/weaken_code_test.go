package testsuite

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// plantedFault is a way to make wrong code, the test that must notice, and what that test then says.
type plantedFault struct {
	name, test, symptom string
}

const llvmAborts = "musttail call must precede a ret"

var plantedFaults = []plantedFault{
	{"a cell has one type", "^TestAimedProgramsAgree$/views", "want status 0"},
	{"constant data is overwritten at its own type", "^TestRun$/run/two_types_constant/gcc-O2", "want status 0"},
	{"a hole that is moved keeps no barrier", "^TestAimedProgramsAgree$/chains", "needs a barrier"},
	{"no hole leaves the variables", "^TestAimedProgramsAgree$/chains", "want status 0"},
	{"a function keeps the type of all its parameters", "^TestAimedProgramsAgree$/cycles", "is needed"},
	{"a function that fills a hole keeps its type", "^TestOptimiserAgrees$", "not valid Closed"},
	{"LLVM may add code before any return", "^TestAimedProgramsAgree$/cycles", llvmAborts},
	{"a C compiler may add code before any return", "^TestDeepCyclesTakeNoStack$", "stack overflow"},
	{"a C compiler may merge a tail call with another", "^TestDeepCyclesTakeNoStack$", "stack overflow"},
}

func TestWeakenedCodeIsCaught(t *testing.T) {
	binary := needWeakened(t)
	for _, fault := range plantedFaults {
		t.Run(fault.name, func(t *testing.T) {
			t.Parallel()
			if fault.symptom == llvmAborts {
				needLLVM14(t)
			}
			output, err := binary.Command(t.Context(), fault.name, "-test.run="+fault.test, "-finds=1", "-shrink=false").CombinedOutput()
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
