package bench

import (
	"slices"
	"testing"
)

func TestEachExecutableTakesItsTurnFirst(t *testing.T) {
	p, q := &Program{}, &Program{}
	a, b, c, other := &entry{Result: &Result{}, program: p}, &entry{Result: &Result{}, program: p}, &entry{Result: &Result{}, program: p}, &entry{Result: &Result{}, program: q}
	entries := []*entry{a, {program: p, sameAs: a}, b, c, other}
	for round, want := range map[int][]*entry{1: {a, b, c, other}, 2: {b, c, a, other}, 3: {c, a, b, other}, 4: {a, b, c, other}} {
		if got := turns(entries, round); !slices.Equal(got, want) {
			t.Errorf("round %d: got %v, want %v", round, got, want)
		}
	}
}
