package testsuite

import (
	"errors"
	"fmt"
	"path/filepath"
	"testing"

	"pawns/driver"
	"pawns/ir/interp"
	"pawns/passes/sharing"
	"pawns/testsuite/internal/generate"
	"pawns/testsuite/internal/judge"
)

// originals returns the written programs that have a main and a sharing clause, and that the interpreter can run.
func originals(t *testing.T) (all []*generate.Original) {
	for _, path := range programPaths(t, "../papers", "examples", "run", "check") {
		file := readProgram(t, path)
		result, err := driver.New(driver.Options{}).Check(file)
		isHole := filepath.Base(filepath.Dir(path)) == "holes" // A change may get one past the checker.
		if p := result.Unit.Core; p == nil || p.Main == nil || !isHole && (err != nil || interp.Check(p) != nil) {
			continue
		}
		if original := generate.NewOriginal(file.Text); original != nil && original.HasClauses() {
			all = append(all, original)
		}
	}
	return all
}

// mutating lets the checker's own edits mend every second mutant.
func mutating(t *testing.T) search {
	originals := originals(t)
	return search{finishing: 20, try: func(config sharing.Config, seed int) (tr trial, _ func() string) {
		mutant := originals[seed/2%len(originals)].Mutant(seed)
		if seed%2 == 0 {
			tr = try(config, mutant)
		} else {
			tr = trialOf(mutant, judge.VerdictOn(judge.Watch(driver.New(driver.Options{Analysis: config}), mutant.File())))
		}
		if _, needsC := errors.AsType[*interp.Refusal](tr.fault); needsC || errors.Is(tr.fault, generate.ErrMalformed) {
			tr.fault = nil
		}
		return tr, func() string { return fmt.Sprintf("%v\n%s", tr.fault, tr.settled) }
	}}
}

// A written program that is changed a little, and is still accepted, is clean under the oracle.
func TestMutants(t *testing.T) {
	mutating(t).run(t, chosenAnalysis(t), programsOr(600))
}
