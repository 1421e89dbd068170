package optimise

import (
	"slices"

	"pawns/ir/core"
	"pawns/passes/compose"
)

// UnboxJoins passes a join point the fields of a value that it takes apart at once.
// Simplify then finds them where the value is built, and the cell is not needed.
//
//	join L(p) { ... jump L(q) }; a = p.1  =>  join L(p, a) { ... b = q.1; jump L(q, b) }
func UnboxJoins(p *core.Program) {
	for _, f := range compose.Bodies(p) {
		compose.Tidy(f)
		ops, jumps := compose.Definitions(f), compose.JumpsIn(f)
		core.EachBlock(f.Body, func(b *core.Block) {
			var label *core.Label // of a join since which nothing has had an effect
			b.Stmts = slices.DeleteFunc(b.Stmts, func(stmt core.Stmt) bool {
				if join, ok := stmt.(*core.Join); ok {
					label = join.Label
				} else if compose.Effect(stmt) > core.Reads {
					label = nil
				} else if label != nil {
					return passField(f, stmt.(*core.Let), label, jumps[label], ops)
				}
				return false
			})
		})
	}
}

// passField makes let a parameter of label, if it reads a field of one that some jump has just built.
func passField(f *core.Func, let *core.Let, label *core.Label, jumps []*core.Block, ops map[*core.Var]core.Op) bool {
	field, ok := let.Op.(*core.Field)
	if !ok {
		return false
	}
	at := slices.Index(label.Params, field.X)
	if at < 0 || !slices.ContainsFunc(jumps, func(b *core.Block) bool {
		_, built := ops[b.Exit.(*core.Jump).Args[at]].(*core.Construct)
		return built
	}) {
		return false
	}
	for _, b := range jumps {
		jump, w := b.Exit.(*core.Jump), compose.Writer{Func: f, Block: b, Pos: let.Pos}
		jump.Args = append(slices.Clip(jump.Args), w.Let(let.Var.Type, &core.Field{X: jump.Args[at], Con: field.Con, Index: field.Index}))
	}
	label.Params = append(slices.Clip(label.Params), let.Var)
	return true
}
