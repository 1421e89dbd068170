package closure

import (
	"pawns/ir/core"
	"pawns/passes/compose"
)

// ExposeTailCalls returns a value where it is computed, not after copies and
// jumps that only pass it on. Later passes then know a tail call by core.Block.Tail.
//
//	join L(r) { x = f a; jump L(x) }; s = r; return s  =>  x = f a; return x
func ExposeTailCalls(p *core.Program) {
	for _, f := range compose.Bodies(p) {
		compose.Tidy(f)
	}
}
