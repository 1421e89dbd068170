package declared

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
)

// isPure reports whether the analysis could find nothing in a function, and so may pass over it and its types, however
// large. It updates nothing, and meets no contract but the default, with state variables that hold no cells.
// sharing.Config.AnalysePure turns this off, and the tests compare the two.
func (a *Analysis) isPure(f *core.Func) bool {
	plain := func(t types.Type) bool { return !a.arrows.hasContract(t) }
	// Only the arrow at which a function runs may declare state variables.
	plainFunction := func(t types.Type, params int) bool {
		for i := range params {
			arrow := t.(*types.Arrow)
			//rule:false a function that looks pure is not analysed
			isEarly := arrow.Contract != nil && arrow.Completes() && i < params-1
			if isEarly || !arrow.Contract.IsDefault() || !plain(arrow.Param) {
				return false
			}
			t = arrow.Result
		}
		return plain(t)
	}
	pure := plainFunction(f.Type, len(f.Params)-f.Captured)
	for _, own := range f.States {
		pure = pure && types.IsAtomic(own.State.Type.Parts()[0])
	}
	core.Walk(f.Body, func(n core.Node) {
		if !pure {
			return
		}
		n.Operands(func(v **core.Var) {
			pure = pure && plain((*v).Type) && !slices.ContainsFunc(f.States, func(own *core.StateVar) bool { return own.Var == *v })
		})
		switch n := n.(type) {
		case *core.Assign:
			pure = false
		case *core.Let:
			pure = pure && plain(n.Var.Type)
			switch op := n.Op.(type) {
			case *core.Call:
				pure = pure && plainFunction(op.Type, len(op.Args))
			case *core.Partial:
				pure = pure && plain(op.Type)
			}
		}
	})
	return pure
}
