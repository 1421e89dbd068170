package testsuite

import (
	"os/exec"
	"strings"
	"testing"

	"pawns/driver"
	"pawns/ir/source"
)

// finishDump runs the pipeline on a dump from one pass on, and returns what the program prints.
func finishDump(t *testing.T, dump, from string) string {
	t.Helper()
	compiler := driver.New(driver.Options{Level: 2, CFlags: []string{"-O1"}})
	_, result, err := compiler.Opt(source.NewFile("dump.ir", dump), []string{from + "..emit-c"})
	if err == nil {
		err = compiler.Link(t.Context(), result)
	}
	if err != nil {
		t.Fatal(err, result.Diagnostics)
	}
	output, err := exec.CommandContext(t.Context(), result.Executable).Output()
	if err != nil {
		t.Fatal(err)
	}
	return string(output)
}

// The dumps in format/ are never made again: every version of pawnsc must read them.
func TestFrozenDumpsStillRun(t *testing.T) {
	needTool(t, "cc")
	for _, dump := range []struct{ name, from, output string }{
		{"v1-core", "check-state", "sample"},
		{"v1-closed", "choose-layouts", "sample"},
		{"v1-low", "insert-barriers", "sample"},
		{"v1-spilled", "choose-layouts", "spilled"}, // Its types have arrows for parameters that go through cells.
	} {
		t.Run(dump.name, func(t *testing.T) {
			t.Parallel()
			got := finishDump(t, readProgram(t, "format/"+dump.name+".ir").Text, dump.from)
			wantSameText(t, "output", got, readProgram(t, "format/"+dump.output+".out").Text)
		})
	}
}

func TestDumpsBehaveAsTheirSource(t *testing.T) {
	needTool(t, "cc")
	for path, from := range map[string]string{
		"examples/tree.pawns":            "outline-allocation",
		"run/prelude_functions.pawns":    "expand-primitives",
		"run/modules/whole.pawns":        "save-state",
		"run/modules/classic_client.pns": "check-state",
	} {
		t.Run(path, func(t *testing.T) {
			t.Parallel()
			dumps, _, err := dumpsOf(readProgram(t, path), "", []string{from})
			if err != nil {
				t.Fatal(err)
			}
			stem, _, _ := strings.Cut(path, ".")
			wantSameText(t, "output", finishDump(t, dumps[from], from), readProgram(t, stem+".out").Text)
		})
	}
}

func TestDumpsKeepWhatCCalls(t *testing.T) {
	needTool(t, "cc")
	file := source.NewFile("c.pawns", `inc :: Int -> Int
inc n = n + 1
size :: [Int] -> Int
size xs = as_C "{ return inc(length((void *)xs)); }"
main :: () -> ()
    implicit rw io
main u = !print_int (size [7, 8])
`)
	dumps, _, err := dumpsOf(file, "", []string{"check-state", "expand-primitives", "lower-data"})
	if err != nil {
		t.Fatal(err)
	}
	for from, dump := range dumps {
		wantSameText(t, "from "+from, finishDump(t, dump, from), "3\n")
	}
}

func TestBadDumps(t *testing.T) {
	const core, low = "%ir 1 Core\nf :: Int -> Int\nf (n :: Int) =\n", "%ir 1 Machine\nfunc f\n b0(%0):\n"
	for _, c := range []struct{ text, want string }{
		{"", "1:1: error[syntax]: there is no IR here"},
		{"f x = x\n", "1:1: error[syntax]: this is not a dump"},
		{"%ir 2 Core\n\"", "1:5: error[limit]: this is version 2"},
		{"%ir 1 Kore\n", "error[undefined]: `Kore` is not a language"},
		{"%ir 1 Core\n%ir 1 Core\n", "2:1: error[syntax]: a second dump"},
		{"%ir 1 Core\n%main main\n", "2:7: error[undefined]: there is no function `main`"},
		{"%ir 1 Core\nf :: Int\n", "2:9: error[syntax]: the text ends after a signature"},
		{"%ir 1 Core\n%uses f/1 :: Int -> Int @c\n", "2:25: error[undefined]: this contract is not declared"},
		{"%ir 1 Core\n%uses f/2 :: Int -> Int\n", "2:1: error[type]: `f` has more parameters"},
		{"%ir 1 Core\n%uses f/0 :: " + strings.Repeat("(", 1e6), "error[limit]: this is nested"},
		{"%ir 1 Core\n%uses f/0 :: " + strings.Repeat("a -> ", 1e5), "error[limit]: this is nested"},
		{core + " m = n :: Int\n", "4:14: error[syntax]: the block stops here"},
		{core + " m = n :: Bool\n return m\n", "4:2: error[type]: m has type Bool where Int is needed"},
		{core + " m = n :: List\n", "4:11: error[type]: `List` has 1 parameters"},
		{core + " m = %mod n :: Int\n return m\n", "4:2: error[type]: mod has 2 operands and gets 1"},
		{core + " m = %blank :: Int\n return m\n", "4:2: error[type]: *core.Blank is not a form of Core"},
		{core + " n = 1 :: Int\n", "4:2: error[redefined]"},
		{core + " return m\n", "4:9: error[undefined]: there is no variable `m`"},
		{core + " return n\n return n\n", "5:2: error[syntax]: this line comes after the exit"},
		{low + "  %1 = add %0, 1\n", "4:17: error[syntax]: the function stops here"},
		{low + "  %1 = new 0, %0\n  return %1\n", "4:3: error[type]: Machine has no new"},
		{low + "  return %7\n", "4:3: error[type]: %7 is not in scope"},
		{low + "  jump b9()\n", "4:8: error[syntax]: expected the label"},
	} {
		if _, result, err := runOpt(c.text); err != driver.ErrRejected || !strings.Contains(result.Diagnostics[0].String(), c.want) {
			t.Errorf("%.80q: got %v %v, want %s", c.text, err, result.Diagnostics, c.want)
		}
	}
}
