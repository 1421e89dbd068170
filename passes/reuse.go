package passes

import (
	"cmp"

	"pawns/ir/types"
	"pawns/passes/internal/lower"
	"pawns/passes/internal/optimise"
	"pawns/passes/internal/ownership"
	"pawns/passes/sharing"
)

func (u *Unit) inferOwnership() *ownership.Analysis {
	layouts := lower.ChooseLayouts(u.Core)
	isNumbered := func(con *types.Constructor) bool { return layouts.Of(con).Numbered }
	return ownership.Infer(u.Core, cmp.Or[sharing.Domain](u.Analysis.Domain, sharing.Paths{}), isNumbered)
}

func (u *Unit) reuseCells() {
	if u.ownership != nil {
		u.misses = u.ownership.Misses()
		optimise.ReuseCells(u.Core, u.ownership)
		u.ownership = nil
	}
}
