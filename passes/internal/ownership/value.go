package ownership

import (
	"cmp"
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
)

// value is what is known of the cells of a variable. It is nil for one that has none.
type value struct {
	*shape
	parts []holding
}

// holding is the cells of one part of a value.
//
// Unless shared is set, the value reaches each of them by one path only, and whatever
// else reaches one is either a variable with a region that overlaps, or a loss.
type holding struct {
	regions []*region
	shared  *obstacle
}

func newValue(s *shape) *value { return &value{s, make([]holding, len(s.names))} }

func newRegion() *region { return &region{origin: &origin{param: -1}} }

// unowned returns a value of type t that anything may share.
func (fr *frame) unowned(t types.Type, why *obstacle) *value {
	if types.IsAtomic(t) {
		return nil
	}
	v := newValue(fr.shapes.of(t))
	for i := range v.parts {
		v.parts[i].shared = why
	}
	return v
}

func (fr *frame) merge(into *holding, h holding) {
	into.shared = cmp.Or(into.shared, h.shared)
	for _, r := range h.regions {
		if fr.work += len(into.regions); !slices.Contains(into.regions, r) && !fr.exhausted() {
			into.regions = append(slices.Clip(into.regions), r)
		}
	}
}

func (fr *frame) mergeAll(into, v *value) {
	for part, h := range v.parts {
		fr.merge(&into.parts[part], h)
	}
}

// narrow confines h to a field of v.
func (fr *frame) narrow(h holding, v *core.Var, field int) holding {
	if h.shared != nil {
		return h
	}
	regions := make([]*region, len(h.regions))
	for i, r := range h.regions {
		regions[i] = &region{r.origin, r, fr.same[v], field}
	}
	return holding{regions: regions}
}

// carry returns the cells at a position of v as they lie at a position of another shape.
// The analysis loses sight of those for which that has no part.
func (fr *frame) carry(v *value, from int, to position) *value {
	moved := newValue(to.shape)
	for _, l := range fr.shapes.links(position{v.shape, from}, to) {
		switch {
		case l.to == untracked:
			//rule:skip a value of unknown type holds nothing
			fr.loseAll(v.parts[l.from], fr.because(hidden, nil))
		case l.from == untracked:
			//rule:skip a value of unknown type is fresh
			fr.merge(&moved.parts[l.to], holding{shared: fr.because(hidden, nil)})
		default:
			fr.merge(&moved.parts[l.to], v.parts[l.from])
		}
	}
	return moved
}

// as returns v at a type that may be more or less general than its own.
func (fr *frame) as(v *value, t types.Type) *value {
	if v == nil {
		return nil
	}
	s := fr.shapes.of(t)
	if s == v.shape {
		return v
	}
	return fr.carry(v, v.root(), position{s, s.root()})
}

func (fr *frame) loseAll(h holding, why *obstacle) {
	for _, r := range h.regions {
		fr.lose(r, why)
	}
}

// escape gives up all the cells of v.
func (fr *frame) escape(v *value, why *obstacle) {
	if v != nil {
		for _, h := range v.parts {
			fr.loseAll(h, why)
		}
	}
}
