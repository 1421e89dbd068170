package alias

// pair is two nodes, or a component of each of two layouts.
type pair struct{ a, b int }

// cursor is a position in a layout.
type cursor struct {
	layout   *layout
	position int
}

func (c cursor) edges() []edge { return c.layout.edges(c.position) }

type walkKey struct{ a, b cursor }

// walk returns the pairs of components that one path reaches from two positions
// that hold the same value. Every rule of the analysis moves sharing along such
// pairs, which is why none depends on how the domain folds.
func (ls *layouts) walk(a, b cursor) []pair {
	if len(a.edges()) == 0 || len(b.edges()) == 0 {
		return nil
	}
	key := walkKey{a, b}
	pairs, ok := ls.walks[key]
	if !ok {
		w := walker{a: a.layout, b: b.layout, seen: map[pair]bool{}}
		w.from(a.position, b.position)
		pairs = w.pairs
		ls.walks[key] = pairs
	}
	return pairs
}

type walker struct {
	a, b  *layout
	seen  map[pair]bool
	pairs []pair
}

func (w *walker) from(a, b int) {
	as, bs := w.a.edges(a), w.b.edges(b)
	switch {
	case len(as) == 0 || len(bs) == 0:
	case as[0].field != bs[0].field || as[0].field == inside:
		// The shapes differ or are unknown, so any part may be any other.
		for _, x := range as {
			for _, y := range bs {
				w.reach(x.to, y.to)
			}
		}
	case as[0].con != nil:
		for i := range as {
			w.reach(as[i].to, bs[i].to)
		}
	default:
		// A closure argument that one arrow names may be hidden by the other.
		for i := range max(len(as), len(bs)) {
			w.reach(closurePart(as, i), closurePart(bs, i))
		}
	}
}

func (w *walker) reach(a, b int) {
	w.a.meter.spend(lookupCost / 10)
	if p := (pair{a, b}); !w.seen[p] {
		w.seen[p] = true
		w.pairs = append(w.pairs, p)
		w.from(a, b)
	}
}

// closurePart returns the component that holds a closure's argument, counting
// back from 1; 0 and those that the arrow does not name are hidden.
func closurePart(edges []edge, argument int) int {
	if argument < len(edges) {
		return edges[argument].to
	}
	return edges[0].to
}
