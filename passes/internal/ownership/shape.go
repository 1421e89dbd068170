package ownership

import (
	"slices"

	"pawns/ir/types"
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
	domain sharing.Domain
	byType map[types.Type]*shape
	byText map[string]*shape
	linked map[[2]position][]link
	opaque *shape
}

func newShapes(domain sharing.Domain) *shapes {
	return &shapes{domain, map[types.Type]*shape{}, map[string]*shape{}, map[[2]position][]link{}, &shape{}}
}

func (ss *shapes) of(t types.Type) *shape {
	if !isTracked(t) {
		return ss.opaque
	}
	if ss.byType[t] == nil {
		text := types.Erased(t)
		if ss.byText[text] == nil {
			s, whole := explore(t, ss.domain)
			if !whole {
				s, _ = explore(t, sharing.Types{})
			}
			ss.byText[text] = s
		}
		ss.byType[t] = ss.byText[text]
	}
	return ss.byType[t]
}

// explore builds the shape of root, and reports whether all its parts had room.
func explore(root types.Type, domain sharing.Domain) (s *shape, whole bool) {
	s, whole = &shape{names: []string{""}}, true
	paths, numbers := []sharing.Path{nil}, map[[2]string]int{}
	for part := 0; part < len(paths); part++ {
		s.edges, s.steps = append(s.edges, map[step]int{}), append(s.steps, nil)
		data := paths[part].Type(root).(*types.Data)
		for _, con := range data.Decl.Constructors {
			for i := range con.Fields {
				field := data.Field(con, i)
				if !isTracked(field) {
					continue
				}
				path := domain.Fold(root, append(slices.Clone(paths[part]), sharing.Step{Con: con, Index: i, Type: field}))
				key := [2]string{path.String(), types.Erased(field)}
				if numbers[key] == 0 {
					if len(paths) == mostParts || len(key[1]) > longestType {
						whole = false
						continue
					}
					numbers[key], paths, s.names = len(paths), append(paths, path), append(s.names, "["+key[0]+"]")
				}
				s.edges[part][step{con, i}], s.steps[part] = numbers[key], append(s.steps[part], step{con, i})
			}
		}
	}
	for part := range paths {
		s.below = append(s.below, s.reach(part, 0))
	}
	return s, whole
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
