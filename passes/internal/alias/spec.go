package alias

import (
	"fmt"
	"slices"

	"pawns/ir/types"
)

// covered returns the components all of whose cells a spec names; a nil spec
// names every cell. It runs the spec as an automaton beside the layout.
func covered(l *layout, spec *types.Spec) bitset {
	result := l.below(l.top)
	if spec == nil {
		return result
	}
	seen := map[string]bool{}
	var visit func(position int, specs []*types.Spec)
	visit = func(position int, specs []*types.Spec) {
		for _, e := range l.edges(position) {
			next := advance(l.meter, specs, e.field)
			key := fmt.Sprint(e.to, next)
			l.meter.spend(lookupCost + 16*len(key))
			if seen[key] {
				continue
			}
			seen[key] = true
			if !namesCell(next, l.components[e.to].class) {
				result.remove(e.to)
			}
			visit(e.to, next)
		}
	}
	visit(whole, unfold(l.meter, nil, spec))
	return result
}

// advance returns the specs that apply to a field of a value that specs apply to.
func advance(m *meter, specs []*types.Spec, f field) []*types.Spec {
	var next []*types.Spec
	for _, spec := range specs {
		switch {
		case spec.Kind == types.AnywhereSpec:
			next = unfold(m, next, spec)
		case spec.Kind == types.ConstructSpec && f.con != nil && spec.Con == f.con:
			next = unfold(m, next, spec.Args[f.index])
		}
	}
	return next
}

// unfold adds a spec to a set, with the parts of it that apply at the same cell.
func unfold(m *meter, set []*types.Spec, spec *types.Spec) []*types.Spec {
	m.spend(len(set))
	if slices.Contains(set, spec) {
		return set
	}
	set = append(set, spec)
	if spec.Kind == types.AnywhereSpec || spec.Kind == types.EitherSpec {
		for _, part := range spec.Args {
			set = unfold(m, set, part)
		}
	}
	return set
}

func namesCell(specs []*types.Spec, c *class) bool {
	return slices.ContainsFunc(specs, func(spec *types.Spec) bool {
		return spec.Kind == types.UpdatedSpec &&
			(spec.Type == nil || (!c.isOpaque() && types.Bindings{}.Match(spec.Type, c.content)))
	})
}
