// Package optimise holds the passes that turn checked Core into Core that says
// only what to compute, and that then improve it.
package optimise

import (
	"pawns/ir/core"
	"pawns/passes/compose"
)

// EraseAnnotations drops what only the checks needed, so that no later pass has
// to keep it true:
//
//	(x = !f !a) !b  =>  x = f a
func EraseAnnotations(p *core.Program) {
	for _, f := range compose.Bodies(p) {
		core.Walk(f.Body, func(n core.Node) { n.At().Statement = nil })
		compose.Ops(f, func(_ *core.Let, call *core.Call) { call.Bang = false })
		compose.Ops(f, func(_ *core.Let, apply *core.Apply) { apply.Bang = false })
	}
}
