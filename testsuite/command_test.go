package testsuite

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/sebdah/goldie/v2"

	"pawns/ir/source"
)

// TestCommand builds pawnsc, and tests it as its users run it.
func TestCommand(t *testing.T) {
	const folder = "../driver/pawnsc"
	// Listing the folder makes go test forget its cached result when a file there changes.
	if _, err := os.ReadDir(folder); err != nil {
		t.Fatal(err)
	}
	pawnsc := filepath.Join(t.TempDir(), "pawnsc")
	if output, err := exec.Command("go", "build", "-o", pawnsc, folder).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	t.Run("scripts", func(t *testing.T) { testScripts(t, pawnsc, "*") })
	t.Run("llvm", func(t *testing.T) { testCInterfaceThroughLLVM(t, pawnsc) })
	t.Run("diagnostics", func(t *testing.T) { testDiagnostics(t, pawnsc) })
	t.Run("explanations", func(t *testing.T) { testExplanations(t, pawnsc) })
	t.Run("saved", func(t *testing.T) { testSavedForms(t, pawnsc) })
	t.Run("paths", func(t *testing.T) { testOddPaths(t, pawnsc) })
	t.Run("interrupts", func(t *testing.T) { testInterrupts(t, pawnsc) })
	t.Run("pipe", func(t *testing.T) { testClosedPipe(t, pawnsc) })
	t.Run("dumps", func(t *testing.T) { testDumps(t, pawnsc) })
	t.Run("limits", func(t *testing.T) { testLimits(t, pawnsc) })
}

func testScripts(t *testing.T, pawnsc, pattern string) {
	for _, tool := range []string{"cc", "gcc", "clang", "opt", "llc"} {
		needTool(t, tool)
	}
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	scripts, err := filepath.Glob("scripts/" + pattern + ".txtar")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Files: thinned(scripts),
		Setup: func(env *testscript.Env) error {
			env.Setenv("PATH", filepath.Dir(pawnsc)+string(os.PathListSeparator)+env.Getenv("PATH"))
			env.Setenv("PAWNSC_CACHE", os.Getenv("PAWNSC_CACHE"))
			env.Setenv("ROOT", root)
			env.Setenv("PAWNSC_FOLDER", filepath.Dir(pawnsc))
			return nil
		},
		Condition: isInstalled,
		Cmds:      map[string]func(*testscript.TestScript, bool, []string){"status": status},
	})
}

// status is the script command `status N PROGRAM ARG...`: an exec that must exit with N.
func status(script *testscript.TestScript, _ bool, args []string) {
	got := 0
	err := script.Exec(args[1], args[2:]...)
	if exit, ok := err.(*exec.ExitError); ok {
		got = exit.ExitCode()
	} else {
		script.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		script.Fatalf("exit status %d, want %s", got, args[0])
	}
}

func testDiagnostics(t *testing.T, pawnsc string) {
	eachProgram(t, []string{"diagnostics"}, func(t *testing.T, file *source.File) {
		var stderr bytes.Buffer
		check := exec.Command(pawnsc, "check", "--verify-each", file.Name)
		check.Stderr = &stderr
		if err := check.Run(); check.ProcessState.ExitCode() != 1 {
			t.Errorf("want exit status 1, got %v", err)
		}
		goldie.New(t, goldie.WithFixtureDir(".")).Assert(t, strings.TrimSuffix(file.Name, ".pawns"), stderr.Bytes())
	})
}

func testDumps(t *testing.T, pawnsc string) {
	for _, pass := range []string{"parse", "flatten", "sharing", "closure-convert", "lower-data"} {
		t.Run(pass, func(t *testing.T) {
			dump, err := exec.Command(pawnsc, "-O0", "--verify-each", "-dump-after="+pass, "-dump-func=insert", "examples/tree.pawns").Output()
			if err != nil {
				t.Fatal(err)
			}
			goldie.New(t, goldie.WithFixtureDir("dumps")).Assert(t, pass, dump)
		})
	}
}
