package irtext_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pawns/ir/core"
	"pawns/ir/low"
	"pawns/ir/source"
)

func reprintCore(text string) (string, error) {
	p, language, err := core.Read(source.NewFile("fuzz.ir", text))
	if err != nil {
		return "", err
	}
	return core.Print(p, core.PrintOptions{Language: language.Name}), nil
}

func reprintLow(text string) (string, error) {
	p, language, err := low.Read(source.NewFile("fuzz.ir", text))
	if err != nil {
		return "", err
	}
	return low.Print(p, language.Name, nil), nil
}

// FuzzRead wants any text to get an error with a position, or else to print as text that reads back unchanged.
func FuzzRead(f *testing.F) {
	seeds, err := filepath.Glob("../../../testsuite/*/*.ir")
	if err != nil || len(seeds) == 0 {
		f.Fatal("no seeds: ", err)
	}
	for _, path := range seeds {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		for part := range strings.SplitSeq(string(text), "-- ==== expected ====") {
			f.Add(part)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, reprint := range []func(string) (string, error){reprintCore, reprintLow} {
			printed, err := reprint(text)
			if err != nil {
				if fault, ok := errors.AsType[*source.Error](err); !ok || fault.Pos.Column() == 0 {
					t.Fatal("no position: ", err)
				}
			} else if again, err := reprint(printed); again != printed {
				t.Fatalf("%v\nprinted:\n%s\nthen:\n%s", err, printed, again)
			}
		}
	})
}
