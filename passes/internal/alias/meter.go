package alias

import (
	"fmt"

	"pawns/ir/limits"
)

// meter holds the analysis within its limits. Alias sets are quadratic in the live
// components, so a short function can ask for any amount of time and memory.
type meter struct {
	on   bool // only inside within
	left int  // steps
	held int  // bytes of the alias sets that wait
}

// pastLimit is the panic by which the work on a function ends. It says which limit.
type pastLimit string

// The steps that stand for work of other kinds than one word of a set.
const (
	pairCost   = 4   // setting or testing a pair
	lookupCost = 300 // building a key and finding it in a map
)

// within runs work, and returns which limit stopped it, or "".
func (m *meter) within(work func()) (limit string) {
	if m.on {
		work()
		return ""
	}
	m.on, m.held, m.left = true, 0, min(max(m.left, 0)+limits.AliasWorkEach, limits.AliasWork)
	defer func() {
		m.on = false
		cause := recover()
		if past, ours := cause.(pastLimit); ours {
			limit = string(past)
		} else if cause != nil {
			panic(cause)
		}
	}()
	work()
	return ""
}

func (m *meter) spend(steps int) {
	if !m.on {
		return
	}
	if m.left -= steps; m.left < 0 {
		panic(pastLimit(fmt.Sprintf("takes the sharing analysis past %d steps", limits.AliasWork)))
	}
}

// keep counts a set that must be kept until release.
func (m *meter) keep(set *matrix) (release func()) {
	bytes := 8 * len(set.words)
	if m.held += bytes; m.on && m.held > limits.AliasBytes {
		panic(pastLimit(fmt.Sprintf("needs more than %d MiB of alias sets at once", limits.AliasBytes>>20)))
	}
	return func() { m.held -= bytes }
}

func (m *meter) admit(nodes int) {
	if m.on && nodes > limits.LiveComponents {
		panic(pastLimit(fmt.Sprintf("has values with more than %d components at once", limits.LiveComponents)))
	}
}
