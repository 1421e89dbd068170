package low

import "slices"

// Reachable lists the blocks that can run, in reverse postorder: each comes before
// its targets, except where it jumps back to the head of a loop.
func (f *Func) Reachable() []*Block {
	var order []*Block
	seen := map[*Block]bool{}
	var visit func(*Block)
	visit = func(b *Block) {
		if seen[b] {
			return
		}
		seen[b] = true
		for _, target := range slices.Backward(b.Exit.Targets) {
			visit(target)
		}
		order = append(order, b)
	}
	visit(f.Blocks[0])
	slices.Reverse(order)
	return order
}

// Predecessors lists, for each block, the source of each edge into it.
func (f *Func) Predecessors() map[*Block][]*Block {
	sources := map[*Block][]*Block{}
	for _, b := range f.Blocks {
		for _, target := range b.Exit.Targets {
			sources[target] = append(sources[target], b)
		}
	}
	return sources
}

// Place is where a block stands in the graph of its function. One block dominates
// another if every path to the other goes through it.
type Place struct {
	Index     int      // in the order of Reachable
	Entries   int      // the edges into it, not counting those that jump back
	LoopHead  bool     // some edge jumps back to it
	Dominator *Block   // the nearest; nil for the first block
	Dominated []*Block // those of which it is the Dominator, in order
	Size      int      // how many blocks it dominates, itself included
}

// Places analyses the reachable blocks of f. Every loop must be entered at its
// head only, which lets one sweep find the dominators.
func (f *Func) Places() map[*Block]*Place {
	order, sources := f.Reachable(), f.Predecessors()
	places := make(map[*Block]*Place, len(order))
	for i, b := range order {
		place := &Place{Index: i, Size: 1}
		// Latest first, so that a chain of tests with one join is climbed only once.
		for _, source := range slices.Backward(sources[b]) {
			if places[source] == nil {
				place.LoopHead = true
				continue
			}
			place.Entries++
			for place.Dominator != nil && place.Dominator != source {
				if places[source].Index > places[place.Dominator].Index {
					source = places[source].Dominator
				} else {
					place.Dominator = places[place.Dominator].Dominator
				}
			}
			place.Dominator = source
		}
		places[b] = place
		if above := places[place.Dominator]; above != nil {
			above.Dominated = append(above.Dominated, b)
		}
	}
	for _, b := range slices.Backward(order[1:]) {
		places[places[b].Dominator].Size += places[b].Size
	}
	return places
}

// reach returns the start, and all that edges lead to from there.
func reach[T comparable](start []T, edges map[T][]T) map[T]bool {
	reached := map[T]bool{}
	for pending := start; len(pending) > 0; pending = pending[1:] {
		if next := pending[0]; !reached[next] {
			reached[next], pending = true, append(pending, edges[next]...)
		}
	}
	return reached
}
