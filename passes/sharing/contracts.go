package sharing

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
)

// Contract returns the contract that the body of f must keep, if f has all the parameters of one.
func Contract(f *core.Func) *types.Contract {
	if len(f.Params) == f.Captured || f.Type == nil {
		return nil
	}
	if last := types.After(f.Type, len(f.Params)-f.Captured-1).(*types.Arrow); last.Completes() {
		return last.Contract
	}
	return nil
}

// Mutable reports whether f may change one of its variables, and which parts: nil for all.
// It may change a local one, and a parameter or state variable if its contract says so.
func Mutable(f *core.Func, v *core.Var) (*types.Spec, bool) {
	if i := slices.Index(f.Params, v); i >= 0 {
		c := Contract(f)
		if c.IsDefault() || i < f.Captured || len(f.Params)-i > len(c.Params) {
			return nil, false
		}
		formal := c.Params[len(c.Params)-(len(f.Params)-i)]
		return formal.Spec, formal.Mutable
	}
	for _, own := range f.States {
		if own.Var == v && own.Access != types.Private {
			return own.State.Spec, own.Access != types.ReadOnly
		}
	}
	return nil, true
}
