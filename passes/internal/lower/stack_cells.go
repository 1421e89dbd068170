package lower

import (
	"pawns/ir/core"
	"pawns/ir/low"
)

// stackCell is a cell in the frame of the function in hand.
type stackCell struct {
	address  low.Value
	pointers []low.Int // the offsets of the fields that may point into the heap
}

// onStack is allocate for a cell in the frame.
func (l *lowerer) onStack(fields []*core.Var, head []low.Value) low.Value {
	site := &low.Instr{Args: l.operands(fields, head...)}
	cell := stackCell{address: l.let(low.Stack, cellWords(site))}
	for i, field := range fields {
		if l.mayPoint(field) {
			cell.pointers = append(cell.pointers, low.Int((len(head)-1+i)*low.WordSize))
		}
	}
	value := l.initialise(site, cell.address)
	l.stackCells[value] = cell
	return value
}

// release clears the pointers in a cell. Keep lets its address escape, or a C compiler
// could see that nothing reads the zeros, and not store them.
func (l *lowerer) release(v *core.Var) low.Value {
	cell := l.stackCells[l.value(v)]
	l.do(low.Keep, cell.address)
	for _, offset := range cell.pointers {
		l.do(low.Store, cell.address, offset, low.Int(0))
	}
	return unit
}
