package layout

import "pawns/passes/internal/meter"

// Pair is two nodes, or a component of each of two layouts.
type Pair struct{ A, B int }

// Cursor is a position in a layout.
type Cursor struct {
	Layout   *Layout
	Position int
}

func (c Cursor) edges() []Edge { return c.Layout.Edges(c.Position) }

type walkKey struct {
	a, b  Cursor
	flows bool
}

// Walk returns the pairs of components that one path reaches from two positions
// that hold the same value. Every rule of the analysis moves sharing along such
// pairs, which is why none depends on how the domain folds.
func (ls *Table) Walk(a, b Cursor) []Pair { return ls.walk(walkKey{a, b, false}) }

// Flow is Walk for a value that comes from the second position to the first. What a closure
// hides stays hidden, even where its new arrow names an argument, since no call will change it.
func (ls *Table) Flow(to, from Cursor) []Pair { return ls.walk(walkKey{to, from, true}) }

func (ls *Table) walk(key walkKey) []Pair {
	a, b := key.a, key.b
	if len(a.edges()) == 0 || len(b.edges()) == 0 {
		return nil
	}
	pairs, ok := ls.walks[key]
	if !ok {
		w := walker{a: a.Layout, b: b.Layout, flows: key.flows, seen: map[Pair]bool{}}
		w.from(a.Position, b.Position)
		pairs = w.pairs
		ls.walks[key] = pairs
	}
	return pairs
}

type walker struct {
	a, b  *Layout
	flows bool
	seen  map[Pair]bool
	pairs []Pair
}

func (w *walker) from(a, b int) {
	as, bs := w.a.Edges(a), w.b.Edges(b)
	switch {
	case len(as) == 0 || len(bs) == 0:
	case as[0].Field != bs[0].Field || as[0].Field == inside:
		// The shapes differ or are unknown, so any part may be any other.
		for _, x := range as {
			for _, y := range bs {
				w.reach(x.To, y.To)
			}
		}
	case as[0].Con != nil:
		for i := range as {
			w.reach(as[i].To, bs[i].To)
		}
	default:
		// A closure argument that one arrow names may be hidden by the other.
		for i := range max(len(as), len(bs)) {
			if !w.flows || i == 0 || ClosurePart(bs, i) != bs[0].To {
				w.reach(ClosurePart(as, i), ClosurePart(bs, i))
			}
		}
	}
}

func (w *walker) reach(a, b int) {
	w.a.Meter.Spend(meter.LookupCost / 10)
	if p := (Pair{a, b}); !w.seen[p] {
		w.seen[p] = true
		w.pairs = append(w.pairs, p)
		w.from(a, b)
	}
}

// ClosurePart returns the component that holds a closure's argument, counting
// back from 1; 0 and those that the arrow does not name are hidden.
func ClosurePart(edges []Edge, argument int) int {
	if argument < len(edges) {
		return edges[argument].To
	}
	return edges[0].To
}
