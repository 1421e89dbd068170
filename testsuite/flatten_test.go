package testsuite

import (
	"bytes"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/sebdah/goldie/v2"

	"pawns/ir/source"
)

func dumpAfter(t *testing.T, pass, function string, file *source.File) []byte {
	t.Helper()
	var dump bytes.Buffer
	compiler := newCompiler(0)
	compiler.DumpAfter, compiler.DumpFunc, compiler.Dumps = []string{pass}, function, &dump
	if result, err := compiler.Dump(file); err != nil {
		t.Fatal(err, result.Diagnostics)
	}
	return dump.Bytes()
}

func TestDumpsFromTypedSurfaceToCore(t *testing.T) {
	for _, pass := range []string{"name-lambdas", "compile-patterns", "flatten"} {
		t.Run(pass, func(t *testing.T) {
			dump := dumpAfter(t, pass, "", readProgram(t, "flatten/sample.pawns"))
			goldie.New(t, goldie.WithFixtureDir("flatten")).Assert(t, pass, dump)
		})
	}
}

// Alternative i wants fields i and i+20 to be True, so one decision tree would have a million leaves.
func TestIntricatePatternsStaySmall(t *testing.T) {
	const pairs = 20
	fields := func(others string, set ...int) string {
		words := slices.Repeat([]string{others}, 2*pairs)
		for _, i := range set {
			words[i] = "True"
		}
		return "Wide " + strings.Join(words, " ")
	}
	text := "data Wide = Wide" + strings.Repeat(" Bool", 2*pairs) + "\npick w = case w of\n"
	main, want := "main :: () -> ()\n    implicit rw io\nmain () =\n", ""
	for i := range pairs {
		text += fmt.Sprintf("    %s -> %d\n", fields("_", i, i+pairs), i)
		main += fmt.Sprintf("    !print_int (pick (%s))\n", fields("False", 0, i, i+pairs, pairs-1, 2*pairs-1))
		want += fmt.Sprintln(i)
	}
	file := source.NewFile("wide.pawns", text+main)
	if lines := bytes.Count(dumpAfter(t, "flatten", "pick", file), []byte("\n")); lines > 20*pairs*2*pairs {
		t.Errorf("the case takes %d lines of Core", lines)
	}

	needTool(t, "cc")
	result, err := newCompiler(0).Build(t.Context(), file)
	if err != nil {
		t.Fatal(err, result.Diagnostics)
	}
	if len(result.Diagnostics) != 1 || result.Diagnostics[0].Code != source.IncompleteCase {
		t.Errorf("want one incomplete-case warning, got %v", result.Diagnostics)
	}
	if got, err := exec.Command(result.Executable).Output(); err != nil || string(got) != want {
		t.Errorf("%v, output:\n%s\nwant:\n%s", err, got, want)
	}
}
