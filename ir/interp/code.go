package interp

import (
	"pawns/ir/core"
	"pawns/ir/types"
)

// code is a function as a list of instructions. A variable's slot is its ID.
type code struct {
	fn      *core.Func // nil for code that splits an application
	params  []int
	slots   int
	states  []stateSlot
	instrs  []instr
	watched bool
	locals  int // the sites that build a cell on the stack

	known bool // a constant has been evaluated, to value
	value Value
}

func (c *code) name() string {
	if c.fn == nil {
		return "an application"
	}
	return c.fn.Name
}

// stateSlot says where a function keeps a ref to one of the program's state variables.
type stateSlot struct {
	slot, index int
	access      types.Access
}

type opcode uint8

const (
	opConstant opcode = iota // to = value
	opCompute                // to = compute(slots), which reads args
	opCopy                   // to = from
	opAssign                 // *to := from
	opCall                   // to = callee(args)
	opEnter                  // to = the code of the closure from, run on args
	opApply                  // to = from(args)
	opJump                   // target.params = args; go to target
	opCase                   // go to the alternative that from matches, or else to target
	opReturn                 // return from
	opWatch                  // event
	opMiss                   // compute(slots), which ends the run
	opCensus                 // from may be a new cell
)

// computation gives the value of an op that runs no Pawns code.
type computation func(slots []Value) Value

type instr struct {
	op       opcode
	tail     bool // a call whose result is only returned
	to, from int
	compute  computation
	value    Value
	args     []int
	callee   *code
	target   *label
	alts     []alternative
	event    func(Watcher, Frame) error
}

type label struct {
	pc     int
	params []int
}

type alternative struct {
	n  int64
	pc int
}

// markTailCalls finds the calls after which copies and jumps only pass the result to a return.
func (c *code) markTailCalls() {
	for pc := range c.instrs {
		if in := &c.instrs[pc]; in.op == opCall || in.op == opEnter || in.op == opApply {
			in.tail = c.locals == 0 && c.onlyReturns(pc+1, in.to)
		}
	}
}

func (c *code) onlyReturns(pc, slot int) bool {
	for ; ; pc++ {
		switch in := &c.instrs[pc]; {
		case in.op == opWatch, in.op == opCensus:
		case in.op == opCopy && in.from == slot:
			slot = in.to
		case in.op == opJump && in.target.pc > pc:
			for i, arg := range in.args {
				if arg == slot {
					slot = in.target.params[i]
					break
				}
			}
			pc = in.target.pc - 1
		default:
			return in.op == opReturn && in.from == slot
		}
	}
}

// splitCode takes a closure and more arguments than it waits for. It gives it
// the first ones, and what that returns the rest.
func splitCode(first, all int) *code {
	slots := upTo(1 + all)
	return &code{params: slots, slots: len(slots), instrs: []instr{
		{op: opApply, args: slots[1 : 1+first]},
		{op: opApply, args: slots[1+first:], tail: true},
		{op: opReturn},
	}}
}

func upTo(n int) []int {
	slots := make([]int, n)
	for i := range slots {
		slots[i] = i
	}
	return slots
}
