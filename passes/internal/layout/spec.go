package layout

import (
	"fmt"
	"slices"

	"pawns/ir/types"
	"pawns/passes/internal/bitset"
	"pawns/passes/internal/meter"
)

// Covered returns the components all of whose cells a spec names; a nil spec
// names every cell. It runs the spec as an automaton beside the layout.
func Covered(l *Layout, spec *types.Spec) bitset.Set {
	result := l.Below(l.Top)
	if spec == nil {
		return result
	}
	if l.folded != nil {
		covered := Covered(l.folded, spec)
		for c := range l.Parts {
			if !covered.Has(l.Folded(c)) {
				result.Remove(c)
			}
		}
		return result
	}
	seen := map[string]bool{}
	var visit func(position int, specs []*types.Spec)
	visit = func(position int, specs []*types.Spec) {
		for _, e := range l.Edges(position) {
			next := advance(l.Meter, specs, e.Field)
			key := fmt.Sprint(e.To, next)
			l.Meter.Spend(meter.LookupCost + 16*len(key))
			if seen[key] {
				continue
			}
			seen[key] = true
			if !namesCell(next, l.Parts[e.To].Class) {
				result.Remove(e.To)
			}
			visit(e.To, next)
		}
	}
	visit(Whole, unfold(l.Meter, nil, spec))
	return result
}

// advance returns the specs that apply to a field of a value that specs apply to.
func advance(m *meter.Meter, specs []*types.Spec, f Field) []*types.Spec {
	var next []*types.Spec
	for _, spec := range specs {
		switch {
		case spec.Kind == types.AnywhereSpec:
			next = unfold(m, next, spec)
		case spec.Kind == types.ConstructSpec && f.Con != nil && spec.Con == f.Con:
			next = unfold(m, next, spec.Args[f.Index])
		}
	}
	return next
}

// unfold adds a spec to a set, with the parts of it that apply at the same cell.
func unfold(m *meter.Meter, set []*types.Spec, spec *types.Spec) []*types.Spec {
	m.Spend(len(set))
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

func namesCell(specs []*types.Spec, c *Class) bool {
	return slices.ContainsFunc(specs, func(spec *types.Spec) bool {
		return spec.Kind == types.UpdatedSpec &&
			(spec.Type == nil || (!c.IsOpaque() && types.Bindings{}.Match(spec.Type, c.Content)))
	})
}
