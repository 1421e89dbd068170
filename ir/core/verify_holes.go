package core

import "slices"

// hole is a field of a new cell that has no value of its type yet: it is Blank, or keeps
// what the cell held at another type. Its block must point at it, for a later store.
type hole struct {
	cell  *Let
	index int
}

// holes checks that b points at each hole that it makes.
func (v *verifier) holes(b *Block) {
	var open []hole
	for _, stmt := range b.Stmts {
		let, ok := stmt.(*Let)
		if !ok {
			continue
		}
		var args []*Var
		switch op := let.Op.(type) {
		case *Construct:
			args = op.Args
		case *Reuse:
			args = op.Args
		case *FieldRef:
			open = slices.DeleteFunc(open, func(h hole) bool { return h.cell.Var == op.X && h.index == op.Index })
		}
		for i, arg := range args {
			if v.blanks[arg] || arg == nil && !v.keepsType(let, i) {
				open = append(open, hole{let, i})
			}
		}
	}
	for _, h := range open {
		v.pos = h.cell.Pos
		v.require(false, "field %d of %s gets no value of its type, and nothing points at it to fill it", h.index+1, v.name(h.cell.Var))
	}
}

func (v *verifier) keepsType(let *Let, index int) bool {
	reuse := let.Op.(*Reuse)
	return v.agree(v.field(reuse.Cell, reuse.Was, index), v.field(let.Var, reuse.Con, index))
}

// putsInFields reports whether n only puts its operand x in fields.
func putsInFields(n Node, x *Var) bool {
	if let, ok := n.(*Let); ok {
		switch op := let.Op.(type) {
		case *Construct:
			return true
		case *Reuse:
			return x != op.Cell
		}
	}
	return false
}
