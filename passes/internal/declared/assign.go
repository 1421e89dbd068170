package declared

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/internal/aliasset"
	"pawns/passes/internal/bitset"
	"pawns/passes/internal/layout"
	"pawns/passes/sharing"
)

// assign stores x in the cell of a ref, or in an element of an array. A strong
// update also forgets what the holder reached through the old contents.
func (fr *frame) assign(st *state, n core.Node, holder *binding, x *core.Var, strong bool) {
	data := holder.v.Type.(*types.Data)
	fr.flow(st, n, x, data.Args[0], false)
	top := holder.Layout.Top[0].To
	cell := holder.Base + top
	fr.recordUpdate(st, n, nil, []int{cell}, st.hasCells(fr.binding(x)))
	if strong {
		for c := range holder.Size() {
			if c != top {
				st.Forget(holder.Base + c)
			}
		}
	}

	stored := fr.binding(x)
	gains := fr.gains(st, cell, stored)
	// All the rows are read before any is changed.
	targets := make([]bitset.Set, len(gains))
	for c := range gains {
		targets[c] = slices.Clone(st.Row(stored.Base + c))
		for d := range gains {
			if st.Has(stored.Base+c, stored.Base+d) {
				targets[c].AddAll(gains[d])
			}
		}
	}
	for c := range gains {
		//rule:skip an assignment links nothing
		st.Link(gains[c], targets[c])
	}
}

// gains returns, for each component of a value that is stored in a cell, the nodes
// that come to reach it.
func (fr *frame) gains(st *state, cell int, stored *binding) []bitset.Set {
	gains := make([]bitset.Set, stored.Size())
	for c := range gains {
		gains[c] = st.NewSet()
	}
	reaching := slices.Clone(st.Row(cell))
	for queue := slices.Collect(reaching.All()); len(queue) > 0; queue = queue[1:] {
		owner := st.owners[queue[0]]
		if owner == nil {
			continue // a flag
		}
		for _, p := range fr.Flow(owner.At(queue[0]-owner.Base), stored.At(layout.Whole)) {
			node := owner.Base + p.A
			if !st.Exists(stored.Base+p.B) || !st.Space.Masks[node].Nodes.Has(stored.Base+p.B) {
				continue
			}
			gains[p.B].Add(node)
			// If the value reaches the cell, there is now a cycle, and longer paths to it.
			if st.Has(cell, stored.Base+p.B) && !reaching.Has(node) {
				reaching.Add(node)
				queue = append(queue, node)
			}
		}
	}
	return gains
}

// renew empties a state variable that is about to be initialised. A branch may
// have initialised it before, and left aliases.
func (fr *frame) renew(st *state, n core.Node, cell *binding) {
	top := cell.Base + cell.Layout.Top[0].To
	for node := range st.Row(top).All() {
		if owner := st.owners[node]; owner != nil && owner != cell {
			fr.found.escape(sharing.Escape{Site: sharing.Site{Node: n}, Cell: st.place(top), Holder: st.place(node), Renewed: true})
		}
	}
	for c := range cell.Size() {
		st.Forget(cell.Base + c)
	}
}

// recordUpdate notes which live variables change if cells of the written nodes do.
func (fr *frame) recordUpdate(st *state, n core.Node, callee *callee, written []int, storesCells bool) {
	update := sharing.Update{Site: sharing.Site{Node: n}}
	if callee != nil {
		update.Callee, update.Covered = callee.name, callee.covered
	}
	dying := fr.deaths.After[n]
	seen := st.NewSet()
	for _, via := range written {
		update.Written = append(update.Written, st.place(via))
		if st.Has(via, aliasset.AbstractNode) && update.Abstract.Var == nil {
			update.Abstract = st.place(via)
		}
		if st.Has(via, aliasset.RetypedNode) && update.Retyped.Var == nil {
			update.Retyped = st.place(via)
		}
		for node := range st.Row(via).All() {
			owner := st.owners[node]
			if owner != nil && storesCells && len(owner.Layout.Edges(node-owner.Base)) > 0 {
				owner.extended = true
			}
			// An operand that dies here needs no mark, but its view of the cell may be passed on.
			if owner == nil || seen.Has(node) || slices.Contains(dying, owner.v) && !st.Has(node, aliasset.RetypedNode) {
				continue
			}
			seen.Add(node)
			update.Add(sharing.Change{Place: st.place(node), Via: st.place(via), Fault: fr.fault(st, &update, owner, node)})
		}
	}
	fr.found.Updates = append(fr.found.Updates, update)
}

// fault says what is wrong with changing one node of a live variable.
func (fr *frame) fault(st *state, update *sharing.Update, owner *binding, node int) sharing.Fault {
	switch {
	case st.Has(node, aliasset.RetypedNode):
		return sharing.Retyped
	//rule:false an abstract value may be updated
	case st.Has(node, aliasset.AbstractNode):
		return sharing.PartOfAbstract
	case !fr.standsIn && !update.IsMarked(owner.v, owner.Layout, node-owner.Base):
		return sharing.Unmarked
	//rule:false every parameter is mutable
	case !fr.mayChange(node):
		return sharing.Immutable
	}
	return sharing.NoFault
}
