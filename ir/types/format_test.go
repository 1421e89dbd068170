package types

import (
	"testing"

	"pawns/ir/source"
)

func TestSpellings(t *testing.T) {
	a, integer := &Var{"a"}, Int.Of()
	tree := &DataType{Name: "trees.Tree"}
	io := &Contract{Params: make([]Formal, 2), Default: true, Implicit: []StateUse{{&State{Name: "io"}, ReadWrite}}}
	acts := func(result Type) Type { return Arrows([]Type{a, integer}, result, io, 0) }
	plain := Arrows([]Type{a, a}, a, nil, 0)
	for _, c := range []struct {
		typ                    Type
		erased, paper, classic string
	}{
		{Pair.Of(List.Of(a), Unit.Of()), "Pair (List a) ()", "Pair (List a) ()", "pair(list(A), void)"},
		{Ref.Of(tree.Of()), "Ref trees.Tree", "Ref Tree", "ref(tree)"},
		{List.Of(plain), "List (a -> a -> a)", "List (a -> a -> a)", "list((A -> A -> A))"},
		{Arrows([]Type{plain}, List.Of(a), nil, 0), "(a -> a -> a) -> List a", "(a -> a -> a) -> List a", "(A -> A -> A) -> list(A)"},
		{acts(plain), "a -> Int -> a -> a -> a", "a -> Int -> (a -> a -> a) implicit rw io", "A -> int -> (A -> A -> A) implicit rw io"},
		{Arrows([]Type{a}, acts(a), nil, 0), "a -> a -> Int -> a", "a -> (a -> Int -> a implicit rw io)", "A -> (A -> int -> A implicit rw io)"},
		{nil, "?", "_", "_"},
	} {
		got := [...]string{Erased(c.typ), Format(c.typ, source.Paper), Format(c.typ, source.Classic)}
		if want := [...]string{c.erased, c.paper, c.classic}; got != want {
			t.Errorf("\n got %q\nwant %q", got, want)
		}
	}
}

func BenchmarkErased(b *testing.B) {
	data := Ref.Of(List.Of(Pair.Of(Int.Of(), &Var{"a"})))
	for name, t := range map[string]Type{"name": Int.Of(), "data": data, "arrow": Arrows([]Type{data, data}, data, nil, 0)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				Erased(t)
			}
		})
	}
}
