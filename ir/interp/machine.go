package interp

import (
	"math/big"
	"slices"

	"pawns/ir/source"
	"pawns/ir/types"
)

type machine struct {
	Options
	streams
	top           *frame
	args          []Value // those of the call or jump being made
	splits        map[[2]int]*code
	fuel, granted int64 // steps until the next poll, and in all
	census        census

	unit, no, yes, unset Value
}

// frame is one call. The stack is a list of them, which later calls use again.
type frame struct {
	caller, callee *frame
	depth          int64 // in bytes
	code           *code
	pc             int
	slots          []Value
	locals         []local // its cells on the stack, by site
	constant       *code   // the constant that the result is the value of, if any
	// A call sees the state variables of its caller, but for its private ones.
	// Those are new cells, so nothing has to be restored.
	inherited, states []Value
}

func (m *machine) run(main *code, states []Value) {
	// main may be a constant whose value is a function, so it is applied like one.
	start := &code{slots: 2, instrs: []instr{constant(closure(main, 0)), constant(m.unit), {op: opApply, args: []int{1}}, {op: opReturn}}}
	start.instrs[1].to = 1
	m.top = &frame{code: start, slots: make([]Value, start.slots), states: states}
	m.splits, m.census.needed = map[[2]int]*code{}, map[*code][]*big.Int{}
	for m.top != nil {
		m.resume(m.top)
	}
}

// resume runs a frame until it calls or returns.
func (m *machine) resume(f *frame) {
	instrs, slots := f.code.instrs, f.slots
	for pc := f.pc; ; {
		if m.fuel == 0 {
			m.poll()
		}
		m.fuel--
		in := &instrs[pc]
		pc++
		switch in.op {
		case opConstant:
			slots[in.to] = in.value
		case opCompute, opMiss:
			slots[in.to] = in.compute(slots)
		case opCopy:
			slots[in.to] = slots[in.from]
		case opAssign:
			*slots[in.to].target() = slots[in.from]
		case opJump:
			m.gather(nil, in.args)
			for i, param := range in.target.params {
				slots[param] = m.args[i]
			}
			pc = in.target.pc
		case opCase:
			if o := slots[in.from].object; o != nil {
				o.current()
			}
			pc = in.choose(slots[in.from].n)
		case opWatch:
			m.notify(in.event)
		case opCensus:
			f.pc = pc
			m.noteBuilt(slots[in.from])
		case opReturn:
			m.leave(slots[in.from])
			return
		default:
			f.pc = pc
			m.call(in)
			return
		}
	}
}

func (in *instr) choose(n int64) int {
	for _, alt := range in.alts {
		if alt.n == n {
			return alt.pc
		}
	}
	return in.target.pc
}

// gather makes m.args some values and then those of some slots.
func (m *machine) gather(first []Value, from []int) {
	m.args = append(m.args[:0], first...)
	for _, slot := range from {
		m.args = append(m.args, m.top.slots[slot])
	}
}

func (m *machine) call(in *instr) {
	f := m.top
	tail := in.tail && !(f.code.watched && m.Watcher != nil)
	switch {
	case in.op == opApply:
		m.apply(in, tail)
	case in.op == opEnter:
		m.gather(nil, in.args)
		m.enter(f.slots[in.from].object.current().code, tail)
	case in.callee.known:
		f.slots[in.to] = in.callee.value
	default:
		m.gather(nil, in.args)
		m.enter(in.callee, tail)
	}
}

func (m *machine) apply(in *instr, tail bool) {
	slots := m.top.slots
	fn := slots[in.from].object
	switch missing, given := len(fn.code.params)-len(fn.cells), len(in.args); {
	case given < missing:
		m.countHeapCell(source.Pos{})
		m.gather(fn.cells, in.args)
		slots[in.to] = Value{object: &object{fn.header, slices.Clone(m.args)}}
	case given == missing:
		m.gather(fn.cells, in.args)
		m.enter(fn.code, tail)
	default:
		key := [2]int{missing, given}
		if m.splits[key] == nil {
			m.splits[key] = splitCode(missing, given)
		}
		m.gather(slots[in.from:][:1], in.args)
		m.enter(m.splits[key], tail)
	}
}

// enter starts c on m.args, in place of the top frame if tail is set.
func (m *machine) enter(c *code, tail bool) {
	f, states := m.top, m.top.states
	if isConstant := len(c.params) == 0; isConstant || !tail {
		if f.callee == nil {
			f.callee = &frame{caller: f}
		}
		f, m.top = f.callee, f.callee
		if f.constant = nil; isConstant {
			f.constant = c
		}
	}
	f.code, f.pc, f.inherited, f.states = c, 0, states, states
	if f.depth = f.caller.depth + frameBytes + int64(c.slots)*valueBytes; f.depth > m.StackBytes {
		panic(stackOverflow())
	}
	if len(f.slots) < c.slots {
		f.slots = make([]Value, c.slots)
	}
	for i, param := range c.params {
		f.slots[param] = m.args[i]
	}
	for _, s := range c.states {
		switch s.access {
		case types.Private:
			f.states = slices.Clone(f.states)
			f.states[s.index] = newRef(m.unset)
		case types.WriteOnly:
			*f.states[s.index].target() = m.unset
		}
		f.slots[s.slot] = f.states[s.index]
	}
}

func (m *machine) leave(result Value) {
	f := m.top
	f.retireLocals()
	if f.constant != nil {
		f.constant.known, f.constant.value = true, result
		m.census.constants = append(m.census.constants, result)
	}
	if m.top = f.caller; m.top != nil {
		m.top.slots[m.top.code.instrs[m.top.pc-1].to] = result
	}
}
