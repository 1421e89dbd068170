package alias

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
)

// assign stores x in the cell of a ref, or in an element of an array. A strong
// update also forgets what the holder reached through the old contents.
func (fr *frame) assign(st *state, n core.Node, holder *binding, x *core.Var, strong bool) {
	data := holder.v.Type.(*types.Data)
	fr.flow(st, n, x, data.Args[0], false)
	top := holder.layout.top[0].to
	cell := holder.base + top
	fr.recordUpdate(st, n, nil, []int{cell})
	if strong {
		for c := range holder.size() {
			if c != top {
				st.forget(holder.base + c)
			}
		}
	}

	stored := fr.binding(x)
	gains := fr.gains(st, cell, stored)
	// All the rows are read before any is changed.
	targets := make([]bitset, len(gains))
	for c := range gains {
		targets[c] = slices.Clone(st.row(stored.base + c))
		for d := range gains {
			if st.has(stored.base+c, stored.base+d) {
				targets[c].addAll(gains[d])
			}
		}
	}
	for c := range gains {
		//rule:skip an assignment links nothing
		st.link(gains[c], targets[c])
	}
}

// gains returns, for each component of a value that is stored in a cell, the nodes
// that come to reach it.
func (fr *frame) gains(st *state, cell int, stored *binding) []bitset {
	gains := make([]bitset, stored.size())
	for c := range gains {
		gains[c] = st.newSet()
	}
	reaching := slices.Clone(st.row(cell))
	for queue := slices.Collect(reaching.all()); len(queue) > 0; queue = queue[1:] {
		owner := st.owners[queue[0]]
		if owner == nil {
			continue // a flag
		}
		for _, p := range fr.walk(owner.at(queue[0]-owner.base), stored.at(whole)) {
			node := owner.base + p.a
			if !st.exists(stored.base+p.b) || !st.space.masks[node].nodes.has(stored.base+p.b) {
				continue
			}
			gains[p.b].add(node)
			// If the value reaches the cell, there is now a cycle, and longer paths to it.
			if st.has(cell, stored.base+p.b) && !reaching.has(node) {
				reaching.add(node)
				queue = append(queue, node)
			}
		}
	}
	return gains
}

// renew empties a state variable that is about to be initialised. A branch may
// have initialised it before, and left aliases.
func (fr *frame) renew(st *state, n core.Node, cell *binding) {
	top := cell.base + cell.layout.top[0].to
	for node := range st.row(top).all() {
		if owner := st.owners[node]; owner != nil && owner != cell {
			fr.found.escape(Escape{Site: Site{Node: n}, State: cell.v, Cell: st.part(top), Holder: st.part(node), Renewed: true})
		}
	}
	for c := range cell.size() {
		st.forget(cell.base + c)
	}
}

// recordUpdate notes which live variables change if cells of the written nodes do.
func (fr *frame) recordUpdate(st *state, n core.Node, callee *callee, written []int) {
	update := Update{Site: Site{Node: n}}
	if callee != nil {
		update.Callee = callee.name
	}
	dying := fr.deaths.After[n]
	seen := st.newSet()
	changes := map[*core.Var]int{}
	for _, via := range written {
		if st.has(via, abstractNode) && update.Abstract.Var == nil {
			update.Abstract = st.part(via)
		}
		if st.has(via, retypedNode) && update.Retyped.Var == nil {
			update.Retyped = st.part(via)
		}
		for node := range st.row(via).all() {
			owner := st.owners[node]
			// An operand that dies here needs no mark, but its view of the cell may be passed on.
			if owner == nil || seen.has(node) || slices.Contains(dying, owner.v) && !st.has(node, retypedNode) {
				continue
			}
			seen.add(node)
			change := Change{Part: st.part(node), Via: st.part(via), Fault: fr.fault(st, n, callee, owner, node)}
			if i, ok := changes[owner.v]; !ok {
				changes[owner.v] = len(update.Changes)
				update.Changes = append(update.Changes, change)
			} else if change.Fault > update.Changes[i].Fault {
				update.Changes[i] = change
			}
		}
	}
	if len(update.Changes) > 0 || update.Abstract.Var != nil || update.Retyped.Var != nil {
		fr.found.Updates = append(fr.found.Updates, update)
	}
}

// fault says what is wrong with changing one node of a live variable.
func (fr *frame) fault(st *state, n core.Node, callee *callee, owner *binding, node int) Fault {
	switch {
	case st.has(node, retypedNode):
		return Retyped
	//rule:false an abstract value may be updated
	case st.has(node, abstractNode):
		return PartOfAbstract
	case !fr.standsIn && !callee.marks(owner.v) && !isMarked(n, owner, node-owner.base):
		return Unmarked
	//rule:false every parameter is mutable
	case !fr.mayChange(node):
		return Immutable
	}
	return NoFault
}

func isMarked(n core.Node, b *binding, component int) bool {
	statement := n.At().Statement
	return statement != nil && slices.ContainsFunc(statement.Marks, func(m core.Mark) bool {
		//rule:true a narrowed mark covers everything
		coversAll := m.Spec == nil
		return m.Var == b.v && (coversAll || covered(b.layout, m.Spec).has(component))
	})
}
