package ownership

import (
	"cmp"

	"pawns/ir/core"
	"pawns/ir/types"
)

// evaluate returns the value of a Let. An op with no rule of its own lets its operands
// escape, and gives what anything may share.
func (fr *frame) evaluate(let *core.Let) *value {
	switch op := let.Op.(type) {
	case *core.Copy:
		return fr.as(fr.values[op.X], let.Var.Type)
	case *core.Construct:
		return fr.construct(let, op)
	case *core.Field:
		return fr.field(let, op)
	case *core.Call:
		if op.Func.Body != nil && len(op.Args) > 0 {
			return fr.call(let, op)
		}
		fr.mention(op.Func)
	case *core.Partial:
		fr.mention(op.Func)
	}
	if fr.loseOperands(let); !isTracked(let.Var.Type) {
		return fr.unowned(let.Var.Type, nil)
	}
	return fr.unowned(let.Var.Type, fr.whyShared(let.Op))
}

func (fr *frame) loseOperands(let *core.Let) {
	lose := func(how kind) {
		let.Operands(func(x **core.Var) {
			if v := fr.values[*x]; v != nil {
				fr.escape(v, fr.because(how, *x))
			}
		})
	}
	switch let.Op.(type) {
	case *core.Partial:
		//rule:skip a closure captures nothing
		lose(captured)
	case *core.FieldRef:
		//rule:skip a ref pattern points at nothing
		lose(pointedInto)
	case *core.NewRef, *core.Deref, *core.Prim:
		//rule:skip a ref or an array holds nothing
		lose(stored)
	default:
		//rule:skip a closure keeps no argument
		lose(passedOn)
	}
}

func (fr *frame) whyShared(op core.Op) *obstacle {
	switch op := op.(type) {
	case *core.Call:
		if len(op.Args) == 0 {
			//rule:nil a constant is fresh
			return fr.because(constant, nil)
		}
	case *core.NewRef, *core.Deref, *core.Prim:
		//rule:nil what a ref or an array holds is fresh
		return fr.because(fetched, nil)
	}
	//rule:nil what a closure returns is fresh
	return fr.because(unknownCall, nil)
}

func (fr *frame) field(let *core.Let, op *core.Field) *value {
	fr.learn(match{op.X, op.Con})
	key := load{fr.same[op.X], op.Index}
	fr.loads[key] = cmp.Or(fr.loads[key], let.Var)
	fr.same[let.Var] = fr.loads[key]

	parent := fr.values[op.X]
	if parent == nil || types.IsAtomic(let.Var.Type) {
		return nil
	}
	within := newValue(parent.shape)
	for part, h := range parent.parts {
		within.parts[part] = fr.narrow(h, op.X, op.Index)
	}
	s := fr.shapes.of(let.Var.Type)
	child := fr.carry(within, parent.next(parent.root(), step{op.Con, op.Index}), position{s, s.root()})
	if len(parent.parts) > 0 {
		// Whoever else has the parent may have put anything in its field.
		why := cmp.Or(parent.parts[top].shared, fr.lossOf(parent.parts[top], false))
		for part := range child.parts {
			//rule:skip a shared cell has the fields that it had
			child.parts[part].shared = cmp.Or(child.parts[part].shared, why)
		}
	}
	return child
}

func (fr *frame) construct(let *core.Let, op *core.Construct) *value {
	if len(op.Args) == 0 {
		return nil
	}
	s, cell := fr.shapes.of(let.Var.Type), newRegion()
	built := newValue(s)
	for i, arg := range op.Args {
		if v := fr.values[arg]; v != nil {
			fr.adjoin(built, fr.carry(v, v.root(), position{s, s.next(s.root(), step{op.Con, i})}), arg)
		}
	}
	if len(built.parts) == 0 {
		return built
	}
	if op.Storage == core.Static {
		cell.literal, fr.misses[let] = let, miss{literal: true}
	} else {
		fr.chooseCell(let, op, built, cell.origin)
	}
	built = fr.settle(built, fr.obstacles([]*value{built}, 0, fr.live.after[let]), cell.literal)
	built.parts[top].regions = []*region{cell}
	return built
}

// adjoin adds the cells of a field to a value. One that it then reaches twice is shared.
func (fr *frame) adjoin(built, field *value, arg *core.Var) {
	for _, sides := range [][2]*value{{built, field}, {field, built}} {
		for part, h := range sides[0].parts {
			if h.shared == nil && fr.reaches(sides[1], h) {
				//rule:skip no value reaches a cell twice
				sides[0].parts[part].shared = fr.because(usedTwice, arg)
			}
		}
	}
	//rule:skip a new cell holds nothing
	fr.mergeAll(built, field)
}
