package optimise

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/analysis"
	"pawns/passes/compose"
)

// Sizes are in nodes.
const (
	smallRecursion = 40   // the largest function that is unrolled
	unrollGrowth   = 2000 // the most that a program gains, since the C compiler pays for each node
)

// UnrollRecursion inlines one level of a small recursive function, which Inline never does:
//
//	size t = ... n = size left ...  =>  size t = ... n = (... size left.left ...) ...
func UnrollRecursion(p *core.Program) {
	inlineInCycles(p, func(f *core.Func) *core.Func {
		if compose.Size(f) > smallRecursion {
			return nil
		}
		before := &core.Func{}
		compose.NewCopier(before).Func(f)
		return before
	})
}

// inlineInCycles replaces the calls from one recursive function to another, or to itself,
// by the body of what standIn gives for the callee, unless that is nil.
func inlineInCycles(p *core.Program, standIn func(*core.Func) *core.Func) {
	cycles, standIns := analysis.CallsOf(p).Cycle, map[*core.Func]*core.Func{}
	recursive := slices.DeleteFunc(compose.ListBodies(p), func(f *core.Func) bool {
		recurs := false
		compose.Ops(f, func(_ *core.Let, call *core.Call) { recurs = recurs || cycles[call.Func] == cycles[f] })
		return !recurs || len(f.Params) == 0
	})
	for _, f := range core.Each(recursive) {
		standIns[f] = standIn(f)
	}
	added := 0
	for _, f := range core.Each(recursive) {
		limit := min(unrollGrowth, added+largestCaller-compose.Size(f))
		core.EachBlock(f.Body, func(b *core.Block) {
			for i, stmt := range b.Stmts {
				let, ok := stmt.(*core.Let)
				//rule:false unroll-recursion tree-ring
				spent := added > limit
				if !ok || spent {
					continue
				}
				if call, ok := let.Op.(*core.Call); ok && standIns[call.Func] != nil && !isNearlyLast(b, i) {
					b.Stmts[i], added = expand(f, let, standIns[call.Func], call.Args), added+compose.Size(standIns[call.Func])
				}
			}
		})
	}
}

// isNearlyLast reports whether at most arithmetic comes between a statement and a return.
// Both back ends can make a loop of such a call, as long as they see it.
func isNearlyLast(b *core.Block, at int) bool {
	_, returns := b.Exit.(*core.Return)
	return returns && !slices.ContainsFunc(b.Stmts[at+1:], func(stmt core.Stmt) bool {
		return compose.Effect(stmt) != core.Pure || !types.Is(stmt.(*core.Let).Var.Type, types.Int)
	})
}
