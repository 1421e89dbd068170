package nameindex

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/sebdah/goldie/v2"

	"pawns/driver"
	"pawns/ir/source"
)

func eachSample(t *testing.T, test func(t *testing.T, path, text string)) {
	for _, name := range []string{"paper.pawns", "classic.pns"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := filepath.Join("testdata", name)
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			test(t, path, string(text))
		})
	}
}

// indexOf also reports whether the program was accepted.
func indexOf(t *testing.T, path, text string) (*Index, bool) {
	t.Helper()
	x, _, err := Check(driver.Options{}, source.NewFile(path, text), path)
	if err != nil && !errors.Is(err, driver.ErrRejected) {
		t.Fatalf("%v, for:\n%s", err, text)
	}
	return x, err == nil
}

func TestEveryName(t *testing.T) {
	eachSample(t, func(t *testing.T, path, text string) {
		x, accepted := indexOf(t, path, text)
		if !accepted {
			t.Fatal(x.unit.Diagnostics.List)
		}
		var listing strings.Builder
		described := map[*global]bool{}
		for _, o := range x.occurrences {
			fmt.Fprintf(&listing, "%d:%d %s ->", o.Pos.Line(), o.Pos.Column(), textOf(o.Span))
			for _, site := range o.Definitions() {
				if site.Pos.IsBundled() { // Its lines are not this test's business.
					fmt.Fprintf(&listing, " %s", site.Pos.File.Name)
				} else {
					fmt.Fprintf(&listing, " %s", strings.TrimPrefix(site.Pos.String(), path+":"))
				}
			}
			if d := x.Describe(o); !described[o.global] {
				described[o.global] = o.global != nil
				listing.WriteString("  " + strings.Join(append([]string{d.Code}, d.Paragraphs...), "  "))
			}
			listing.WriteString("\n")
		}
		goldie.New(t).Assert(t, filepath.Base(path), []byte(listing.String()))
	})
}

// TestHalfTyped asks about every name in each prefix of a sample, and in the sample less any one token.
func TestHalfTyped(t *testing.T) {
	eachSample(t, func(t *testing.T, path, text string) {
		var variants []string
		for end := range len(text) {
			variants = append(variants, text[:end])
		}
		for _, token := range tokens(text) {
			variants = append(variants, text[:token[0]]+text[token[1]:])
		}
		for i, variant := range variants {
			if testing.Short() && i%10 != 0 {
				continue
			}
			x, _ := indexOf(t, path, variant)
			for _, o := range x.occurrences {
				if x.Describe(o).Code == "" || x.At(o.Pos.Offset) == nil {
					t.Fatalf("nothing to say at %s of:\n%s", o.Pos, variant)
				}
				for _, site := range o.Definitions() {
					if o.module == nil && !strings.EqualFold(textOf(site), textOf(o.Span)) {
						t.Fatalf("%s leads to %s in:\n%s", o.Pos, site.Pos, variant)
					}
				}
			}
		}
	})
}

func tokens(text string) [][]int { return regexp.MustCompile(`\w+|\S`).FindAllStringIndex(text, -1) }

// TestOtherFunctionsStillAnswer breaks the body of insert in every way that one lost token can.
func TestOtherFunctionsStillAnswer(t *testing.T) {
	eachSample(t, func(t *testing.T, path, text string) {
		from := regexp.MustCompile(`(?m)^insert[^:\n]*=.*\n`).FindStringIndex(text)[1]
		to := from + strings.Index(text[from:], "\n\n")
		answersAfter := func(text string, start int) (answers string) {
			x, _ := indexOf(t, path, text)
			for _, o := range x.occurrences {
				if o.Pos.Offset >= start {
					answers += fmt.Sprintln(o.Pos, x.Describe(o), len(o.Definitions()))
				}
			}
			return answers
		}
		want := answersAfter(text, to)
		if !strings.Contains(want, "may share") {
			t.Fatalf("too little to compare:\n%s", want)
		}
		for _, token := range tokens(text[from:to]) {
			broken := text[:from+token[0]] + text[from+token[1]:]
			if got := answersAfter(broken, to-(token[1]-token[0])); got != want {
				t.Errorf("without the token at %s:\n%s\nwant:\n%s", source.NewFile(path, text).At(from+token[0]), got, want)
			}
		}
	})
}

func TestFunctionWithAnErrorKeepsItsParameters(t *testing.T) {
	const text = "f :: [Int] -> Int\nf xs =\n    n = length xs\n    n + unknown\n"
	x, _ := indexOf(t, "f.pawns", text)
	if got := x.Describe(x.At(strings.LastIndex(text, "xs"))).Code; got != "xs :: List Int" {
		t.Errorf("xs is described as %q", got)
	}
	if got := x.At(strings.Index(text, "n +")).Definitions(); len(got) != 1 || got[0].Pos.Line() != 3 {
		t.Errorf("n is defined at %v", got)
	}
}

// TestSpelledOutSignatures puts what a hover shows in the place of a signature with defaults.
func TestSpelledOutSignatures(t *testing.T) {
	for _, c := range []struct{ signature, rest string }{
		{"f :: [a] -> Int -> [a]", "\nf result _ = reverse result\n"},
		{"f :: (a -> b) -> a -> b", "\nf g = g\n"},
		{"f :: [Int] -> () implicit rw io", "\nf xs = !print_int (sum xs)\n"},
		{"f :: list(T) -> list(T) -> list(T)", ".\nf(a, b) = append(a, b).\n"},
	} {
		x, _ := indexOf(t, "f", c.signature+c.rest)
		spelled := x.Describe(x.At(0)).Code
		again, accepted := indexOf(t, "f", spelled+c.rest)
		if !accepted || !strings.Contains(spelled, "= abstract") {
			t.Errorf("%s\n%v", spelled, again.unit.Diagnostics.List)
		} else if got := again.Describe(again.At(0)).Code; got != spelled {
			t.Errorf("%s\nreads back as\n%s", spelled, got)
		}
	}
}
