package oracle

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/interp"
	"pawns/ir/source"
	"pawns/ir/types"
	"pawns/passes/sharing"
)

// A compiled program keeps all the copies of a state variable in one cell. That
// is safe only if no copy can be reached where another is in use.

// checkBorrowedCells finds inputs that reach a cell which the function takes for a private copy.
func (o *Oracle) checkBorrowedCells(c *call, frame interp.Frame) {
	for i, own := range c.fn.States {
		if own.Access == types.Private {
			o.checkUnreached(c, c.fn.Pos, frame.Outer(i), own, nil, "%s reaches the caller's %s, of which the function starts its own")
		}
	}
}

// checkPrivateCells finds private copies that would outlive the call.
func (o *Oracle) checkPrivateCells(c *call, frame interp.Frame, exit *core.Return) {
	for _, own := range c.fn.States {
		if own.Access == types.Private {
			o.checkUnreached(c, exit.Pos, frame.Value(own.Var), own, exit.Value, "%s still reaches the private %s at the return")
		}
	}
}

// checkUnreached reports the variables that the caller can see, if they had the cell of ref in the last snapshot.
func (o *Oracle) checkUnreached(c *call, pos source.Pos, ref interp.Value, own *core.StateVar, result *core.Var, format string) {
	i := slices.IndexFunc(c.last.cells, func(cell cell) bool { return cell.at == &ref.Cells()[0] })
	if i < 0 {
		return
	}
	for _, number := range c.last.from(c.last.cells[i].first) {
		p := c.places[number].Place
		if other := c.state(p.Var); p.Var == result || slices.Contains(c.fn.Params, p.Var) || other != nil && other.Access != types.Private {
			o.fault(EscapedState, c, pos, format, p, sharing.Place{Var: own.Var})
		}
	}
}
