package reduce

import (
	"context"
	"errors"
	"os"
	"regexp"
	"strings"
	"testing"

	"pawns/driver"
	"pawns/ir/source"
)

// reportsOnly is the test that a program has errors, all with one code.
func reportsOnly(code source.Code) Test {
	return func(_ context.Context, candidate *source.File) (bool, error) {
		result, err := driver.New(driver.Options{}).Check(candidate)
		for _, d := range result.Diagnostics {
			if d.Code != code && !d.Code.IsWarning() {
				return false, nil
			}
		}
		return errors.Is(err, driver.ErrRejected), nil
	}
}

func matching(pattern string) Test {
	return func(_ context.Context, candidate *source.File) (bool, error) {
		return regexp.MatchString(pattern, candidate.Text)
	}
}

func TestAMissingMarkComesDownToAFewLines(t *testing.T) {
	for _, c := range []struct {
		path, marked, unmarked string
		lines                  int
	}{
		{"../../papers/corpus/avl.pawns", "(remeasure !pivot) !slot", "remeasure !pivot", 14},
		{"../../testsuite/check/classic/direct_update.pns", "", "", 5}, // It lacks two already.
	} {
		t.Run(c.path, func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(c.path)
			if err != nil {
				t.Fatal(err)
			}
			test := reportsOnly("missing-bang")
			result, err := Shrink(t.Context(), source.NewFile(c.path, strings.Replace(string(text), c.marked, c.unmarked, 1)), test, nil)
			if err != nil {
				t.Fatal(err)
			}
			if holds, _ := test(t.Context(), result.File); !holds || strings.Count(result.File.Text, "\n") > c.lines {
				t.Errorf("want the error in at most %d lines, got\n%s", c.lines, result.File.Text)
			}
		})
	}
}

func TestEachKindOfCut(t *testing.T) {
	for _, c := range []struct{ name, text, keep, want string }{
		{"declaration", "a :: Int\na = 1\n\n-- two\nb :: Int\nb = needle {- c -}\n", `b = needle`, "b = needle\n"},
		{"statement", "f =\n    a = 1; b = needle; c = 3\n    g b\n", `(?s)f =.*needle`, "f =\n    needle\n"},
		{"alternative", "f = case x of\n    A -> 1\n    B -> needle\n    C -> 3\n", `(?s)f = case.*needle`, "f = case 0 of\n    B -> needle\n"},
		{"branch", "f =\n    if c then\n        one\n        two\n    else three\n", `(?s)f =.*one.*two`, "f =\n    one\n    two\n"},
		{"clause", "f :: T -> T sharing f a = r pre a = b post r = a; r = needle; r = c\n", `post.*r = needle`, "f :: T -> T sharing post r = needle\n"},
		{"constructor", "data T = A Int | Needle Int Int | C\n", `data T.*Needle`, "data T = Needle\n"},
		{"expression", "f = g (1 + h [2, (needle, \"a)\")]) 3\n", `f =.*needle`, "f = needle\n"},
		{"classic", "f(x) = {\n    a = 1; % one\n    cases x of { case nil: 2 case cons(y, _): g(needle, y) }\n}.\ng(a, b) = a.\n", `(?s)f\(x\) =.*needle`, "f(x) =\n    needle.\n"},
		{"no program", "f x =\n    a = (1 +\n    b = \"needle\n  ]] c\n", `needle`, "needle\n"},
	} {
		t.Run(c.name, func(t *testing.T) {
			result, err := Shrink(t.Context(), source.NewFile("a.pawns", c.text), matching(c.keep), nil)
			if err != nil || result.File.Text != c.want {
				t.Errorf("got %q and %v, want %q", result.File.Text, err, c.want)
			}
		})
	}
}

func TestAnEarlyEndKeepsTheBestSoFar(t *testing.T) {
	file := source.NewFile("a.pawns", "a = 1\nb = needle 2\nc = 3\nd = 4\n")
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	result, err := Shrink(ctx, file, matching("needle"), func(r Result) {
		if r.File != file {
			stop()
		}
	})
	if !errors.Is(err, context.Canceled) || result.File.Text != "a = 1\nb = needle 2\n" {
		t.Errorf("got %q and %v", result.File.Text, err)
	}
	if result, err := Shrink(t.Context(), file, matching("thread"), nil); !errors.Is(err, ErrOriginal) || result.File != nil {
		t.Errorf("got %v and %v", result, err)
	}
}

// Whatever the text, no cut panics.
func FuzzCuts(f *testing.F) {
	for _, text := range []string{"", "\n", " a", ")", "({-", "'", "\"\\", "f = (g) (h !x) !y\n", "f(x) = { -x }.", "f = \\x -> x `g` [1, 2] :: T; pre", "f =\n\tif a then b\n"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		file := source.NewFile("a.pawns", text)
		p := read(file, file.Text)
		for _, stage := range stages() {
			for _, cut := range stage(p) {
				cut()
			}
		}
	})
}
