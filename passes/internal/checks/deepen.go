package checks

import (
	"slices"

	"pawns/ir/types"
	"pawns/passes/sharing"
)

// deepened returns spec with a ... at the one place that makes it cover p, or nil.
// A spec for the top of a recursive type is often meant for all its levels:
//
//	Node ? ! ?    =>    ...Node ? ! ?
func (r *report) deepened(p sharing.Place, spec *types.Spec) *types.Spec {
	if spec == nil {
		return nil
	}
	for _, deeper := range deepenings(spec) {
		if layout, component := r.locate(p); layout.Covers(deeper, component) {
			return deeper
		}
	}
	return nil
}

// deepenings lists the specs with a ... before one constructor of spec, outermost first.
func deepenings(spec *types.Spec) (all []*types.Spec) {
	if spec.Kind == types.ConstructSpec {
		all = append(all, &types.Spec{Kind: types.AnywhereSpec, Args: []*types.Spec{spec}})
	}
	for i, arg := range spec.Args {
		for _, deeper := range deepenings(arg) {
			changed := *spec
			changed.Args = slices.Clone(spec.Args)
			changed.Args[i] = deeper
			all = append(all, &changed)
		}
	}
	return all
}
