package ownership

import "pawns/ir/core"

// origin is a set of cells that one call of a function comes by at once: a part of a
// parameter or of a call's result, a new cell, or cells that have moved. No cell
// that is owned belongs to two origins, but for one from which it has moved.
type origin struct {
	param, part int       // param is -1 unless the cells came with one
	takenFrom   paramSet  // the parameters that they may have belonged to
	literal     *core.Let // the static constructor that they came from, if any
	gone        []*loss   // on the path in hand
}

// paramSet has a bit for each parameter. It only serves the dump, so it may leave out late ones.
type paramSet uint64

// region is the cells of an origin, or those of a wider region that one field of a value reaches.
type region struct {
	*origin
	wider *region
	of    *core.Var
	field int // or ownCell
}

// ownCell is the field of a region that is just the cell which a value points at.
const ownCell = -1

// fieldOf returns the field of v to which r is confined, if there is one.
func (r *region) fieldOf(v *core.Var) (int, bool) {
	for ; r.wider != nil; r = r.wider {
		if r.of == v {
			return r.field, true
		}
	}
	return 0, false
}

// overlap reports whether two regions may have a cell in common. It counts on one of
// them being owned: a value reaches such a cell once, so by only one of its fields.
func (fr *frame) overlap(a, b *region) bool {
	fr.work++
	if a.origin != b.origin {
		return false
	}
	for ; a.wider != nil; a = a.wider {
		fr.work += 4
		field, confined := b.fieldOf(a.of)
		//rule:true two regions of one value are apart
		differs := field != a.field
		if confined && differs {
			return false
		}
	}
	return true
}

// loss says that the function can no longer dispose of a region.
type loss struct {
	*region
	why *obstacle
}

// lose records a loss for the rest of the path, and for the callers.
func (fr *frame) lose(r *region, why *obstacle) {
	fr.record(&loss{r, why})
	if r.param >= 0 && !why.kind.onlyLends() && fr.lost[r.param][r.part] == nil {
		fr.lost[r.param][r.part], fr.grew = why, true
	}
}

func (fr *frame) record(l *loss) {
	fr.work++
	l.gone, fr.losses = append(l.gone, l), append(fr.losses, l)
}

// forget takes back all but the first losses, at the end of a branch.
func (fr *frame) forget(first int) {
	for _, l := range fr.losses[first:] {
		l.gone = l.gone[:len(l.gone)-1]
	}
	fr.losses = fr.losses[:first]
}
