package escape

import (
	"strings"
	"testing"

	"pawns/ir/core"
	"pawns/ir/source"
)

const callees = `%ir 1 Closed
%cell !s :: Ref word
keep :: word -> Int
keep (x :: word) =
    cell = %state s :: Ref word
    *cell := x
    n = 0 :: Int
    return n
inC :: word -> Int
inC (x :: word) = extern
f :: Int -> List Int -> word
f (n :: Int) (xs :: List Int) =
`

// Each body binds p, and must give the reason for leaving it in the heap, or none.
func TestReasons(t *testing.T) {
	for want, body := range map[string]string{
		"it is returned":                     "p = Ref n :: word; q = Ref p :: word; return q",
		"it is stored at f.ir:15:":           "cell = %state s :: Ref word; p = Ref n :: word; *cell := p; return n",
		"it is passed to `keep`, which may":  "p = Ref n :: word; q = Ref p :: word; r = keep q :: Int; return r",
		"`inC`, which is written in C":       "p = Ref n :: word; r = inC p :: Int; return r",
		"to a function value":                "p = Ref n :: word; r = %enter xs p xs :: Int; return r",
		"ends in a tail call":                "p = Ref n :: word; r = f n xs :: word; return r",
		"may die in a call":                  "p = Ref xs :: word; r = f n p :: word; s = inC n :: Int; return n",
		"or a loop that allocates":           "p = Cons n xs :: List Int; loop L1 (at :: word) from p;     q = Ref n :: word;     r = keep q :: Int;     next = at.Cons.2 :: word;     jump L1 next",
		"":                                   "p = Ref xs :: word; r = inC n :: Int; y = *p :: word; return y",
		"the frame has no more room":         "a = Pair n n :: word; b = Pair n n :: word; p = Ref n :: word; r = f n xs :: word; return n",
		"it goes on to the next round of a ": "loop L1 (old :: word) from xs;     p = Ref n :: word;     jump L1 p",
	} {
		program, _, err := core.Read(source.NewFile("f.ir", callees+"    "+strings.ReplaceAll(body, "; ", "\n    ")+"\n"))
		if err != nil {
			t.Fatalf("%s: %v", body, err)
		}
		got := ""
		for let, reason := range StackAllocate(program) {
			if let.Var.Name == "p" {
				got = reason
			}
		}
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s: got %q, want %q", body, got, want)
		}
	}
}
