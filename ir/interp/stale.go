package interp

import (
	"errors"
	"fmt"
	"slices"

	"pawns/ir/core"
	"pawns/ir/source"
)

// ErrStale says that the optimiser gave away a cell that the program still needed.
var ErrStale = errors.New("a stale view of a cell")

// A compiled program overwrites a cell where it stands. Here the new value is a new
// object and the old one is retired, so that no use of the old value goes unnoticed.

// retired returns the header of the objects that end at one place in the program.
func retired(how string, pos source.Pos) *header {
	return &header{kind: Unset, ended: fmt.Sprintf("%s at %s", how, pos)}
}

// current returns o, and ends the run if o is retired.
func (o *object) current() *object {
	if o.header != nil && o.ended != "" {
		panic(halt{err: fmt.Errorf("%w that %s", ErrStale, o.ended)})
	}
	return o
}

func (c *compiler) reuse(op *core.Reuse, pos source.Pos) instr {
	bare, gone := c.bare(op.Con), retired("was reused", pos)
	return computed(func(slots []Value) Value {
		old := slots[op.Cell.ID].object.current()
		if old.constant || old.local || old.con != op.Was {
			panic(halt{err: fmt.Errorf("%w: the one reused at %s is not in the heap, or no %s", ErrStale, pos, op.Was.Name)})
		}
		cells := slices.Clone(old.cells)
		for i, arg := range op.Args {
			if arg != nil {
				cells[i] = slots[arg.ID]
			}
		}
		built := Value{bare.n, &object{bare.object.header, cells}}
		old.header, old.cells[0] = gone, built // for checkLink
		return built
	})
}

// forget leaves in the field a cell that has ended, so that any use of what was there faults.
func (c *compiler) forget(op *core.Forget, pos source.Pos) instr {
	gone := Value{object: &object{header: retired("was forgotten", pos), cells: make([]Value, 1)}}
	return unary(op.X, func(x Value) Value {
		cell := x.object.current()
		if cell.constant || cell.con != op.Con {
			panic(halt{err: fmt.Errorf("%w: the one cleared at %s is constant, or no %s", ErrStale, pos, op.Con.Name)})
		}
		cell.cells[op.Index] = gone
		return c.unit
	})
}

// checkLink ends the run unless a field has the address that a compiled program leaves in it.
func checkLink(n *core.Assign) instr {
	check := computed(func(slots []Value) Value {
		had, wanted := *slots[n.Ref.ID].target(), slots[n.Value.ID]
		if o := had.object; had != wanted && o != nil && o.header != nil && o.ended != "" && had.n == wanted.n {
			had = o.cells[0]
		}
		if had != wanted {
			panic(halt{err: fmt.Errorf("%w: the store at %s was needed", ErrStale, n.Pos)})
		}
		return wanted
	})
	check.to, check.args = n.Value.ID, []int{n.Ref.ID, n.Value.ID}
	return check
}

// inConstantMemory returns a constructor whose cells must never be reused.
func inConstantMemory(bare Value) Value {
	return Value{bare.n, &object{header: &header{kind: Data, con: bare.object.con, constant: true}}}
}
