package compose

import "pawns/ir/core"

// leastGrowth is the nodes that a pass may add to any program, however small.
const leastGrowth = 5000

// UsualGrowth is what a pass may add besides, in per cent of the program.
const UsualGrowth = 25

// Budget is the nodes that a pass may still add to a program. The C compiler pays for each.
type Budget struct {
	left     int
	uncopied map[*core.Func]bool
}

// NewBudget allows leastGrowth, and so many per cent of the size of the functions in use. Of the
// versions of a function only one counts, so that one pass's copies do not raise the next one's budget.
func NewBudget(used []*core.Func, percent int) *Budget {
	size, counted, uncopied := 0, map[string]bool{}, map[*core.Func]bool{}
	for _, f := range core.Each(used) {
		uncopied[f] = true
		if original, _ := SplitVersion(f.Name); f.Body != nil && !counted[original] {
			size, counted[original] = size+Size(f), true
		}
	}
	return &Budget{leastGrowth + size*percent/100, uncopied}
}

// Afford pays for some nodes, unless nothing is left. The last payment may overdraw the budget.
func (b *Budget) Afford(nodes int) bool {
	if b.left <= 0 {
		return false
	}
	b.left -= nodes
	return true
}

// AffordVersion is Afford for a copy of f. The first is free, since it most often replaces f.
func (b *Budget) AffordVersion(f *core.Func) bool {
	if b.uncopied[f] {
		b.uncopied[f] = false
		return true
	}
	return b.left > 0 && b.Afford(Size(f))
}
