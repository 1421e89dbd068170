package declared

// One rule keeps the types of cells: a cell that is seen at two types is never updated. A cast, or
// the use of data at wider arrows, flags the cells that it shows anew. The flag follows them like any
// alias, an update of a flagged cell is an error, and a function may not hand two views of a cell
// to its caller, who would not have the flag.

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/internal/aliasset"
	"pawns/passes/internal/layout"
	"pawns/passes/sharing"
)

func hasCast(f *core.Func) bool {
	found := false
	core.Walk(f.Body, func(n core.Node) {
		if let, ok := n.(*core.Let); ok {
			_, isCast := let.Op.(*core.Cast)
			found = found || isCast
		}
	})
	return found
}

// flagCast flags the cells that a cast shows at a type other than their own. What a closure holds may be such a cell.
func (fr *frame) flagCast(st *state, cast, original *binding) {
	for _, p := range fr.Walk(cast.At(layout.Whole), original.At(layout.Whole)) {
		a, b, node := cast.Layout.Parts[p.A].Class, original.Layout.Parts[p.B].Class, cast.Base+p.A
		//rule:false a cast shows nothing that a closure hides
		mayHide := a.Opacity == layout.Hidden && st.mayBePolymorphic(node)
		if st.Exists(node) && (a.Key != b.Key || a.Opacity == layout.Held || mayHide) {
			st.Pair(node, aliasset.RetypedNode)
		}
	}
}

// mayBePolymorphic reports whether a hidden node may have a cell that can be updated, and whose type has a variable
// of a polymorphic local. Such a local never dies, so the cell is one of its own.
func (st *state) mayBePolymorphic(hidden int) bool {
	for node := range st.Row(hidden).All() {
		if owner := st.owners[node]; owner != nil && owner.v.Polymorphic {
			if part := owner.Layout.Parts[node-owner.Base]; part.Class.Opacity != layout.Hidden && len(part.Next) > 0 {
				return true
			}
		}
	}
	return false
}

// flagWidened flags the cells of b that hold functions, once they are seen with more permissive arrows.
func (fr *frame) flagWidened(st *state, b *binding) {
	for i, component := range b.Layout.Parts {
		if !component.Class.IsOpaque() && fr.Of(component.Class.Content).HasArrow {
			for node := range slices.Clone(st.Row(b.Base + i)).All() {
				st.Pair(node, aliasset.RetypedNode)
			}
		}
	}
}

// checkViews stops two nodes of the function's own instance, which share at a return, from showing one cell at two types.
func (fr *frame) checkViews(st *state, exit *core.Return, nodes []int, u, v int) {
	if v == aliasset.AbstractNode || !st.Has(nodes[u], aliasset.RetypedNode) && !st.Has(nodes[v], aliasset.RetypedNode) {
		return
	}
	a, b := fr.own.Pre.Space.Classes[u], fr.own.Pre.Space.Classes[v]
	isAbstract := func(u int) bool { return fr.mayBeNew(st, nodes, u) && fr.own.Post.Has(u, aliasset.AbstractNode) }
	// A caller writes through no other view than its own.
	isInert := func(u int, class *layout.Class) bool {
		return class.Opacity == layout.Hidden || !fr.mayBeNew(st, nodes, u) || isAbstract(u)
	}
	// A caller that sees them share will not update one while the other is abstract.
	seenToShare := a.IsOpaque() || b.IsOpaque() || a.Key == b.Key
	if isInert(u, a) && isInert(v, b) || seenToShare && (isAbstract(u) || isAbstract(v)) {
		return
	}
	x, y := st.owners[nodes[u]], st.owners[nodes[v]]
	m := sharing.Mismatch{Node: exit, Have: y.v.Type, Want: x.v.Type, Reason: sharing.TwoTypes}
	if !a.IsOpaque() && a.Key == b.Key {
		c := &comparison{frame: fr, node: exit}
		if m.Reason = sharing.TwoContracts; c.areOneType(contentsOf(x, nodes[u]), contentsOf(y, nodes[v])) {
			return
		}
	}
	//rule:skip two views of a cell may be returned
	fr.found.mismatch(m)
}

// contentsOf returns the types, contracts and all, of the values in the cells of a node. A layout has no contracts.
func contentsOf(b *binding, node int) []types.Type {
	contents := make([][]types.Type, b.Size())
	var visit func(t types.Type, position int)
	visit = func(t types.Type, position int) {
		data, isData := t.(*types.Data)
		for _, e := range b.Layout.Edges(position) {
			if !isData || e.Con == nil {
				return
			}
			field := data.Field(e.Con, e.Index)
			if !slices.ContainsFunc(contents[e.To], func(known types.Type) bool { return haveSameContracts(known, field) }) {
				contents[e.To] = append(contents[e.To], field)
				visit(field, e.To)
			}
		}
	}
	visit(b.v.Type, layout.Whole)
	return contents[node-b.Base]
}

// areOneType reports whether each of some types fits each of the others, and the other way round.
func (c *comparison) areOneType(as, bs []types.Type) bool {
	return !slices.ContainsFunc(as, func(a types.Type) bool {
		return slices.ContainsFunc(bs, func(b types.Type) bool {
			return !haveSameContracts(a, b) && !(c.fits(a, b, true) && c.fits(b, a, true))
		})
	})
}
