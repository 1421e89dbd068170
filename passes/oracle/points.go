package oracle

import (
	"maps"

	"pawns/ir/core"
	"pawns/passes/sharing"
)

// Points returns the points of f at which the oracle looks for pairs, each with
// the variables that it follows there. They are the same for every domain.
func Points(static sharing.Result, f *core.Func) map[sharing.Point][]*core.Var {
	live := sharing.LiveVariables(f)
	maps.DeleteFunc(live, func(at sharing.Point, _ []*core.Var) bool { return changesNoSharing(at.After) })
	return live
}
