package ownership

import (
	"cmp"
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/analysis"
	"pawns/passes/internal/heap"
)

// This file chooses which dead cell a constructor overwrites.

func (fr *frame) hasCell(m match) bool {
	v := fr.values[m.v]
	return len(m.con.Fields) > 0 && v != nil && len(v.parts) > 0
}

// inUse returns why the cell of a match cannot be overwritten now, or nil.
func (fr *frame) inUse(m match, live analysis.Live, others []*value) *obstacle {
	cell := fr.values[m.v].parts[top]
	return cmp.Or(fr.blocked(cell, live, others), fr.lossOf(cell, true))
}

func (fr *frame) takeCell(m match, into *origin, how kind) {
	fr.take(fr.values[m.v].parts[top], into, fr.because(how, m.v))
}

// chooseCell takes the free cell in which most fields can stay as they are. Among equals
// it takes one of the same constructor, and then the one that was matched last.
func (fr *frame) chooseCell(let *core.Let, op *core.Construct, built *value, into *origin) {
	var best match
	var missed miss
	bestScore, missedScore := -1, -1
	//rule:nil a cell may be reused for a value that holds it
	holders := []*value{built}
	for _, m := range slices.Backward(fr.known) {
		if fr.work++; !fr.hasCell(m) || !fr.sameSize(m.con, op.Con) {
			continue
		}
		reuse, score := fr.overwrite(m, op)
		if score <= bestScore {
			continue
		}
		why := fr.inUse(m, fr.live.after[let], holders)
		//rule:false every cell is scanned
		if why == nil && !isScanned(m) && slices.ContainsFunc(reuse.Args, mayPoint) {
			why = fr.because(unscanned, nil)
		}
		if why == nil {
			best, bestScore, fr.Reuses[let] = m, score, reuse
		} else if score > missedScore {
			missed, missedScore = miss{cell: m.v, why: why}, score
		}
	}
	if best.v != nil {
		//rule:skip a reused cell can be reused again
		fr.takeCell(best, into, reused)
	} else {
		fr.misses[let] = missed
	}
}

func (a *Analysis) sameSize(x, y *types.Constructor) bool {
	return len(x.Fields) == len(y.Fields) && a.isNumbered(x) == a.isNumbered(y)
}

// overwrite returns op as it would be done in the cell of m, and how well that suits.
func (fr *frame) overwrite(m match, op *core.Construct) (reuse *core.Reuse, score int) {
	reuse = &core.Reuse{Cell: m.v, Was: m.con, Con: op.Con, Args: slices.Clone(op.Args)}
	for i, arg := range op.Args {
		fr.work++
		old := fr.loads[load{fr.same[m.v], i}]
		if old != nil && fr.areEqual(old, arg) {
			reuse.Args[i], score = nil, score+2
		}
	}
	if m.con == op.Con {
		score++
	}
	return reuse, score
}

// areEqual reports whether a field that was read as old is known to hold arg already.
func (fr *frame) areEqual(old, arg *core.Var) bool {
	con := fr.nullary[arg]
	if same := old == fr.same[arg]; same || con == nil {
		return same
	}
	//rule:true a field that is nullary keeps its value
	return fr.knows(old, con)
}

// isScanned reports whether the collector is sure to look for pointers in the cell of m.
func isScanned(m match) bool {
	data := m.v.Type.(*types.Data)
	for i := range m.con.Fields {
		if data.Decl == m.con.Owner && heap.IsPointer(data.Field(m.con, i)) {
			return true
		}
	}
	return false
}

func mayPoint(v *core.Var) bool { return v != nil && heap.MayBePointer(v.Type) }
