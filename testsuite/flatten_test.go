package testsuite

import (
	"bytes"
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

// One decision tree for this case would have a million leaves.
func TestIntricatePatternsStaySmall(t *testing.T) {
	const fields = 40
	text, _ := caseOverBools(fields)
	file := source.NewFile("wide.pawns", text)
	if lines := bytes.Count(dumpAfter(t, "flatten", "pick", file), []byte("\n")); lines > 10*fields*fields {
		t.Errorf("the case takes %d lines of Core", lines)
	}
	result, err := newCompiler(0).Check(file)
	if err != nil || len(result.Diagnostics) != 1 || result.Diagnostics[0].Code != source.IncompleteCase {
		t.Errorf("want one incomplete-case warning, got %v, %v", result.Diagnostics, err)
	}
}
