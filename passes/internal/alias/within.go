package alias

import "slices"

// tightness is how little the parts of a result share with each other. Callers
// may rely on it once the function's body has been seen to comply.
type tightness int

const (
	loose     tightness = iota // any two may share, as the contract allows
	recursive                  // only those that sharing.Paths relates through recursion
	apart                      // not even the subtrees that a finer domain tells apart
)

// resultParts relates the parts of a result that may share.
func (ls *layouts) resultParts(l *layout, t tightness) func(c, d int) bool {
	if t == loose {
		return func(int, int) bool { return true }
	}
	defined := ls.asDefined(l, recursiveParts)
	if t == recursive {
		return defined
	}
	own := recursiveParts(l)
	return func(c, d int) bool { return defined(c, d) && own(c, d) }
}

// asDefined relates the components that have cells which sharing.Paths relates, or
// does not tell apart. So a contract allows the same heaps in every domain.
func (ls *layouts) asDefined(l *layout, relation func(*layout) func(c, d int) bool) func(c, d int) bool {
	if ls.defining == nil || l.typ == nil {
		return relation(l)
	}
	defining := ls.defining.of(l.typ)
	related, images := relation(defining), make([][]int, len(l.components))
	for _, p := range ls.walk(cursor{l, whole}, cursor{defining, whole}) {
		images[p.a] = append(images[p.a], p.b)
	}
	return func(c, d int) bool {
		return slices.ContainsFunc(images[c], func(x int) bool {
			return slices.ContainsFunc(images[d], func(y int) bool { return x == y || related(x, y) })
		})
	}
}

// shareWithin gives a value all its components, and pairs those that are related.
func shareWithin(m *matrix, v value, related func(c, d int) bool) {
	for c := range v.size() {
		m.space.spend(pairCost * (v.size() - c))
		for d := c; d < v.size(); d++ {
			if c == d || related(c, d) {
				m.pair(v.base+c, v.base+d)
			}
		}
	}
}

// alikeParts relates parts of one type, except the arguments of one closure.
func alikeParts(l *layout) func(c, d int) bool {
	return func(c, d int) bool {
		a, b := l.components[c].class, l.components[d].class
		if a.inClosure() && b.inClosure() && areSiblings(l, c, d) {
			return false
		}
		return alike(a, b)
	}
}

func areSiblings(l *layout, c, d int) bool {
	for position := whole; position < len(l.components); position++ {
		edges := l.edges(position)
		l.meter.spend(pairCost + len(edges))
		leadsTo := func(to int) bool { return slices.ContainsFunc(edges, func(e edge) bool { return e.to == to }) }
		if leadsTo(c) && leadsTo(d) {
			return true
		}
	}
	return false
}

// recursiveParts relates alike parts of which one lies below the other.
func recursiveParts(l *layout) func(c, d int) bool {
	below := make([]bitset, len(l.components))
	for c := range below {
		below[c] = l.below(l.edges(c))
	}
	return func(c, d int) bool {
		return (below[c].has(d) || below[d].has(c)) && alike(l.components[c].class, l.components[d].class)
	}
}
