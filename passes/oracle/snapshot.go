package oracle

import (
	"iter"

	"pawns/ir/core"
	"pawns/ir/interp"
	"pawns/ir/source"
	"pawns/ir/types"
	"pawns/passes/sharing"
)

// snapshot is the cells that some variables reach, with their contents at the time.
type snapshot struct {
	cells []cell
	links []link
}

type cell struct {
	at       *interp.Value
	contents interp.Value
	first    int // in links
}

// link is an item in the list of the places that have one cell.
type link struct{ place, next int }

const endOfList = -1

// from yields the links of a list, with their places.
func (s *snapshot) from(first int) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for i := first; i != endOfList && yield(i, s.links[i].place); i = s.links[i].next {
		}
	}
}

// walker is the memory that one snapshot needs while it is taken.
type walker struct {
	index    map[*interp.Value]int // in snapshot.cells
	held     map[visit]bool        // closures have no cells of their own
	pending  []visit
	confused int // one more than the number of a place that holds a value of another type, or 0
}

// visit is a value at a position of its variable's layout.
type visit struct {
	value    *interp.Value
	position int
}

// emptied avoids clearing a large table again and again for small snapshots.
func emptied[K comparable, V any](m map[K]V) map[K]V {
	if m == nil || len(m) > 256 {
		return map[K]V{}
	}
	clear(m)
	return m
}

// photograph follows every path from the variables. It meets a cell once for
// each place, so cycles end.
func (o *Oracle) photograph(s *snapshot, c *call, frame interp.Frame, pos source.Pos, vars []*core.Var) error {
	w := &o.walker
	s.cells, s.links, w.index = s.cells[:0], s.links[:0], emptied(w.index)
	for _, v := range vars {
		root := frame.Value(v)
		if root.Kind() == interp.Ref && root.Cells()[0].Kind() == interp.Unset {
			continue
		}
		w.held, w.pending = emptied(w.held), append(w.pending[:0], visit{&root, sharing.Whole})
		for len(w.pending) > 0 {
			next := w.pending[len(w.pending)-1]
			w.pending = w.pending[:len(w.pending)-1]
			if err := o.spend(1 + len(next.value.Cells())); err != nil {
				return err
			}
			if !w.expand(s, c.vars[v.ID], next) {
				o.fault(WrongShape, c, pos, "%s holds a value that its type does not have", sharing.Place{Var: v})
				return ErrUnsafe
			}
		}
		if w.confused != 0 {
			confused := c.places[w.confused-1]
			w.confused = 0
			o.fault(TypeConfusion, c, pos, "%s holds a value that is not of its type, `"+types.Erased(c.vars[v.ID].contents[confused.component])+"`", confused.Place)
		}
	}
	return nil
}

// expand takes one step from a value, and reports whether the layout has that step.
func (w *walker) expand(s *snapshot, v variable, from visit) bool {
	value := *from.value
	cells := value.Cells()
	for i := range cells {
		to, isNew := visit{value: &cells[i]}, false
		switch value.Kind() {
		case interp.Function:
			argument := len(cells) - i
			if i < value.Func().Captured {
				argument = 0
			}
			to.position = v.layout.Held(from.position, argument)
			isNew, w.held[to] = !w.held[to], true
		case interp.Data:
			to.position = v.layout.Field(from.position, value.Constructor(), i)
		default:
			to.position = v.layout.Field(from.position, value.Constructor(), 0)
		}
		if to.position == sharing.Whole {
			return false
		}
		if value.Kind() != interp.Function {
			isNew = w.add(s, to.value, v.base, v.base+to.position)
		}
		if isNew && to.value.Kind() != interp.Unset && !fits(*to.value, v.contents[to.position]) {
			w.confused = v.base + to.position + 1
		}
		if isNew && len(to.value.Cells()) > 0 {
			w.pending = append(w.pending, to)
		}
	}
	return true
}

// add gives a place a cell, and reports whether it lacked it. The places of the
// variable being walked, which start at base, are at the front of the cell's list.
func (w *walker) add(s *snapshot, at *interp.Value, base, place int) bool {
	i, ok := w.index[at]
	if !ok {
		i = len(s.cells)
		w.index[at], s.cells = i, append(s.cells, cell{at, *at, endOfList})
	}
	for _, other := range s.from(s.cells[i].first) {
		if other == place {
			return false
		} else if other < base {
			break
		}
	}
	s.links = append(s.links, link{place, s.cells[i].first})
	s.cells[i].first = len(s.links) - 1
	return true
}
