// Package statevars tells which state variables a call uses, and checks that they are initialised by then.
package statevars

import (
	"pawns/ir/core"
	"pawns/ir/types"
)

// UsedBy returns the state variables that an op uses by running a function.
func UsedBy(op core.Op) []types.StateUse {
	switch op := op.(type) {
	case *core.Call:
		return UsedThrough(LastArrow(op.Func.Type, len(op.Args)))
	case *core.Apply:
		return UsedThrough(LastArrow(op.Fn.Type, len(op.Args)))
	}
	return nil
}

// LastArrow returns the arrow of t that takes the last of so many arguments, or nil for none.
func LastArrow(t types.Type, args int) *types.Arrow {
	if args == 0 {
		return nil
	}
	return types.After(t, args-1).(*types.Arrow)
}

// UsedThrough returns the state variables that applying an arrow uses. The arrow may be nil.
func UsedThrough(arrow *types.Arrow) []types.StateUse {
	if arrow == nil || !arrow.Completes() {
		return nil
	}
	return arrow.Contract.States()
}
