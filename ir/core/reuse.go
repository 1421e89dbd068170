package core

import "pawns/ir/types"

// Reuse is a Construct that overwrites Cell, which Was built, in place of allocating.
// The two constructors have cells of one size, and nothing reads the old value again.
// Nor does the last recursive call before it in its block, so it may go before that.
type Reuse struct {
	Cell *Var
	Was  *types.Constructor
	Con  *types.Constructor
	Args []*Var // nil for a field that keeps its value
}

// Forget clears a field of X, a dead cell that Con built and that waits for a Reuse, so
// that the collector does not follow it meanwhile. It gives ().
type Forget Field

// Operands offers the cell.
func (o *Forget) Operands(visit func(**Var)) { visit(&o.X) }

// Operands offers the cell, and the fields that change.
func (o *Reuse) Operands(visit func(**Var)) {
	visit(&o.Cell)
	for i, arg := range o.Args {
		if arg != nil {
			visit(&o.Args[i])
		}
	}
}
