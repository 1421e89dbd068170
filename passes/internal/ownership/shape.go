package ownership

import (
	"pawns/ir/types"
	"pawns/passes/internal/layout"
	"pawns/passes/internal/meter"
	"pawns/passes/sharing"
)

// shape divides the cells of a value into parts. Part 0 is the cell that the value points
// at. Each other part is the cells pointed at from one component of the sharing domain.
// What a ref, an array, a closure or a value of unknown type holds is in no part.
type shape struct {
	names []string
	edges []map[step]int
	steps [][]step // those of edges, in order
	below []parts  // what each part can reach, itself included
	// substitute is the domain that folded it, if the chosen one gave too many parts.
	substitute string
}

// parts is a set of the parts of one shape.
type parts uint32

func (s parts) has(part int) bool { return s>>part&1 != 0 }

type step struct {
	con   *types.Constructor
	index int
}

const (
	top       = 0
	untracked = -1

	mostParts   = 32
	longestType = 1000 // as text; a type that grows as it recurses reaches this
)

func isTracked(t types.Type) bool {
	data, ok := t.(*types.Data)
	return ok && data.Decl != types.Ref && data.Decl != types.Array && !types.IsAtomic(t)
}

// root is the part of the value's own cell.
func (s *shape) root() int {
	if len(s.names) == 0 {
		return untracked
	}
	return top
}

func (s *shape) next(part int, by step) int {
	if part != untracked {
		if to, ok := s.edges[part][by]; ok {
			return to
		}
	}
	return untracked
}

// shapes builds each shape, and each list of links, once.
type shapes struct {
	layouts *layout.Table
	byType  map[types.Type]*shape
	byKey   map[types.Key]*shape
	linked  map[[2]position][]link
	opaque  *shape
}

func newShapes(domain sharing.Domain) *shapes {
	return &shapes{layout.NewTable(sharing.Config{Domain: domain}, &meter.Meter{}), map[types.Type]*shape{}, map[types.Key]*shape{}, map[[2]position][]link{}, &shape{}}
}

func (ss *shapes) of(t types.Type) *shape {
	if !isTracked(t) {
		return ss.opaque
	}
	if ss.byType[t] == nil {
		key := types.KeyOf(t)
		if ss.byKey[key] == nil {
			ss.byKey[key] = shapeOf(ss.layouts.Following(t, mostParts-1, func(t types.Type) bool { return isTracked(t) && len(types.Erased(t)) <= longestType }))
		}
		ss.byType[t] = ss.byKey[key]
	}
	return ss.byType[t]
}

// shapeOf has a part for each position of l.
func shapeOf(l *layout.Layout) *shape {
	s := &shape{names: []string{""}, substitute: l.Substitute()}
	for _, name := range l.Components() {
		s.names = append(s.names, "["+name+"]")
	}
	for part := range s.names {
		s.edges, s.steps = append(s.edges, map[step]int{}), append(s.steps, nil)
		for _, e := range l.Edges(part + layout.Whole) {
			by := step{e.Con, e.Index}
			s.edges[part][by], s.steps[part] = e.To-layout.Whole, append(s.steps[part], by)
		}
	}
	for part := range s.names {
		s.below = append(s.below, s.reach(part, 0))
	}
	return s
}

func (s *shape) reach(part int, reached parts) parts {
	reached |= 1 << part
	for _, to := range s.edges[part] {
		if !reached.has(to) {
			reached = s.reach(to, reached)
		}
	}
	return reached
}

// position is a value inside another: the outer one's shape, and the part of the inner one's cell.
type position struct {
	*shape
	part int
}

// link says that one cell may be in a part of one shape and in a part of another.
// Either part may be untracked.
type link struct{ from, to int }

// links pairs the parts that the same paths reach from two positions of one value.
func (ss *shapes) links(from, to position) []link {
	key := [2]position{from, to}
	if links, ok := ss.linked[key]; ok {
		return links
	}
	var links []link
	seen := map[link]bool{{untracked, untracked}: true}
	add := func(l link) {
		if !seen[l] {
			seen[l], links = true, append(links, l)
		}
	}
	add(link{from.part, to.part})
	for i := 0; i < len(links); i++ {
		l := links[i]
		for _, side := range []position{{from.shape, l.from}, {to.shape, l.to}} {
			if side.part != untracked {
				for _, by := range side.steps[side.part] {
					add(link{from.next(l.from, by), to.next(l.to, by)})
				}
			}
		}
	}
	ss.linked[key] = links
	return links
}
