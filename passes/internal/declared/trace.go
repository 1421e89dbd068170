package declared

import (
	"cmp"
	"slices"

	"pawns/ir/core"
	"pawns/passes/internal/bitset"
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
	t.points, t.words = append(t.points, p), t.words+len(st.Words)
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
	nodes := func(p sharing.Place) bitset.Set {
		b, set := fr.binding(p.Var), st.NewSet()
		for c, part := range b.Layout.Parts {
			if part.Name == p.Component {
				st.Pair(b.Base+c, b.Base+c)
				set.Add(b.Base + c)
			}
		}
		return set
	}
	for _, p := range t.assumed {
		st.Link(nodes(p[0]), nodes(p[1]))
	}
}

func (a *Analysis) trace(f *core.Func, budget int, assumed ...[2]sharing.Place) *trace {
	t := &trace{budget: budget, assumed: assumed}
	if found := a.Findings(f); f.Body != nil && (found == nil || found.PastLimit == "") {
		// Each trace has all the steps. Past them, it has only the points so far.
		a.Refill()
		a.Within(func() { a.run(f, a.ownSummary(f), context{merged: a.isMerged[f]}, t) })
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
		if owner != nil && !owner.past && st.Exists(node) {
			nodes = append(nodes, node)
		}
	}
	slices.SortFunc(nodes, func(a, b int) int { return cmp.Or(st.owners[a].order-st.owners[b].order, a-b) })
	return st.Export(nodes, st.place)
}
