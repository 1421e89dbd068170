package closure

import (
	"pawns/ir/core"
	"pawns/passes/internal/compose"
)

// ExposeTailCalls returns a value where it is computed, not after copies and
// jumps that only pass it on. Later passes then know a tail call by core.Block.Tail.
//
//	join L(r) { x = f a; jump L(x) }; s = r; return s  =>  x = f a; return x
func ExposeTailCalls(p *core.Program) {
	for _, f := range compose.Bodies(p) {
		expose(f.Body, map[*core.Label]int{})
	}
}

// expose is given, for each label that only returns, the parameter that it returns.
func expose(b *core.Block, returned map[*core.Label]int) {
	for shorten(b, returned) {
	}
	inner := func(inner *core.Block) { expose(inner, returned) }
	for _, stmt := range b.Stmts {
		stmt.Blocks(inner)
	}
	b.Exit.Blocks(inner)
}

// shorten removes one step from the end of b, and reports whether it could.
func shorten(b *core.Block, returned map[*core.Label]int) bool {
	if jump, ok := b.Exit.(*core.Jump); ok {
		if i, ok := returned[jump.Label]; ok {
			b.Exit = &core.Return{Origin: jump.Origin, Value: jump.Args[i]}
		}
	}
	exit, ok := b.Exit.(*core.Return)
	if !ok || len(b.Stmts) == 0 {
		return false
	}
	rest := b.Stmts[:len(b.Stmts)-1]
	switch last := b.Stmts[len(rest)].(type) {
	case *core.Let:
		if original := copied(last.Op); original != nil && last.Var == exit.Value {
			b.Stmts, exit.Value = rest, original
			return true
		}
	case *core.Join:
		for i, param := range last.Label.Params {
			if param == exit.Value {
				returned[last.Label] = i
				b.Stmts, b.Exit = append(rest, last.Body.Stmts...), last.Body.Exit
				return true
			}
		}
	}
	return false
}

func copied(op core.Op) *core.Var {
	switch op := op.(type) {
	case *core.Copy:
		return op.X
	case *core.Cast:
		return op.X
	}
	return nil
}
