package heap

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/compose"
)

// Updatable knows which cells of a whole program may change once they are built.
type Updatable struct {
	all  bool // hand-written C can update any
	refs map[*types.Constructor][]*core.FieldRef
}

// FindUpdatable looks for the fields that something points at.
func FindUpdatable(p *core.Program) Updatable {
	u := Updatable{refs: map[*types.Constructor][]*core.FieldRef{}}
	u.all = slices.ContainsFunc(p.Funcs, func(f *core.Func) bool { return f.Foreign != nil || f.Entry })
	for _, f := range compose.Bodies(p) {
		compose.Ops(f, func(_ *core.Let, ref *core.FieldRef) {
			if !slices.ContainsFunc(u.refs[ref.Con], func(other *core.FieldRef) bool {
				return other.Index == ref.Index && types.Equal(other.X.Type, ref.X.Type)
			}) {
				// A copy, since passes rename the operands of the program's own.
				u.refs[ref.Con] = append(u.refs[ref.Con], new(*ref))
			}
		})
	}
	return u
}

// Field reports whether a field that is read may have changed since it was written.
func (u Updatable) Field(field *core.Field) bool {
	return u.all || slices.ContainsFunc(u.refs[field.Con], func(ref *core.FieldRef) bool {
		return ref.Index == field.Index && MayBeOneCell(field.Con, ref.X.Type, field.X.Type)
	})
}

// Cell reports whether any field of a value of type t that con builds may change.
func (u Updatable) Cell(con *types.Constructor, t types.Type) bool {
	return u.all || slices.ContainsFunc(u.refs[con], func(ref *core.FieldRef) bool { return MayBeOneCell(con, ref.X.Type, t) })
}

// MayBeOneCell reports whether a cell that con built may be seen at both types. They need
// not be equal: a cast shows (1, Nil) as an (Int, [Int]) and as an (Int, [Bool]). But no
// cast changes the outermost form of a value that exists, so each field keeps its own.
func MayBeOneCell(con *types.Constructor, a, b types.Type) bool {
	if !types.Is(a, con.Owner) || !types.Is(b, con.Owner) || types.Equal(a, b) {
		return true
	}
	for i := range con.Fields {
		if formsDiffer(a.(*types.Data).Field(con, i), b.(*types.Data).Field(con, i)) {
			return false
		}
	}
	//rule:false a cell has one type
	return true
}

// formsDiffer reports whether a and b are known to be two data types, or one and an arrow.
func formsDiffer(a, b types.Type) bool {
	_, open := a.(*types.Var)
	if _, alsoOpen := b.(*types.Var); open || alsoOpen {
		return false
	}
	x, _ := a.(*types.Data)
	y, _ := b.(*types.Data)
	return (x == nil) != (y == nil) || x != nil && x.Decl != y.Decl
}
