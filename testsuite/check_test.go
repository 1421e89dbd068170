package testsuite

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pawns/driver"
	"pawns/ir/source"
)

// expectation is a diagnostic that a comment asks for.
type expectation struct {
	line     int
	function string // if set, the diagnostic may be on any line of it
	warning  bool
	codes    []string
}

func expectations(file *source.File) []expectation {
	mark := regexp.MustCompile(`\b(?:(ERROR|WARNING)|ERROR-IN (\S+)) ([a-z|-]+)`)
	var all []expectation
	for i, line := range strings.Split(file.Text, "\n") {
		for _, m := range mark.FindAllStringSubmatch(line, -1) {
			all = append(all, expectation{i + 1, m[2], m[1] == "WARNING", strings.Split(m[3], "|")})
		}
	}
	return all
}

func (e expectation) isMetBy(d *source.Diagnostic) bool {
	inPlace := d.Pos.Line() == e.line
	if e.function != "" {
		inPlace = d.Function == e.function
	}
	return inPlace && d.Code.IsWarning() == e.warning && slices.Contains(e.codes, string(d.Code))
}

func TestCheck(t *testing.T) {
	eachProgram(t, []string{"examples", "run", "check"}, func(t *testing.T, file *source.File) {
		result, err := newCompiler(2).Check(file)
		if err != nil && !errors.Is(err, driver.ErrRejected) {
			t.Fatal(err)
		}
		expected := expectations(file)
		for _, e := range expected {
			if !slices.ContainsFunc(result.Diagnostics, e.isMetBy) {
				t.Errorf("%s:%d: expected %v", file.Name, e.line, e.codes)
			}
		}
		for _, d := range result.Diagnostics {
			if !d.Code.IsWarning() && !slices.ContainsFunc(expected, func(e expectation) bool { return e.isMetBy(d) }) {
				t.Errorf("unexpected %v", d)
			}
		}
		wantRejected := slices.ContainsFunc(expected, func(e expectation) bool { return !e.warning })
		if (err != nil) != wantRejected {
			t.Errorf("Check returned %v", err)
		}
	})
}
