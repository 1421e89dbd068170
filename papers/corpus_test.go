package papers_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pawns/driver"
	"pawns/ir/interp"
	"pawns/ir/source"
)

// Each program is accepted with no warning, and prints its NAME.out both under
// the oracle and after the optimiser.
func TestCorpus(t *testing.T) {
	paths, err := filepath.Glob("corpus/*.pawns")
	if err != nil || len(paths) < 15 {
		t.Fatalf("the corpus has %d programs: %v", len(paths), err)
	}
	compiler := driver.New(driver.Options{Level: 2, VerifyEach: true, DenyWarnings: true})
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			file, want := source.NewFile(path, read(t, path)), read(t, strings.TrimSuffix(path, ".pawns")+".out")

			var checked, optimised strings.Builder
			watched, err := compiler.Watch(file, driver.WatchOptions{Run: interp.Options{Stdout: &checked, Steps: steps}})
			if err != nil {
				t.Fatal(err, watched.Diagnostics)
			}
			if !watched.Finished || watched.Status != 0 || watched.Exhausted || len(watched.Faults) > 0 {
				t.Errorf("finished %t with status %d; budget spent %t; faults %v", watched.Finished, watched.Status, watched.Exhausted, watched.Faults)
			}
			prepared, err := compiler.Prepare(file)
			if err == nil {
				_, err = prepared.Interpret(interp.Options{Stdout: &optimised, Steps: steps})
			}
			if err != nil {
				t.Fatal(err)
			}
			if checked.String() != want || optimised.String() != want {
				t.Errorf("under the oracle:\n%s\noptimised:\n%s\nwant:\n%s", &checked, &optimised, want)
			}
		})
	}
}

const steps = 100_000

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
