package ownership

import (
	"cmp"
	"slices"

	"pawns/ir/core"
	"pawns/passes/analysis"
)

// blocked returns why the function does not own the cells of h, or nil if it does.
// It needs the live variables later, and the others for the same statement.
func (fr *frame) blocked(h holding, live analysis.Live, others []*value) *obstacle {
	if why := cmp.Or(h.shared, fr.lossOf(h, false)); why != nil || len(h.regions) == 0 {
		return why
	}
	for _, u := range live {
		//rule:false no variable is needed later
		if fr.needs(u, h) {
			return fr.because(stillLive, u.Var)
		}
	}
	for _, other := range others {
		//rule:false no other operand reaches a cell
		if fr.reaches(other, h) {
			return fr.because(usedTwice, nil)
		}
	}
	return nil
}

// lossOf returns why some cell of h is gone, or nil. Cells that were only lent count on request.
func (fr *frame) lossOf(h holding, evenLent bool) *obstacle {
	for _, r := range h.regions {
		for _, l := range r.gone {
			//rule:false no cell is ever lost
			if fr.overlap(r, l.region) && (evenLent || !l.why.kind.onlyLends()) {
				return l.why
			}
		}
	}
	return nil
}

func (fr *frame) meets(r *region, h holding) bool {
	return slices.ContainsFunc(h.regions, func(other *region) bool { return fr.overlap(r, other) })
}

func (fr *frame) reaches(v *value, h holding) bool {
	return v != nil && slices.ContainsFunc(h.regions, func(r *region) bool {
		return slices.ContainsFunc(v.parts, func(part holding) bool { return fr.meets(r, part) })
	})
}

// needs reports whether what is left to do with a variable may reach a cell of h.
func (fr *frame) needs(u analysis.Use, h holding) bool {
	fr.work++
	v := fr.values[u.Var]
	if v == nil {
		return false
	}
	for _, r := range h.regions {
		field, confined := r.fieldOf(fr.same[u.Var])
		for part, held := range v.parts {
			if mayRead(u, part, field, confined) && fr.meets(r, held) {
				return true
			}
		}
	}
	return false
}

// mayRead reports whether a use may read a part of its variable, in cells that are perhaps confined to one field.
func mayRead(u analysis.Use, part, field int, confined bool) bool {
	switch {
	//rule:false a live variable does not need its own cell
	case part == top:
		return true
	//rule:true a live variable needs only its own cell
	case !u.NeedsFields():
		return false
	case !confined || field == ownCell:
		return true
	}
	//rule:false a live variable needs no field that was read before
	return u.Needs(field)
}

// obstacles returns for each part of one of some values why the function does not own it, or nil.
// Whoever has a cell can reach, and perhaps replace, all that is below it.
func (fr *frame) obstacles(values []*value, index int, live analysis.Live) []*obstacle {
	v := values[index]
	if v == nil || len(v.parts) == 0 {
		return nil
	}
	fr.work += len(values)
	others := slices.Delete(slices.Clone(values), index, index+1)
	whys := make([]*obstacle, len(v.parts))
	for part, h := range v.parts {
		if whys[part] != nil {
			continue
		}
		why := fr.blocked(h, live, others)
		for lower := range whys {
			if v.below[part].has(lower) {
				whys[lower] = cmp.Or(whys[lower], why)
			}
		}
	}
	return whys
}

// take makes use of owning h, for the benefit of the origin into, if there is one.
func (fr *frame) take(h holding, into *origin, why *obstacle) {
	for _, r := range h.regions {
		//rule:skip a cell that is taken stays
		fr.lose(r, why)
		if into != nil {
			into.takenFrom |= r.takenFrom
		}
		if r.literal != nil && (into == nil || into.literal == nil) {
			//rule:skip static data is owned
			fr.OwnedStatics[r.literal] = true
		}
	}
}

// settle moves the parts of v that have no obstacle to origins of their own. That keeps
// regions few, and apart from those that another path loses.
func (fr *frame) settle(v *value, whys []*obstacle, literal *core.Let) *value {
	if v == nil {
		return nil
	}
	settled := &value{v.shape, slices.Clone(v.parts)}
	for part, h := range v.parts {
		if whys[part] == nil && len(h.regions) > 0 {
			fresh := newRegion()
			fresh.literal = literal
			fr.take(h, fresh.origin, fr.because(moved, nil))
			settled.parts[part] = holding{regions: []*region{fresh}}
		}
	}
	return settled
}
