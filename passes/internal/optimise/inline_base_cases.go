package optimise

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/internal/compose"
)

// smallBlock is the most statements before the first case, and in a base case.
const smallBlock = 5

// InlineBaseCases makes a recursive call only if it has real work to do. In a walk
// over a tree, half of the calls are for leaves.
//
//	size t = case t of Leaf -> 0; _ -> ... n = size left ...
//	                               =>  ... n = (case left of Leaf -> 0; _ -> size left) ...
func InlineBaseCases(p *core.Program) {
	cycles, fronts := compose.Cycles(p), map[*core.Func]*core.Func{}
	for _, f := range compose.Bodies(p) {
		fronts[f] = front(f)
	}
	for _, f := range compose.Bodies(p) {
		size := compose.Size(f)
		core.EachBlock(f.Body, func(b *core.Block) {
			for i, stmt := range b.Stmts {
				let, ok := stmt.(*core.Let)
				if !ok || isNearlyLast(b, i) || size > largestCaller {
					continue
				}
				if call, ok := let.Op.(*core.Call); ok && fronts[call.Func] != nil && cycles[call.Func] == cycles[f] {
					b.Stmts[i], size = expand(f, let, fronts[call.Func], call.Args), size+compose.Size(fronts[call.Func])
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

// front returns a function that has the base cases of f and calls f for the rest, or nil.
func front(f *core.Func) *core.Func {
	choice, ok := f.Body.Exit.(*core.Case)
	if !ok || !isCheapBlock(f.Body) {
		return nil
	}
	isBase := func(b *core.Block) bool {
		_, returns := b.Exit.(*core.Return)
		return returns && isCheapBlock(b)
	}
	bases := slices.DeleteFunc(slices.Clone(choice.Alts), func(alt *core.Alt) bool { return !isBase(alt.Body) })
	if len(bases) == 0 || len(bases) > smallBlock {
		return nil
	}
	front := &core.Func{Pos: f.Pos}
	head := &core.Block{Stmts: f.Body.Stmts, Exit: &core.Case{Origin: choice.Origin, Scrutinee: choice.Scrutinee, Alts: bases}}
	compose.NewCopier(front).Func(&core.Func{Params: f.Params, Body: head})
	rest := compose.Writer{Func: front, Block: &core.Block{}, Pos: f.Pos}
	rest.Return(rest.Let(compose.ResultType(f), compose.Call(f, front.Params)))
	front.Body.Exit.(*core.Case).Default = rest.Block
	return front
}

// isCheapBlock reports whether the statements of b are few, and could run twice.
func isCheapBlock(b *core.Block) bool {
	return len(b.Stmts) <= smallBlock && !slices.ContainsFunc(b.Stmts, func(stmt core.Stmt) bool {
		assign, ok := stmt.(*core.Assign)
		return compose.Effect(stmt) == core.Acts && !(ok && assign.Kind != core.Update)
	})
}
