package analysis

import (
	"pawns/ir/core"
	"pawns/passes/compose"
)

// Calls is the graph of the calls by name among the functions that have a body.
type Calls struct {
	// Callees and Callers have an entry for each call, in the order of the text.
	Callees, Callers map[*core.Func][]*core.Func
	// Cycle numbers the functions from 1, callees first. Two have the same number if each may call the other.
	Cycle map[*core.Func]int
}

// CallGraph is the key of [CallsOf].
var CallGraph = Key[*Calls]{Name: "call-graph", Compute: func(m *Manager) (*Calls, error) { return CallsOf(m.Program()), nil }}

// CallsOf builds the call graph of p.
func CallsOf(p *core.Program) *Calls {
	g := &Calls{Callees: map[*core.Func][]*core.Func{}, Callers: map[*core.Func][]*core.Func{}}
	funcs := compose.ListBodies(p)
	for _, f := range funcs {
		compose.Ops(f, func(_ *core.Let, call *core.Call) {
			if callee := call.Func; callee.Body != nil {
				g.Callees[f], g.Callers[callee] = append(g.Callees[f], callee), append(g.Callers[callee], f)
			}
		})
	}
	g.Cycle = Cycles(funcs, g.Callees)
	return g
}
