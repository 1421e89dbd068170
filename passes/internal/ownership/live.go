package ownership

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/internal/compose"
)

// use says that a variable's own cell is needed later, and all that some of its fields reach.
// So one subtree can be given away before the other has been read from its parent.
type use struct {
	v      *core.Var
	fields uint64
}

const allFields = ^uint64(0)

func fieldBit(index int) uint64 { return 1 << min(index, 63) }

func (u use) reads(index int) bool { return u.fields&fieldBit(index) != 0 }

// liveSet is in order of variable, and never changed once built.
type liveSet []use

// liveness has what is live after each Let, and at each label, less what they bind.
type liveness struct {
	after   map[*core.Let]liveSet
	atLabel map[*core.Label]liveSet
	spent   int
}

// findLiveness returns nil if it takes more work than the budget.
func findLiveness(f *core.Func, budget int) *liveness {
	l := &liveness{map[*core.Let]liveSet{}, map[*core.Label]liveSet{}, -budget}
	if l.block(f.Body); l.spent > 0 {
		return nil
	}
	return l
}

func (l *liveness) block(b *core.Block) (live liveSet) {
	if jump, ok := b.Exit.(*core.Jump); ok {
		live = l.atLabel[jump.Label]
	}
	b.Exit.Blocks(func(branch *core.Block) {
		for _, u := range l.block(branch) {
			live = l.with(live, u)
		}
	})
	live = l.before(b.Exit, live)
	for _, stmt := range slices.Backward(b.Stmts) {
		for _, v := range core.Bound(stmt) {
			if at, found := live.find(v); found && l.spend(live) {
				live = slices.Concat(live[:at], live[at+1:])
			}
		}
		switch stmt := stmt.(type) {
		case *core.Let:
			l.after[stmt] = live
		case *core.Join:
			l.atLabel[stmt.Label] = live
			live = l.block(stmt.Body)
		}
		live = l.before(stmt, live)
	}
	return live
}

func (l *liveness) before(n core.Node, live liveSet) liveSet {
	fields := allFields
	switch n := n.(type) {
	case *core.Case:
		fields = 0
	case *core.Let:
		if field, ok := n.Op.(*core.Field); ok && types.IsAtomic(n.Var.Type) {
			fields = 0
		} else if ok {
			fields = fieldBit(field.Index)
		}
	}
	n.Operands(func(v **core.Var) {
		if compose.MayBePointer((*v).Type) {
			live = l.with(live, use{*v, fields})
		}
	})
	return live
}

func (l *liveness) with(live liveSet, u use) liveSet {
	at, found := live.find(u.v)
	rest := live[at:]
	if found {
		if u.fields |= rest[0].fields; u.fields == rest[0].fields {
			return live
		}
		rest = rest[1:]
	}
	if !l.spend(live) {
		return nil
	}
	return slices.Concat(live[:at], liveSet{u}, rest)
}

// spend pays for a copy of live, and reports whether the budget allows it.
func (l *liveness) spend(live liveSet) bool {
	l.spent += 2 * len(live)
	return l.spent <= 0
}

func (s liveSet) find(v *core.Var) (int, bool) {
	return slices.BinarySearchFunc(s, v.ID, func(u use, id int) int { return u.v.ID - id })
}
