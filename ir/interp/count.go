package interp

import (
	"pawns/ir/core"
	"pawns/ir/source"
)

// Placement is where a compiled program would put a cell that it builds.
type Placement int

const (
	OnHeap Placement = iota
	Reused           // over a dead cell
	OnStack
	InStaticData // where it was built before the program started
)

// counted makes the instruction of a Let report its cell, if it builds one.
func (m *machine) counted(let *core.Let, in instr) instr {
	if where, builds := placement(let.Op); builds && m.Built != nil {
		compute := in.compute
		in.compute = func(slots []Value) Value {
			m.Built(let.Pos, where)
			return compute(slots)
		}
	}
	return in
}

func placement(op core.Op) (where Placement, builds bool) {
	switch op := op.(type) {
	case *core.Construct:
		return placed(op.Storage), len(op.Args) > 0
	case *core.Reuse:
		return Reused, true
	case *core.NewRef:
		return placed(op.Storage), true
	case *core.Partial:
		return OnHeap, len(op.Args) > 0
	case *core.Closure:
		return placed(op.Storage), len(op.Args) > 0
	}
	return 0, false
}

func placed(storage core.Storage) Placement {
	switch storage {
	case core.Stack:
		return OnStack
	case core.Static:
		return InStaticData
	}
	return OnHeap
}

// countHeapCell reports a cell that no op stands for.
func (m *machine) countHeapCell(site source.Pos) {
	if m.Built != nil {
		m.Built(site, OnHeap)
	}
}
