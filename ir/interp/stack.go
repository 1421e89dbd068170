package interp

import (
	"pawns/ir/core"
	"pawns/ir/source"
)

// local is the cell that one site has built in a frame. It is retired where a
// compiled program would lose it, so that no later use goes unnoticed.
type local struct {
	object *object // nil until the site runs
	popped *header // what it becomes when its function returns
}

// onStack makes the cell that build gives belong to the running frame.
func (c *compiler) onStack(build computation, pos source.Pos) instr {
	m, site, sites := c.machine, c.code.locals, &c.code.locals
	*sites++
	popped := retired("outlived the frame in which it was built", pos)
	overwritten := retired("was on the stack, and was built again", pos)
	var live *header
	return computed(func(slots []Value) Value {
		f, v := m.top, build(slots)
		if len(f.locals) == 0 {
			f.locals = append(f.locals, make([]local, *sites)...)
		}
		if old := f.locals[site].object; old != nil {
			old.header = overwritten
		}
		if live == nil {
			if live = new(header); v.object.header != nil { // A ref has none.
				*live = *v.object.header
			}
			live.local = true
		}
		v.object.header, f.locals[site] = live, local{v.object, popped}
		return v
	})
}

func (m *machine) release(cell *core.Var, pos source.Pos) instr {
	gone := retired("was on the stack, and was released", pos)
	return unary(cell, func(v Value) Value {
		v.object.header = gone
		return m.unit
	})
}

func (f *frame) retireLocals() {
	for _, l := range f.locals {
		if l.object != nil {
			l.object.header = l.popped
		}
	}
	f.locals = f.locals[:0]
}
