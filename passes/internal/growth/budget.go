// Package growth bounds the code that a pass may add to a program.
package growth

import (
	"pawns/ir/core"
	"pawns/passes/compose"
)

// least is the nodes that a pass may add to any program, however small.
const least = 5000

// Usual is what a pass may add besides, in per cent of the program.
const Usual = 25

// Budget is the nodes that a pass may still add to a program. The C compiler pays for each.
type Budget struct {
	left     int
	uncopied map[*core.Func]bool
}

// NewBudget allows least, and so many per cent of the size of the functions in use. Of the
// versions of a function only one counts, so that one pass's copies do not raise the next one's budget.
func NewBudget(used []*core.Func, percent int) *Budget {
	size, counted, uncopied := 0, map[string]bool{}, map[*core.Func]bool{}
	for _, f := range core.Each(used) {
		uncopied[f] = true
		if original, _ := compose.SplitVersion(f.Name); f.Body != nil && !counted[original] {
			size, counted[original] = size+compose.Size(f), true
		}
	}
	return &Budget{least + size*percent/100, uncopied}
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
	return b.left > 0 && b.Afford(compose.Size(f))
}

// longestShortCycle is the most functions that call each other and are still optimised as one.
const longestShortCycle = 8

// InLongCycles returns the nodes whose components are large, given the number of the component of
// each. What is done to one function of such a cycle tends to be done to all, and then again.
func InLongCycles[Node comparable](components map[Node]int) map[Node]bool {
	members, long := map[int]int{}, map[Node]bool{}
	for _, name := range components {
		members[name]++
	}
	for node, name := range components {
		if members[name] > longestShortCycle {
			long[node] = true
		}
	}
	return long
}
