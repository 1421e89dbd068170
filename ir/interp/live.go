package interp

import (
	"math/big"

	"pawns/ir/core"
)

// census counts the live data of a run, for Options.Live.
type census struct {
	constants []Value // those that have been evaluated
	peak      int64   // the greatest count so far
	built     int64   // no fewer words than have been built since the last
	needed    map[*code][]*big.Int
}

// countsPerPeak is how often the census counts while as many words are built as its peak.
const countsPerPeak = 8

// mayBuild reports whether op can give a new cell without running Pawns code.
func mayBuild(op core.Op) bool {
	switch op := op.(type) {
	case *core.Prim, *core.Apply:
		return true
	case *core.Call:
		return op.Func.Primitive != ""
	}
	_, builds := placement(op)
	return builds
}

// noteBuilt follows an instruction that may have built v, and counts if that is due.
func (m *machine) noteBuilt(v Value) {
	if v.object == nil {
		return
	}
	if m.census.built += v.object.words(); m.census.built > m.census.peak/countsPerPeak {
		values := m.liveValues()
		words := int64(len(values)) + reachableWords(values)
		m.census.built, m.census.peak = 0, max(m.census.peak, words)
		m.Live(words)
	}
}

// liveValues lists the constants, the state variables, and the variables that some frame may yet read.
func (m *machine) liveValues() []Value {
	values := append([]Value{}, m.census.constants...)
	for f := m.top; f != nil; f = f.caller {
		if f.caller == nil || len(f.states) > 0 && &f.states[0] != &f.caller.states[0] {
			values = append(values, f.states...)
		}
		if m.census.needed[f.code] == nil {
			m.census.needed[f.code] = f.code.neededSlots()
		}
		for slot, v := range f.slots[:f.code.slots] {
			awaited := f != m.top && slot == f.code.instrs[f.pc-1].to
			if !awaited && m.census.needed[f.code][f.pc].Bit(slot) == 1 {
				values = append(values, v)
			}
		}
	}
	return values
}

func reachableWords(pending []Value) (words int64) {
	seen := map[*object]bool{}
	for len(pending) > 0 {
		o := pending[len(pending)-1].object
		if pending = pending[:len(pending)-1]; o != nil && !seen[o] {
			seen[o], words, pending = true, words+o.words(), append(pending, o.cells...)
		}
	}
	return words
}

// words is a word for each cell, and one for the code of a closure or the length of an array or string.
func (o *object) words() int64 {
	words := int64(len(o.cells))
	switch {
	case o.header == nil: // a ref
	case o.kind == String:
		words = 1 + int64(len(o.text)+7)/8
	case o.kind == Array, o.kind == Function && words > 0:
		words++
	}
	return words
}

// neededSlots gives, for each instruction, the slots that a path from it reads before it writes them.
func (c *code) neededSlots() []*big.Int {
	needed := make([]*big.Int, len(c.instrs))
	for pc := range needed {
		needed[pc] = new(big.Int)
	}
	for grew := true; grew; {
		grew = false
		for pc := len(needed) - 1; pc >= 0; pc-- {
			if before := c.instrs[pc].neededBefore(pc, needed); before.Cmp(needed[pc]) != 0 {
				needed[pc], grew = before, true
			}
		}
	}
	return needed
}

func (in *instr) neededBefore(pc int, needed []*big.Int) *big.Int {
	slots := new(big.Int)
	set := func(bit uint, which ...int) {
		for _, slot := range which {
			slots.SetBit(slots, slot, bit)
		}
	}
	switch in.op {
	case opReturn, opMiss:
	case opJump:
		slots.Set(needed[in.target.pc])
		set(0, in.target.params...)
	case opCase:
		slots.Set(needed[in.target.pc])
		for _, alt := range in.alts {
			slots.Or(slots, needed[alt.pc])
		}
	case opWatch, opCensus:
		slots.Set(needed[pc+1])
	case opAssign:
		slots.SetBit(needed[pc+1], in.to, 1)
	default:
		slots.SetBit(needed[pc+1], in.to, 0)
	}
	switch in.op {
	case opCopy, opAssign, opEnter, opApply, opCase, opReturn:
		set(1, in.from)
	}
	set(1, in.args...)
	return slots
}
