package escape

import (
	"pawns/ir/core"
	"pawns/passes/analysis"
	"pawns/passes/compose"
)

// callee is what a call may run: a function, the code of any closure that takes
// some number of words, or, as the zero value, code outside the program.
type callee struct {
	f     *core.Func
	words int
}

// callGraph knows which calls may lead back to the function that makes them.
type callGraph struct {
	codes []*core.Func // of closures
	cycle map[callee]int
}

func findCalls(p *core.Program) *callGraph {
	g, isCode := &callGraph{}, map[*core.Func]bool{}
	var nodes []callee
	var outside callee
	edges := map[callee][]callee{}
	add := func(from, to callee) { edges[from] = append(edges[from], to) }
	for _, f := range compose.Bodies(p) {
		caller := callee{f: f}
		if nodes = append(nodes, caller); f.Entry {
			add(outside, caller)
		}
		compose.Ops(f, func(_ *core.Let, op core.Op) {
			if to, calls := calleeOf(op); calls {
				add(caller, to)
				if to.words > 0 && edges[to] == nil {
					add(to, outside) // C can make closures.
				}
			} else if closure, ok := op.(*core.Closure); ok && !isCode[closure.Code] {
				isCode[closure.Code], g.codes = true, append(g.codes, closure.Code)
			}
		})
	}
	for _, code := range g.codes {
		add(callee{words: len(code.Params)}, callee{f: code})
	}
	g.cycle = analysis.Cycles(nodes, edges)
	return g
}

func calleeOf(op core.Op) (to callee, calls bool) {
	switch op := op.(type) {
	case *core.Call:
		if op.Func.Body == nil {
			return callee{}, true
		}
		return callee{f: op.Func}, true
	case *core.Enter:
		return callee{words: len(op.Args)}, true
	}
	return callee{}, false
}

// recursion reports whether any call in f may lead back to f, and whether a tail call may.
func (g *callGraph) recursion(f *core.Func) (recurs, byTailCall bool) {
	core.EachBlock(f.Body, func(b *core.Block) {
		tail, hasTail := b.Tail()
		for _, stmt := range b.Stmts {
			if let, ok := stmt.(*core.Let); ok {
				if to, calls := calleeOf(let.Op); calls && g.cycle[to] == g.cycle[callee{f: f}] {
					recurs, byTailCall = true, byTailCall || hasTail && let == tail
				}
			}
		}
	})
	return recurs, byTailCall
}
