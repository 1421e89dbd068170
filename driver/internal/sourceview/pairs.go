package sourceview

import (
	"cmp"
	"slices"
	"strings"

	"pawns/ir/core"
	"pawns/passes/sharing"
)

// pair is two places of variables that the user named, in the order of [newestFirst].
type pair [2]sharing.Place

func newestFirst(a, b sharing.Place) int {
	return cmp.Or(b.Var.ID-a.Var.ID, depth(a)-depth(b), strings.Compare(a.Component, b.Component))
}

func ordered(a, b sharing.Place) pair {
	if newestFirst(a, b) > 0 {
		return pair{b, a}
	}
	return pair{a, b}
}

func depth(p sharing.Place) int { return strings.Count(p.Component, ",") }

// indexed is an alias set that can be asked about places.
type indexed struct {
	*sharing.Set
	at map[sharing.Place]int
}

func index(set *sharing.Set) indexed {
	x := indexed{cmp.Or(set, &sharing.Set{}), map[sharing.Place]int{}}
	for i, place := range x.Places {
		x.at[place] = i
	}
	return x
}

func (x indexed) pairs(a, b sharing.Place) bool {
	i, hasA := x.at[a]
	j, hasB := x.at[b]
	return hasA && hasB && x.Has(i, j)
}

func (x indexed) isAbstract(p sharing.Place) bool { return x.pairs(p, sharing.Place{}) }

// gain is the sharing among the user's variables that some nodes add.
type gain struct {
	after    []indexed
	fresh    map[pair]bool
	abstract []sharing.Place
	atEntry  bool // the pairs within one variable count too
}

// add notes the pairs that after has and before lacks, if either variable is wanted.
func (g *gain) add(before, after *sharing.Set, wanted func(*core.Var) bool) {
	old, now := index(before), index(after)
	existed := map[*core.Var]bool{}
	for _, place := range old.Places {
		existed[place.Var] = true
	}
	count := len(g.fresh) + len(g.abstract)
	for i, a := range now.Places {
		if a.Var == nil || a.Var.Name == "" || !wanted(a.Var) {
			continue
		}
		isAbstract := now.isAbstract(a)
		if isAbstract && !old.isAbstract(a) && !slices.Contains(g.abstract, a) {
			g.abstract = append(g.abstract, a)
		}
		for _, j := range now.Aliases[i] {
			switch b := now.Places[j]; {
			case b.Var == nil || b.Var.Name == "" || a == b || old.pairs(a, b):
			case a.Var == b.Var && !existed[a.Var] && !g.atEntry: // It has them from what it is made of.
			case isAbstract && now.isAbstract(b): // All that is abstract may share.
			default:
				g.fresh[ordered(a, b)] = true
			}
		}
	}
	if len(g.fresh)+len(g.abstract) > count {
		g.after = append(g.after, now)
	}
}

func (g *gain) isWithinVariables() bool {
	for p := range g.fresh {
		if p[0].Var != p[1].Var {
			return false
		}
	}
	return len(g.abstract) == 0
}

func (g *gain) holds(a, b sharing.Place) bool {
	return slices.ContainsFunc(g.after, func(x indexed) bool { return x.pairs(a, b) })
}

// components returns those of v that have cells.
func (g *gain) components(v *core.Var) (found []string) {
	for _, x := range g.after {
		for _, place := range x.Places {
			if place.Var == v && !slices.Contains(found, place.Component) {
				found = append(found, place.Component)
			}
		}
	}
	return found
}

// outermost returns the fresh pairs that follow neither from an old one, nor from one with shorter paths.
func (g *gain) outermost(a atlas) (kept []pair) {
	var fresh []pair
	implied, related := map[pair]bool{}, map[[2]*core.Var]bool{}
	for p := range g.fresh {
		fresh, related[[2]*core.Var{p[0].Var, p[1].Var}] = append(fresh, p), true
	}
	for _, x := range g.after {
		for i, one := range x.Places {
			for _, j := range x.Aliases[i] {
				if other := x.Places[j]; related[[2]*core.Var{one.Var, other.Var}] && !g.fresh[ordered(one, other)] {
					a.addBelow(pair{one, other}, implied)
				}
			}
		}
	}
	length := func(p pair) int { return depth(p[0]) + depth(p[1]) }
	slices.SortFunc(fresh, func(p, q pair) int {
		return cmp.Or(length(p)-length(q), newestFirst(p[0], q[0]), newestFirst(p[1], q[1]))
	})
	settled := 0
	for _, p := range fresh {
		for ; settled < len(kept) && length(kept[settled]) < length(p); settled++ {
			a.addBelow(kept[settled], implied)
		}
		if !implied[p] {
			kept = append(kept, p)
		}
	}
	return kept
}

// group is places that may all be one cell, in the order of [newestFirst].
type group []sharing.Place

// groups covers the outermost pairs, with those of one variable together.
func (g *gain) groups(a atlas) (groups []group) {
	pairs, uncovered := g.outermost(a), map[pair]bool{}
	var places []sharing.Place
	for _, p := range pairs {
		uncovered[p], places = true, append(places, p[:]...)
	}
	slices.SortFunc(places, newestFirst)
	places = slices.Compact(places)
	for _, p := range pairs {
		if !uncovered[p] {
			continue
		}
		members := group{p[0], p[1]}
		for _, place := range places {
			if slices.ContainsFunc(members, func(m sharing.Place) bool { return uncovered[ordered(m, place)] }) &&
				!slices.ContainsFunc(members, func(m sharing.Place) bool { return m == place || !g.holds(m, place) }) {
				members = append(members, place)
			}
		}
		for i, one := range members {
			for _, other := range members[:i] {
				delete(uncovered, ordered(one, other))
			}
		}
		slices.SortFunc(members, newestFirst)
		groups = append(groups, members)
	}
	groups = g.fold(groups)
	slices.SortStableFunc(groups, func(a, b group) int { return a[0].Var.ID - b[0].Var.ID })
	return groups
}

// fold makes one of the groups that differ only in their last step, if they take every step that one of their places has.
func (g *gain) fold(groups []group) (folded []group) {
	stems, lasts := make([]group, len(groups)), make([]string, len(groups))
	for i, members := range groups {
		stems[i], lasts[i] = members.stem()
	}
	for i, stem := range stems {
		var taken []string
		first := i
		for j, other := range stems {
			if stem != nil && slices.Equal(stem, other) {
				first, taken = min(first, j), append(taken, lasts[j])
			}
		}
		if len(taken) < fewestFolded || !slices.ContainsFunc(stem, func(p sharing.Place) bool { return g.hasOnlySteps(p, taken) }) {
			folded = append(folded, groups[i])
		} else if first == i {
			folded = append(folded, stem)
		}
	}
	return folded
}

// stem returns the group with anyPath for the last step, and that step; or nil if the places do not end alike.
func (members group) stem() (stem group, step string) {
	_, step = splitPath(members[0].Component)
	for _, place := range members {
		prefix, last := splitPath(place.Component)
		if last != step {
			return nil, ""
		}
		stem = append(stem, sharing.Place{Var: place.Var, Component: prefix + anyPath})
	}
	return stem, step
}

func (g *gain) hasOnlySteps(stem sharing.Place, taken []string) bool {
	return !slices.ContainsFunc(g.components(stem.Var), func(component string) bool {
		prefix, last := splitPath(component)
		return prefix+anyPath == stem.Component && !slices.Contains(taken, last)
	})
}
