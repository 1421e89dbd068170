package alias

import (
	"pawns/ir/types"
	"pawns/passes/sharing"
)

// Layout implements sharing.Result. The methods below implement sharing.Layout.
func (a *Analysis) Layout(t types.Type) sharing.Layout { return a.of(t) }

func (l *layout) Components() []string {
	names := make([]string, len(l.components))
	for i, c := range l.components {
		names[i] = c.name
	}
	return names
}

func (l *layout) Field(position int, con *types.Constructor, index int) int {
	if to, ok := l.step(position, field{con, index}); ok {
		return to
	}
	return whole
}

func (l *layout) Held(position, argument int) int {
	edges := l.edges(position)
	if len(edges) == 0 || edges[0].con != nil {
		return whole
	}
	return closurePart(edges, argument)
}

func (l *layout) Covers(spec *types.Spec, component int) bool { return covered(l, spec).has(component) }

func (l *layout) Overlaps(other sharing.Layout) [][]int {
	w := walker{a: l, b: other.(*layout), seen: map[pair]bool{}}
	w.from(whole, whole)
	overlaps := make([][]int, len(l.components))
	for _, p := range w.pairs {
		overlaps[p.a] = append(overlaps[p.a], p.b)
	}
	return overlaps
}

func (l *layout) CanShare(component int, other sharing.Layout, otherComponent int) bool {
	return compatible(l.components[component].class, other.(*layout).components[otherComponent].class, false)
}
