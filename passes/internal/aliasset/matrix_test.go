package aliasset

import (
	"slices"
	"testing"

	"pawns/ir/types"
	"pawns/passes/internal/layout"
	"pawns/passes/internal/meter"
	"pawns/passes/sharing"
)

// lists returns an empty matrix over some lists of Int. The heads of list i are node FirstNode+2*i, and its tails the next.
func lists(count int) *Matrix {
	table := layout.NewTable(sharing.Config{}, &meter.Meter{})
	space := NewSpace(table.Meter, false)
	for range count {
		space.AddLayout(table.Of(types.List.Of(types.Int.Of())))
	}
	return NewMatrix(space)
}

func TestOnlyWhatCouldBeOneCellIsPaired(t *testing.T) {
	m := lists(2)
	m.Pair(FirstNode, FirstNode+2)
	m.Pair(FirstNode, FirstNode+3)
	if !m.Has(FirstNode+2, FirstNode) || m.Has(FirstNode, FirstNode+3) {
		t.Error("heads pair with heads, both ways, and never with tails")
	}
}

func TestInheritingIsNotTransitive(t *testing.T) {
	m := lists(100)
	a, b, c, empty := FirstNode, FirstNode+70, FirstNode+140, FirstNode+190
	m.Pair(a, a)
	m.Pair(b, b)
	m.Inherit(c, a)
	m.Inherit(c, b)
	m.Inherit(c, empty)
	if got := slices.Collect(m.Row(c).All()); !slices.Equal(got, []int{a, b, c}) || m.Has(a, b) {
		t.Errorf("the heir has %v", got)
	}
	kept := m.Clone()
	if m.Forget(c); m.Count() != 2 || kept.Count() != 7 {
		t.Errorf("%d pairs are left, and the clone has %d", m.Count(), kept.Count())
	}
}

func TestAMatrixGrowsWithItsSpace(t *testing.T) {
	m := lists(2)
	m.Pair(FirstNode, FirstNode+2)
	for range 200 {
		m.Space.Add(layout.Anything)
	}
	if m.Fit(); !m.Has(FirstNode, FirstNode+2) || m.Count() != 2 {
		t.Errorf("it has %d pairs", m.Count())
	}
}
