package driver_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"pawns/driver"
	"pawns/driver/internal/report"
	"pawns/ir/source"
	"pawns/passes"
)

func FuzzPaper(f *testing.F)   { fuzzNotation(f, source.Paper, ".pawns") }
func FuzzClassic(f *testing.F) { fuzzNotation(f, source.Classic, ".pns") }

// fuzzNotation wants any text to be rejected with positions, or else to pass the verifier after every pass.
func fuzzNotation(f *testing.F, notation source.Notation, extension string) {
	addSeeds(f, extension)
	compiler := driver.New(driver.Options{Level: 2, VerifyEach: true})
	parse := compiler.Pipeline[0].Run
	compiler.Pipeline[0].Run = func(u *passes.Unit) error {
		u.Loader = bundledOnly{u.Loader}
		return parse(u)
	}
	f.Fuzz(func(t *testing.T, text string) {
		// The fuzzer itself does not notice a hang.
		defer time.AfterFunc(time.Minute, func() { panic(fmt.Sprintf("no end to compiling %q", text)) }).Stop()
		file := source.Decode("fuzz"+extension, []byte(text))
		file.Notation = notation // unless the text is plainly classic
		result, err := compiler.Compile(file)
		if fault, ok := errors.AsType[*driver.Fault](err); ok {
			t.Fatalf("%v\n%s", fault, fault.Stack)
		}
		if rejected := err == driver.ErrRejected; rejected != result.Unit.Diagnostics.HasErrors() || !rejected && result.Unit.Output == "" {
			t.Fatalf("got %v with the diagnostics %v", err, result.Diagnostics)
		}
		for _, d := range result.Diagnostics {
			if !d.Pos.IsValid() || !strings.HasPrefix(report.Text(d, false), d.String()) {
				t.Fatalf("badly reported: %v", d)
			}
		}
	})
}

// addSeeds adds the short programs of the test suite to those in testdata/fuzz.
func addSeeds(f *testing.F, extension string) {
	const longest = 2500
	err := filepath.WalkDir("../testsuite", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != extension {
			return err
		}
		text, err := os.ReadFile(path)
		if len(text) <= longest {
			f.Add(string(text))
		}
		return err
	})
	if err != nil {
		f.Fatal(err)
	}
}

// bundledOnly keeps a mutated import away from the disk.
type bundledOnly struct{ source.Loader }

func (l bundledOnly) Module(name string, _ *source.File) (*source.File, error) {
	if filepath.IsAbs(name) {
		return nil, fs.ErrNotExist
	}
	return l.Loader.Module(name, l.Prelude())
}
