package compose

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
)

// Use has the slots of an op that names a function: a Call or a Partial.
type Use struct {
	Func **core.Func
	Type *types.Type
	Args *[]*core.Var
}

// UseIn returns the slots of op, which are nil if it names no function.
func UseIn(op core.Op) Use {
	switch op := op.(type) {
	case *core.Call:
		return Use{&op.Func, &op.Type, &op.Args}
	case *core.Partial:
		return Use{&op.Func, &op.Type, &op.Args}
	}
	return Use{}
}

// Redirect makes the op use another function, at that function's own type.
func (u Use) Redirect(f *core.Func, args []*core.Var) { *u.Func, *u.Type, *u.Args = f, f.Type, args }

// Uses calls visit on each Call and Partial of f.
func Uses(f *core.Func, visit func(*core.Let, Use)) {
	Ops(f, func(let *core.Let, op core.Op) {
		if use := UseIn(op); use.Func != nil {
			visit(let, use)
		}
	})
}

// Call returns the op that calls f at its own type.
func Call(f *core.Func, args []*core.Var) *core.Call {
	return &core.Call{Func: f, Type: f.Type, Args: args}
}

// Size counts the nodes of some functions.
func Size(funcs ...*core.Func) (size int) {
	for _, f := range core.Each(funcs) {
		core.Walk(f.Body, func(core.Node) { size++ })
	}
	return size
}

// Definitions returns the op that gives each variable of f its value, if one does.
func Definitions(f *core.Func) map[*core.Var]core.Op {
	ops := map[*core.Var]core.Op{}
	Ops(f, func(let *core.Let, op core.Op) { ops[let.Var] = op })
	return ops
}

// Reads counts how often each variable is an operand in b.
func Reads(b *core.Block) map[*core.Var]int {
	reads := map[*core.Var]int{}
	core.Walk(b, func(n core.Node) { n.Operands(func(v **core.Var) { reads[*v]++ }) })
	return reads
}

// JumpsIn returns, for each label of f, the blocks that end in a jump to it.
func JumpsIn(f *core.Func) map[*core.Label][]*core.Block {
	jumps := map[*core.Label][]*core.Block{}
	core.EachBlock(f.Body, func(b *core.Block) {
		if jump, ok := b.Exit.(*core.Jump); ok {
			jumps[jump.Label] = append(jumps[jump.Label], b)
		}
	})
	return jumps
}

// Cycles numbers the functions that have a body. Two have the same number if each
// may call the other by name.
func Cycles(p *core.Program) map[*core.Func]int {
	// Tarjan's algorithm: a cycle takes the number of its first function to be reached.
	cycle, reached := map[*core.Func]int{}, map[*core.Func]int{}
	var open []*core.Func
	var visit func(f *core.Func) int
	visit = func(f *core.Func) int {
		reached[f] = len(reached) + 1
		earliest, first := reached[f], len(open)
		open = append(open, f)
		Ops(f, func(_ *core.Let, call *core.Call) {
			if g := call.Func; g.Body != nil && reached[g] == 0 {
				earliest = min(earliest, visit(g))
			} else if g.Body != nil && cycle[g] == 0 {
				earliest = min(earliest, reached[g])
			}
		})
		if earliest == reached[f] {
			for _, member := range open[first:] {
				cycle[member] = earliest
			}
			open = open[:first]
		}
		return earliest
	}
	for _, f := range Bodies(p) {
		if reached[f] == 0 {
			visit(f)
		}
	}
	return cycle
}

// Effect returns what running a statement may do. A field counts as a cell that may be updated.
func Effect(stmt core.Stmt) core.Effect {
	let, ok := stmt.(*core.Let)
	if !ok {
		return core.Acts
	}
	switch op := let.Op.(type) {
	case *core.Call, *core.Apply, *core.Enter, *core.Reuse, *core.Forget, *core.Release:
		return core.Acts
	case *core.Field, *core.Deref:
		return core.Reads
	case *core.Prim:
		effect, _ := op.Operator.Effect()
		return effect
	}
	return core.Pure
}

// Updatable knows which cells of a whole program may change once they are built.
type Updatable struct {
	all  bool // hand-written C can update any
	refs map[*types.Constructor][]*core.FieldRef
}

// FindUpdatable looks for the fields that something points at.
func FindUpdatable(p *core.Program) Updatable {
	u := Updatable{refs: map[*types.Constructor][]*core.FieldRef{}}
	u.all = slices.ContainsFunc(p.Funcs, func(f *core.Func) bool { return f.Foreign != nil || f.Entry })
	for _, f := range Bodies(p) {
		Ops(f, func(_ *core.Let, ref *core.FieldRef) {
			if !slices.ContainsFunc(u.refs[ref.Con], func(other *core.FieldRef) bool {
				return other.Index == ref.Index && types.Equal(other.X.Type, ref.X.Type)
			}) {
				// A copy, since passes rename the operands of the program's own.
				u.refs[ref.Con] = append(u.refs[ref.Con], shallow(ref))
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

// MayBePointer reports whether a value of type t may be an address in the heap.
// A String is atomic only to the analysis.
func MayBePointer(t types.Type) bool { return !types.IsAtomic(t) || types.Is(t, types.String) }

// IsPointer is MayBePointer for a type that is known. A cell with such a field is
// scanned by the collector, wherever it was built.
func IsPointer(t types.Type) bool {
	_, unknown := t.(*types.Var)
	return !unknown && MayBePointer(t)
}

// MayBeOneCell reports whether a cell that con built may be seen at both types. They need
// not be equal: a cast shows (1, Nil) as an (Int, [Int]) and as an (Int, [Bool]). But no
// cast changes the outermost form of a value that exists, so each field keeps its own.
func MayBeOneCell(con *types.Constructor, a, b types.Type) bool {
	if !types.Is(a, con.Owner) || !types.Is(b, con.Owner) {
		return true
	}
	for i := range con.Fields {
		if formsDiffer(a.(*types.Data).Field(con, i), b.(*types.Data).Field(con, i)) {
			return false
		}
	}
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
