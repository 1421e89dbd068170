package ownership

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/analysis"
	"pawns/passes/internal/heap"
)

// A dead cell that waits across a call to be reused would keep its old contents alive, and
// in a recursion would do so at every depth.

// wait follows a call in which the collector may run. It notes the dead fields of the cells
// that are free, to be cleared first. A cell that the callee borrows cannot be cleared, so
// it is not reused.
func (fr *frame) wait(call *core.Let) {
	live := fr.live.after[call]
	var operands []*value
	call.Operands(func(x **core.Var) { operands = append(operands, fr.values[*x]) })
	for _, m := range fr.known {
		if fr.work++; !fr.hasCell(m) || fr.inUse(m, live, nil) != nil {
			continue
		}
		dead := fr.deadFields(m, live)
		if fr.inUse(m, nil, operands) == nil {
			fr.Forgets[call] = append(fr.Forgets[call], dead...)
		} else if len(dead) > 0 {
			//rule:skip a cell that is lent may wait
			fr.loseAll(fr.values[m.v].parts[top], fr.because(retains, nil))
		}
	}
}

// deadFields lists the fields of a cell that may point at something which is not live.
func (fr *frame) deadFields(m match, live analysis.Live) (dead []core.Forget) {
	data := m.v.Type.(*types.Data)
	for i := range m.con.Fields {
		fr.work += len(live) + len(fr.known)
		old := fr.loads[load{fr.same[m.v], i}]
		isLive := func(u analysis.Use) bool { return fr.same[u.Var] == old }
		isNullary := func(k match) bool { return fr.same[k.v] == old && len(k.con.Fields) == 0 }
		switch {
		case data.Decl == m.con.Owner && !heap.MayBePointer(data.Field(m.con, i)):
		case old != nil && (!heap.MayBePointer(old.Type) || slices.ContainsFunc(live, isLive) || slices.ContainsFunc(fr.known, isNullary)):
		default:
			dead = append(dead, core.Forget{X: m.v, Con: m.con, Index: i})
		}
	}
	return dead
}
