package optimise

import (
	"slices"

	"pawns/ir/core"
	"pawns/passes/compose"
)

// smallBlock is the most statements before the first case, and in a base case.
const smallBlock = 5

// InlineBaseCases makes a recursive call only if it has real work to do. In a walk
// over a tree, half of the calls are for leaves.
//
//	size t = case t of Leaf -> 0; _ -> ... n = size left ...
//	                               =>  ... n = (case left of Leaf -> 0; _ -> size left) ...
func InlineBaseCases(p *core.Program) { inlineInCycles(p, front) }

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
