package core

import (
	"strings"
	"testing"

	"pawns/ir/source"
)

const closedHead = `%ir 1 Closed
%uses size/1 :: List a -> Int
%uses lambda/1+1 :: Int -> Int
code :: Int -> word -> Int
code (x :: Int) (self :: word) =
    held = %captured self 1 :: Int
    return held
f :: Int -> List Int -> (Int -> Bool) -> Int
f (n :: Int) (xs :: List Int) (g :: Int -> Bool) =
`

// readClosed reads f with the given lines, which "; " separates, and then `return n`.
func readClosed(lines string) error {
	_, _, err := Read(source.NewFile("f.ir", closedHead+"    "+strings.ReplaceAll(lines+"; return n", "; ", "\n    ")+"\n"))
	return err
}

func TestIllTypedClosedIsRefused(t *testing.T) {
	for lines, want := range map[string]string{
		"r = xs.Cons.2 :: Int":                                                        "10:5: r has type Int where List Int is needed",
		"r = n.Cons.1 :: Int":                                                         "n has type Int, which has no constructor Cons",
		"r = *n :: Int":                                                               "n has type Int where Ref Int is needed",
		"p = &xs.Cons.1 :: Ref Int; %fill *p := xs":                                   "p has type Ref Int where Ref (List Int) is needed",
		"r = n + xs :: Int":                                                           "xs has type List Int where Int is needed",
		"join L1 after;  return xs":                                                   "xs has type List Int where Int is needed",
		"join L1 (m :: Int) after;  jump L1 xs":                                       "xs has type List Int where Int is needed",
		"join L1 after;  loop L2 (m :: Int) from xs;   jump L1":                       "xs has type List Int where Int is needed",
		"join L1 after;  case xs of;  0 ->;   miss;  _ ->;   miss":                    "xs has type List Int where Int is needed",
		"r = size n :: Int":                                                           "n has type Int where List a is needed",
		"r = size xs :: Bool":                                                         "r has type Bool where Int is needed",
		"r = lambda xs xs :: Int":                                                     "xs has type List Int where Int is needed",
		"r = %reuse xs Cons as Cons xs %kept :: List Int":                             "xs has type List Int where Int is needed",
		"r = %reuse xs Cons as Pair n %kept :: Pair Int Int":                          "field 2 of r gets no value of its type",
		"r = %forget xs.Cons.1 :: Int":                                                "r has type Int where () is needed",
		"p = %stack Ref n :: Ref Int; r = %release p :: Int":                          "r has type Int where () is needed",
		"b = %blank :: Int; r = b + n :: Int":                                         "b is blank, so it can only be a field",
		"b = %blank :: Int; r = Cons n b :: List Int":                                 "b has type Int where List Int is needed",
		"b = %blank :: word; r = Cons n b :: word; m = 1 :: Int":                      "11:5: field 2 of r gets no value of its type",
		"c = %closure code 1 n :: Int":                                                "c has type Int, which is not a function type",
		"c = %closure code 1 n :: Int -> Bool":                                        "c has type Int -> Bool where Int -> Int is needed",
		"c = %closure code 2 n :: word":                                               "code has 2 parameters, and the code of a closure of arity 2 needs 3",
		"c = %closure code 1 :: word":                                                 "6:5: a closure of code holds 0 values, and its code reads value 1",
		"c = %closure code 1 xs :: word":                                              "6:5: held has type Int where List Int is needed",
		"r = %captured xs 1 :: Int":                                                   "xs has type List Int, which is not a function type",
		"r = %arity n :: Int":                                                         "n has type Int, which is not a function type",
		"r = %arity g :: Bool":                                                        "r has type Bool where Int is needed",
		"r = %enter g n n :: Bool":                                                    "the code of g must get some arguments, and then that closure",
		"r = %enter g xs g :: Bool":                                                   "xs has type List Int where Int is needed",
		"r = %enter g n g :: Int":                                                     "r has type Int where Bool is needed",
		"r = %enter g n n g :: Bool":                                                  "n is an argument of Bool, which is not a function type",
		"w = n :: word; join L1 after;  case w of;  Nil ->;   miss;  True ->;   miss": "a case has alternatives of two types, Nil and True",
	} {
		if err := readClosed(lines); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: want %q, got %v", lines, want, err)
		}
	}
}

func TestWellTypedClosedIsRead(t *testing.T) {
	for _, lines := range []string{
		"c = %closure code 1 n :: Int -> Int; k = %arity c :: Int; r = %enter c n c :: Int",
		"w = xs :: word; c = %closure code 1 w :: word; r = %enter c w c :: word; s = size r :: word",
		"b = %blank :: List Int; r = Cons n b :: List Int; hole = &r.Cons.2 :: Ref (List Int); %fill *hole := xs",
		"r = %reuse xs Cons as Pair n %kept :: Pair Int (Maybe Int); hole = &r.Pair.2 :: Ref (Maybe Int)",
	} {
		if err := readClosed(lines); err != nil {
			t.Errorf("%s: %v", lines, err)
		}
	}
}
