package oracle

import (
	"fmt"
	"maps"
	"slices"

	"pawns/ir/core"
	"pawns/passes/sharing"
)

// variant is the alias sets of a function for some sharing on entry.
type variant struct {
	sets    map[sharing.Point]*sharing.Set
	indexed map[sharing.Point]*aliasSet
	// unfounded says that the analysis cannot express that sharing: one cell is
	// there at two types, which the checker allows only if it is never updated.
	unfounded bool
}

// aliasSet is a sharing.Set with its places indexed.
type aliasSet struct {
	set   *sharing.Set
	index map[sharing.Place]int
	// confirmed has the pairs that have been observed and found in the set.
	confirmed map[pair]bool
}

// pair is the numbers of two places, the lesser first.
type pair [2]int

func (o *Oracle) newVariant(f *core.Func, assumed ...[2]sharing.Place) *variant {
	v := &variant{sets: o.static.Sets(f, assumed...), indexed: map[sharing.Point]*aliasSet{}}
	for _, set := range v.sets {
		o.work -= int64(1 + len(set.Places))
	}
	return v
}

func (v *variant) at(point sharing.Point) *aliasSet {
	if v.indexed[point] == nil {
		s := &aliasSet{v.sets[point], map[sharing.Place]int{}, map[pair]bool{}}
		if s.set != nil { // The analysis may wrongly think that the point is never reached.
			for i, p := range s.set.Places {
				s.index[p] = i
			}
		}
		v.indexed[point] = s
	}
	return v.indexed[point]
}

func (s *aliasSet) has(a, b sharing.Place) bool {
	i, hasA := s.index[a]
	j, hasB := s.index[b]
	return hasA && hasB && s.set.Has(i, j)
}

func (s *aliasSet) isAbstract(p sharing.Place) bool { return s.has(p, sharing.Place{}) }

// isConcrete reports whether a place has cells and is not abstract.
func (s *aliasSet) isConcrete(p sharing.Place) bool { return s.has(p, p) && !s.isAbstract(p) }

// allows reports whether two places may have a cell in common. Abstract values may all share.
func (s *aliasSet) allows(a, b sharing.Place) bool {
	return s.has(a, b) || s.isAbstract(a) && s.isAbstract(b)
}

func (s *aliasSet) allowsSome(as, bs []sharing.Place) bool {
	return slices.ContainsFunc(as, func(a sharing.Place) bool {
		return slices.ContainsFunc(bs, func(b sharing.Place) bool { return s.allows(a, b) })
	})
}

// eachPair visits every two places that have a cell of the call's last snapshot.
func (o *Oracle) eachPair(c *call, visit func(pair, cell)) {
	for _, cell := range c.last.cells {
		for link, a := range c.last.from(cell.first) {
			for _, b := range c.last.from(link) {
				if o.work--; o.work < 0 {
					return
				}
				visit(pair{min(a, b), max(a, b)}, cell)
			}
		}
	}
}

// variantFor returns the alias sets that follow from the sharing that a call really
// starts with. The language lets that exceed the precondition where it does no harm;
// where it does harm, a change or the caller's next set shows it.
func (o *Oracle) variantFor(c *call) *variant {
	declared, excess := c.declared.at(c.lastAt), map[pair]bool{}
	o.eachPair(c, func(p pair, _ cell) {
		if !declared.confirmed[p] && !declared.allows(c.places[p[0]].Place, c.places[p[1]].Place) {
			excess[p] = true
		}
	})
	if len(excess) == 0 {
		return c.declared
	}
	pairs := slices.SortedFunc(maps.Keys(excess), func(p, q pair) int { return slices.Compare(p[:], q[:]) })
	key := fmt.Sprint(pairs)
	if c.variants[key] == nil {
		var assumed [][2]sharing.Place
		for _, p := range pairs {
			assumed = append(assumed, [2]sharing.Place{c.places[p[0]].Place, c.places[p[1]].Place})
		}
		v := o.newVariant(c.fn, assumed...)
		v.unfounded = slices.ContainsFunc(assumed, func(p [2]sharing.Place) bool { return !v.at(c.lastAt).has(p[0], p[1]) })
		c.variants[key] = v
	}
	return c.variants[key]
}

// checkAliases compares the last snapshot with the alias set at its point.
func (o *Oracle) checkAliases(c *call, at sharing.Point) error {
	static, observed := c.sets.at(at), c.observed.Pairs[at]
	if observed == nil {
		observed = map[[2]sharing.Place]bool{}
		c.observed.Pairs[at] = observed
	}
	o.eachPair(c, func(p pair, cell cell) {
		if static.confirmed[p] {
			return
		}
		a, b := c.places[p[0]].Place, c.places[p[1]].Place
		observed[[2]sharing.Place{a, b}] = true
		switch {
		case static.allows(a, b) || c.sets.unfounded || static.allowsSome(c.siblings(c.places[p[0]]), c.siblings(c.places[p[1]])):
			static.confirmed[p] = true
		case o.constants[cell.at] != nil && (static.isAbstract(a) || static.isAbstract(b)):
			// A constant came in as a harmless abstract argument, and was also read here.
		case a == b:
			o.fault(MissedAlias, c, position(at), "%s has a cell, but the analysis gives it none", a)
		default:
			o.fault(MissedAlias, c, position(at), "%s and %s share a cell, but the analysis does not pair them", a, b)
		}
	})
	return o.spend(0)
}
