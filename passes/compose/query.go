package compose

import (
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
