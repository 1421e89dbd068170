package contract

import (
	"slices"

	"pawns/passes/internal/aliasset"
	"pawns/passes/internal/bitset"
	"pawns/passes/internal/layout"
	"pawns/passes/internal/meter"
)

// Separation is how little the parts of a result share with each other. Callers
// may rely on it once the function's body has been seen to comply.
type Separation int

const (
	NoneApart            Separation = iota // any two may share, as the contract allows
	ApartButForRecursion                   // only those that sharing.Paths relates through recursion
	AllApart                               // not even the subtrees that a finer domain tells apart
)

// resultParts relates the parts of a result that may share.
func (a *Compiler) resultParts(l *layout.Layout, t Separation) func(c, d int) bool {
	if t == NoneApart {
		return func(int, int) bool { return true }
	}
	defined := a.AsDefined(l, recursiveParts)
	if t == ApartButForRecursion {
		return defined
	}
	own := recursiveParts(l)
	return func(c, d int) bool { return defined(c, d) && own(c, d) }
}

// AsDefined relates the components that have cells which sharing.Paths relates, or
// does not tell apart. So a contract allows the same heaps in every domain.
func (a *Compiler) AsDefined(l *layout.Layout, relation func(*layout.Layout) func(c, d int) bool) func(c, d int) bool {
	if a.Defining == nil || l.Type == nil {
		return relation(l)
	}
	defining := a.Defining.Of(l.Type)
	related, images := relation(defining), make([][]int, len(l.Parts))
	for _, p := range a.Walk(layout.Cursor{Layout: l, Position: layout.Whole}, layout.Cursor{Layout: defining, Position: layout.Whole}) {
		images[p.A] = append(images[p.A], p.B)
	}
	return func(c, d int) bool {
		return slices.ContainsFunc(images[c], func(x int) bool {
			return slices.ContainsFunc(images[d], func(y int) bool { return x == y || related(x, y) })
		})
	}
}

// ShareWithin gives a value all its components, and pairs those that are related.
func ShareWithin(m *aliasset.Matrix, v Value, related func(c, d int) bool) {
	for c := range v.Size() {
		m.Space.Spend(meter.PairCost * (v.Size() - c))
		for d := c; d < v.Size(); d++ {
			if c == d || related(c, d) {
				m.Pair(v.Base+c, v.Base+d)
			}
		}
	}
}

// alikeParts relates parts of one type, and what closures hold with all but the other arguments of that closure.
func alikeParts(l *layout.Layout) func(c, d int) bool {
	return func(c, d int) bool {
		a, b := l.Parts[c].Class, l.Parts[d].Class
		if a.InClosure() && b.InClosure() && areSiblings(l, c, d) {
			return false
		}
		return layout.Alike(a, b) || a.InClosure() || b.InClosure()
	}
}

func areSiblings(l *layout.Layout, c, d int) bool {
	for position := layout.Whole; position < len(l.Parts); position++ {
		edges := l.Edges(position)
		l.Meter.Spend(meter.PairCost + len(edges))
		leadsTo := func(to int) bool { return slices.ContainsFunc(edges, func(e layout.Edge) bool { return e.To == to }) }
		if leadsTo(c) && leadsTo(d) {
			return true
		}
	}
	return false
}

// recursiveParts relates alike parts of which one lies below the other.
func recursiveParts(l *layout.Layout) func(c, d int) bool {
	below := make([]bitset.Set, len(l.Parts))
	for c := range below {
		below[c] = l.Below(l.Edges(c))
	}
	return func(c, d int) bool {
		return (below[c].Has(d) || below[d].Has(c)) && layout.Alike(l.Parts[c].Class, l.Parts[d].Class)
	}
}
