package oracle

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/interp"
	"pawns/ir/types"
)

// appliedArrows returns the arrows that stmt applies, if it is a call, and whether that has a `!`.
func appliedArrows(stmt core.Stmt) (arrows []*types.Arrow, bang bool) {
	let, ok := stmt.(*core.Let)
	if !ok {
		return nil, false
	}
	var t types.Type
	var args []*core.Var
	switch op := let.Op.(type) {
	case *core.Call:
		t, args, bang = op.Type, op.Args, op.Bang
	case *core.Apply:
		t, args, bang = op.Fn.Type, op.Args, op.Bang
	}
	for range args {
		arrows = append(arrows, t.(*types.Arrow))
		t = t.(*types.Arrow).Result
	}
	return arrows, bang
}

// declaredUses returns the state variables that the call in stmt, if it is one, says that it uses.
func declaredUses(stmt core.Stmt) (uses []types.StateUse) {
	arrows, _ := appliedArrows(stmt)
	for _, arrow := range arrows {
		if arrow.Completes() {
			uses = append(uses, arrow.Contract.States()...)
		}
	}
	return uses
}

// noteUses tells the calling statement which of its state variables a function takes.
func (c *call) noteUses(callee *core.Func) {
	for _, own := range callee.States {
		if own.Access != types.Private && !slices.Contains(c.used, own.StateUse) {
			c.used = append(c.used, own.StateUse)
		}
	}
}

// checkEffects compares what a statement did to the world and to state variables with what its call shows.
func (o *Oracle) checkEffects(c *call, frame interp.Frame, stmt core.Stmt) {
	used, didIO := c.used, frame.Transfers() != c.transfers
	c.used, c.transfers = c.used[:0], frame.Transfers()
	if len(used) == 0 && !didIO {
		return
	}
	shown := declaredUses(stmt)
	if _, bang := appliedArrows(stmt); !bang {
		shown = nil
	}
	writesWorld := func(use types.StateUse) bool {
		return use.Access != types.ReadOnly && types.Is(use.State.Type.Parts()[0], types.World)
	}
	if didIO && !slices.ContainsFunc(shown, writesWorld) {
		o.fault(UnmarkedEffect, c, stmt.At().Pos, "this call did input or output, which it does not show")
	}
	for _, use := range used {
		if !slices.Contains(shown, use) && (use.Access != types.ReadOnly || !slices.Contains(shown, types.StateUse{State: use.State, Access: types.ReadWrite})) {
			o.fault(UnmarkedEffect, c, stmt.At().Pos, "this call ran a function that takes the state variable `"+use.State.Name+"`, which it does not show")
		}
	}
}
