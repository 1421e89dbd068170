package sharing

import (
	"pawns/ir/core"
	"pawns/ir/types"
)

// Cell names one word of memory by a variable: a field of its value, the target of a ref, or any
// element of an array.
type Cell struct {
	Var   *core.Var
	Con   *types.Constructor
	Index int // from 0
}

// Target is the cell that a ref points at.
func Target(ref *core.Var) Cell { return Cell{Var: ref, Con: types.Ref.Constructors[0]} }

// Element stands for each element of an array.
func Element(array *core.Var) Cell { return Cell{Var: array, Con: types.Array.Constructors[0]} }

// Memory answers the questions of an optimisation, in any language of Core. False is a promise
// about every run. True is also the answer about a variable or statement that is newer than it.
type Memory interface {
	// MayBeOne reports whether two cells may be the same word.
	MayBeOne(a, b Cell) bool
	// MayRead reports whether a statement, with all that it holds or calls, may read a cell.
	MayRead(core.Stmt, Cell) bool
	// MayWrite is the same for changing it. To build a value in new memory changes no cell.
	MayWrite(core.Stmt, Cell) bool
}
