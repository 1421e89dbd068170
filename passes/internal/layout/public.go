package layout

import (
	"pawns/ir/types"
	"pawns/passes/sharing"
)

// These methods, and those of describe.go, implement sharing.DescribedLayout.

func (l *Layout) Components() []string {
	names := make([]string, len(l.Parts))
	for i, c := range l.Parts {
		names[i] = c.Name
	}
	return names
}

func (l *Layout) Field(position int, con *types.Constructor, index int) int {
	if to, ok := l.Step(position, Field{con, index}); ok {
		return to
	}
	return Whole
}

func (l *Layout) Held(position, argument int) int {
	edges := l.Edges(position)
	if len(edges) == 0 || edges[0].Con != nil {
		return Whole
	}
	return ClosurePart(edges, argument)
}

func (l *Layout) Covers(spec *types.Spec, component int) bool { return Covered(l, spec).Has(component) }

func (l *Layout) Overlaps(other sharing.Layout) [][]int {
	w := walker{a: l, b: other.(*Layout), seen: map[Pair]bool{}}
	w.from(Whole, Whole)
	overlaps := make([][]int, len(l.Parts))
	for _, p := range w.pairs {
		overlaps[p.A] = append(overlaps[p.A], p.B)
	}
	return overlaps
}

func (l *Layout) CanShare(component int, other sharing.Layout, otherComponent int) bool {
	return Compatible(l.Parts[component].Class, other.(*Layout).Parts[otherComponent].Class, false)
}

func (l *Layout) Content(component int) types.Type { return l.Parts[component].Class.Content }

func (l *Layout) Substitute() string { return l.substitute }
