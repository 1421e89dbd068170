package alias

import (
	"slices"

	"pawns/ir/types"
)

// Deepened returns spec with a ... at the one place that makes it cover p, or nil.
// A spec for the top of a recursive type is often meant for all its levels:
//
//	Node ? ! ?    =>    ...Node ? ! ?
func (p Part) Deepened(spec *types.Spec) *types.Spec {
	if spec == nil {
		return nil
	}
	for _, deeper := range deepenings(spec) {
		if p.layout.Covers(deeper, p.component) {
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
