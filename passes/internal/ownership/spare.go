package ownership

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/low"
	"pawns/ir/types"
	"pawns/passes/compose"
)

// A spare is a dead cell that is handed on, to a label or to a function, as a further argument.

const spareName = "spare'"

// spareLike returns a new variable for a dead cell like that of m.
func spareLike(m match) match {
	return match{&core.Var{Name: spareName, Type: m.v.Type, Pos: m.v.Pos}, m.con}
}

func (fr *frame) bindSpare(m match) {
	v := newValue(fr.shapes.of(m.v.Type))
	v.parts[top].regions = []*region{newRegion()}
	fr.bind(m.v, v)
	fr.known = append(fr.known, m)
}

// offerSpare passes a dead cell that the function has no use for to one such as the `balance`
// of a search tree, which builds a node in place of the one that its caller took apart.
func (fr *frame) offerSpare(let *core.Let, op *core.Call, owned []parts, args []*value) (*Context, *core.Var) {
	if len(op.Args) >= low.Registers {
		return nil, nil
	}
	for _, m := range slices.Backward(fr.known) {
		if fr.work++; !fr.hasCell(m) || fr.builtLater[let]&sizeOf(m.con) != 0 || !fr.mayBuild(op.Func, m.con) {
			continue
		}
		//rule:false an argument may be a spare too
		if fr.inUse(m, fr.live.after[let], args) != nil {
			continue
		}
		if callee := fr.consult(op.Func, owned, m); callee.usesSpare {
			fr.takeCell(m, nil, moved)
			return callee, m.v
		}
	}
	return nil, nil
}

// mayBuild reports whether f, which must not be recursive, or what it calls, uses con.
func (a *Analysis) mayBuild(f *core.Func, con *types.Constructor) bool {
	fn := a.functions[f]
	if fn == nil || fn.recursive {
		return false
	}
	if _, asked := fn.builds[con]; !asked {
		builds := false
		compose.Ops(f, func(_ *core.Let, op core.Op) {
			switch op := op.(type) {
			case *core.Construct:
				builds = builds || op.Con == con
			case *core.Call:
				builds = builds || a.mayBuild(op.Func, con)
			}
		})
		fn.builds[con] = builds
	}
	return fn.builds[con]
}

// sizes is a set of numbers of fields, as fieldBit gives them.
type sizes uint64

// findLaterSizes notes for each call in b the sizes of the cells that may be built after it.
// It returns those for the start of b.
func (fn *function) findLaterSizes(b *core.Block, atLabel map[*core.Label]sizes) (later sizes) {
	if jump, ok := b.Exit.(*core.Jump); ok {
		later = atLabel[jump.Label]
	}
	b.Exit.Blocks(func(branch *core.Block) { later |= fn.findLaterSizes(branch, atLabel) })
	for _, stmt := range slices.Backward(b.Stmts) {
		switch stmt := stmt.(type) {
		case *core.Join:
			atLabel[stmt.Label] = later
			later = fn.findLaterSizes(stmt.Body, atLabel)
		case *core.Let:
			if op, ok := stmt.Op.(*core.Construct); ok {
				later |= sizeOf(op.Con)
			} else if _, ok := stmt.Op.(*core.Call); ok {
				fn.builtLater[stmt] = later
			}
		}
	}
	return later
}

func sizeOf(con *types.Constructor) sizes { return 1 << min(len(con.Fields), 63) }
