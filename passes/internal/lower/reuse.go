package lower

import (
	"pawns/ir/core"
	"pawns/ir/low"
	"pawns/ir/types"
	"pawns/passes/internal/heap"
)

// reuse overwrites the fields that change, and gives the cell its new tag.
func (l *lowerer) reuse(op *core.Reuse) low.Value {
	cell, was, now := l.value(op.Cell), l.layouts.cons[op.Was], l.layouts.cons[op.Con]
	if now.Numbered && now != was {
		l.do(low.Store, cell, -was.Tag(), low.Int(now.Number))
	}
	for i, arg := range op.Args {
		if arg == nil {
			continue
		}
		// An Int that happens to equal an address has never been through the barrier.
		data, known := op.Cell.Type.(*types.Data)
		heldPointer := known && data.Decl == op.Was.Owner && heap.IsPointer(data.Field(op.Was, i))
		switch {
		case l.blanks[arg] && heldPointer: // Relinking may find that it need not change.
		case !l.mayPoint(arg):
			l.do(low.Store, cell, was.Offset(i), l.value(arg))
		case heldPointer:
			l.relink(cell, was.Offset(i), arg)
		default:
			l.do(low.Update, cell, was.Offset(i), l.value(arg))
		}
	}
	return l.plus(cell, now.Tag()-was.Tag())
}

// relink updates a field of a reused cell, unless it already holds v. It often does,
// since v is its old child rebuilt in place, and then the cell and its card stay clean.
func (l *lowerer) relink(base low.Value, offset low.Int, v *core.Var) {
	value := l.value(v)
	//rule:true a reused cell needs no barrier
	if _, varies := value.(*low.Var); !varies {
		l.do(low.Store, base, offset, value)
		return
	}
	differs, done := l.f.NewBlock(), l.f.NewBlock()
	l.branch(low.NotEqual, l.let(low.Load, base, offset), value, differs, done)
	l.block = differs
	l.do(low.Update, base, offset, value)
	l.jump(done)
	l.block = done
}
