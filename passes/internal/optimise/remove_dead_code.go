package optimise

import (
	"slices"

	"pawns/ir/core"
	"pawns/passes/compose"
)

// RemoveDeadCode drops what nothing reads, unless it may act or fail:
//
//	x = Just a; join L(y) { jump L(x) }; return a  =>  return a
func RemoveDeadCode(p *core.Program) {
	for _, f := range compose.Bodies(p) {
		sweep(f.Body, map[*core.Var]bool{})
		compose.Tidy(f)
	}
}

// sweep goes backwards, so it has seen every use of a variable when it meets the binding.
func sweep(b *core.Block, read map[*core.Var]bool) {
	use := func(v **core.Var) { read[*v] = true }
	if jump, ok := b.Exit.(*core.Jump); ok {
		jump.Args = onlyRead(jump.Args, jump.Label.Params, read)
	}
	b.Exit.Blocks(func(branch *core.Block) { sweep(branch, read) })
	b.Exit.Operands(use)
	var kept []core.Stmt
	for _, stmt := range slices.Backward(b.Stmts) {
		switch stmt := stmt.(type) {
		case *core.Let:
			if !read[stmt.Var] && compose.Effect(stmt) <= core.Reads {
				continue
			}
		case *core.Join:
			sweep(stmt.Body, read)
			stmt.Label.Params = onlyRead(stmt.Label.Params, stmt.Label.Params, read)
		}
		stmt.Operands(use)
		kept = append(kept, stmt)
	}
	slices.Reverse(kept)
	b.Stmts = kept
}

// onlyRead returns those of args whose parameters are read.
func onlyRead(args, params []*core.Var, read map[*core.Var]bool) (kept []*core.Var) {
	for i, param := range params {
		if read[param] {
			kept = append(kept, args[i])
		}
	}
	return kept
}
