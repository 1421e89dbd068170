// Package meter holds the sharing analysis within its limits. Alias sets are quadratic in
// the live components, so a short function can ask for any amount of time and memory.
package meter

import (
	"errors"
	"fmt"

	"pawns/ir/limits"
)

// Meter counts work, but only inside [Meter.Within]. The zero value is ready.
type Meter struct {
	depth int
	spent int // steps, less those that functions have given back
	held  int // bytes of the alias sets that wait
}

// pastLimit is the panic by which the work on a function ends. It says which limit.
type pastLimit string

func (p pastLimit) Error() string { return string(p) }

// The steps that stand for work of other kinds than one word of a set.
const (
	PairCost   = 4   // setting or testing a pair
	LookupCost = 300 // building a key and finding it in a map
)

// Within runs the work on one function, and returns which limit stopped it, or "".
func (m *Meter) Within(work func()) (limit string) {
	if m.depth++; m.depth == 1 {
		m.spent = max(min(m.spent, limits.AliasWork)-limits.AliasWorkEach, 0)
	}
	defer func(held int) {
		m.depth, m.held = m.depth-1, held
		cause := recover()
		err, _ := cause.(error)
		if past, ours := errors.AsType[pastLimit](err); ours {
			limit = string(past)
		} else if cause != nil {
			panic(cause)
		}
	}(m.held)
	work()
	return ""
}

// Refill gives back all the steps.
func (m *Meter) Refill() { m.spent = 0 }

// Spend counts steps.
func (m *Meter) Spend(steps int) {
	if m.depth == 0 {
		return
	}
	if m.spent += steps; m.spent > limits.AliasWork {
		panic(pastLimit(fmt.Sprintf("takes the sharing analysis past %d steps", limits.AliasWork)))
	}
}

// Keep counts the words of a set that must be kept until release.
func (m *Meter) Keep(words int) (release func()) {
	if m.held += 8 * words; m.depth > 0 && m.held > limits.AliasBytes {
		panic(pastLimit(fmt.Sprintf("needs more than %d MiB of alias sets at once", limits.AliasBytes>>20)))
	}
	return func() { m.held -= 8 * words }
}

// Admit checks how many components a function has at once.
func (m *Meter) Admit(nodes int) {
	if m.depth > 0 && nodes > limits.LiveComponents {
		panic(pastLimit(fmt.Sprintf("has values with more than %d components at once", limits.LiveComponents)))
	}
}
