package ownership

import (
	"slices"

	"pawns/ir/core"
	"pawns/passes/analysis"
	"pawns/passes/internal/heap"
)

// liveness has the pointers that are live after each Let, and at each label, less what they bind.
// It tells fields apart, so one subtree can be given away before the other has been read from its parent.
type liveness struct {
	after   map[*core.Let]analysis.Live
	atLabel map[*core.Label]analysis.Live
}

// findLiveness returns nil if the sets take more work than the budget.
func findLiveness(f *core.Func, budget int) *liveness {
	l := &liveness{map[*core.Let]analysis.Live{}, map[*core.Label]analysis.Live{}}
	keep := func(n core.Node, live analysis.Live) analysis.Live {
		if budget -= 2 * len(live); budget < 0 {
			return nil
		}
		bound := core.Bound(n)
		return slices.DeleteFunc(slices.Clone(live), func(u analysis.Use) bool { return slices.Contains(bound, u.Var) })
	}
	analysis.LiveWalk{
		Follows: func(v *core.Var) bool { return heap.MayBePointer(v.Type) },
		After: func(n core.Node, live analysis.Live) {
			switch n := n.(type) {
			case *core.Let:
				l.after[n] = keep(n, live)
			case *core.Join:
				l.atLabel[n.Label] = keep(n, live)
			}
		},
	}.Walk(f)
	if budget < 0 {
		return nil
	}
	return l
}
