package alias

import (
	"cmp"
	"slices"

	"pawns/ir/core"
	"pawns/ir/limits"
	"pawns/passes/sharing"
)

// trace keeps the state at each point of a function. Checking needs none, so a
// function is run again with one when a dump or an explanation asks.
type trace struct {
	points  []*point
	words   int
	budget  int                // the most words to keep; 0 for no limit
	assumed [][2]sharing.Place // on entry, besides the precondition
}

type point struct {
	sharing.Point
	state *state
	from  []*point
}

func (t *trace) record(st *state, b *core.Block, after core.Stmt) {
	if t == nil || t.isFull() {
		return
	}
	p := &point{Point: sharing.Point{Block: b, After: after}, state: st.clone()}
	if _, isJoin := after.(*core.Join); isJoin {
		p.from = st.point.from
	} else if st.point != nil {
		p.from = []*point{st.point}
	}
	t.points, t.words = append(t.points, p), t.words+len(st.words)
	st.point = p
}

func (t *trace) isFull() bool { return t.budget > 0 && t.words > t.budget }

// merge notes all the ways into a label, for the point after its join.
func (t *trace) merge(arrived *arrival) {
	if t != nil {
		arrived.state.point = &point{from: arrived.from}
	}
}

// assume adds the pairs that the trace is to start with.
func (t *trace) assume(fr *frame, st *state) {
	if t == nil {
		return
	}
	node := func(p sharing.Place) int {
		b := fr.binding(p.Var)
		return b.base + slices.Index(b.layout.Components(), p.Component)
	}
	for _, p := range t.assumed {
		a, b := node(p[0]), node(p[1])
		st.pair(a, a)
		st.pair(a, b)
		st.pair(b, b)
	}
}

func (a *Analysis) trace(f *core.Func, budget int, assumed ...[2]sharing.Place) *trace {
	t := &trace{budget: budget, assumed: assumed}
	if f.Body == nil || a.findings[f] != nil && a.findings[f].PastLimit != "" {
		return t
	}
	// Each trace has all the steps. Past them, it has only the points so far.
	if a.left = limits.AliasWork; a.within(func() { a.run(f, a.ownSummary(f), t) }) != "" {
		a.abandonVariants()
	}
	return t
}

// Sets implements sharing.Result.
func (a *Analysis) Sets(f *core.Func, assumed ...[2]sharing.Place) map[sharing.Point]*sharing.Set {
	sets := map[sharing.Point]*sharing.Set{}
	for _, p := range a.trace(f, 0, assumed...).points {
		sets[p.Point] = p.state.export()
	}
	return sets
}

// export lists the places in the order in which their variables were bound.
func (st *state) export() *sharing.Set {
	var nodes []int
	for node, owner := range st.owners {
		if owner != nil && !owner.past && st.exists(node) {
			nodes = append(nodes, node)
		}
	}
	slices.SortFunc(nodes, func(a, b int) int { return cmp.Or(st.owners[a].order-st.owners[b].order, a-b) })
	return exportNodes(st.matrix, nodes, func(node int) sharing.Place { return st.part(node).Place() })
}

func exportNodes(m *matrix, nodes []int, place func(node int) sharing.Place) *sharing.Set {
	set := &sharing.Set{}
	for _, node := range nodes {
		set.Places = append(set.Places, place(node))
	}
	if slices.ContainsFunc(nodes, func(node int) bool { return m.has(node, abstractNode) }) {
		nodes, set.Places = append(nodes, abstractNode), append(set.Places, sharing.Place{})
	}
	set.Aliases = make([][]int, len(nodes))
	for i, a := range nodes {
		for j, b := range nodes {
			if i == j || m.has(a, b) {
				set.Aliases[i] = append(set.Aliases[i], j)
			}
		}
	}
	return set
}

// Place returns the part as dumps show it.
func (p Part) Place() sharing.Place {
	if p.Var == nil {
		return sharing.Place{}
	}
	return sharing.Place{Var: p.Var, Component: p.layout.components[p.component].name}
}

// Conditions returns the alias sets that a function's contract compiles to, over
// variables named as in its sharing clause. Both are nil for the default sharing.
func (a *Analysis) Conditions(f *core.Func) (pre, post *sharing.Set) {
	if isDefault(Contract(f)) {
		return nil, nil
	}
	s := a.summary(reading{contract: Contract(f)})
	export := func(m *matrix) *sharing.Set {
		var nodes []int
		places := map[int]sharing.Place{}
		for _, formal := range slices.Concat(s.formals[firstStateFormal:], s.formals[resultFormal:firstStateFormal]) {
			v := &core.Var{ID: -1, Name: formal.name, Type: formal.layout.typ}
			for c := range formal.size() {
				if m.exists(formal.base + c) {
					nodes = append(nodes, formal.base+c)
					places[formal.base+c] = Part{v, formal.layout, c}.Place()
				}
			}
		}
		return exportNodes(m, nodes, func(node int) sharing.Place { return places[node] })
	}
	return export(s.pre), export(s.post)
}
