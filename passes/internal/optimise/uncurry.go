package optimise

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/compose"
	"pawns/passes/internal/growth"
)

// mostUncurried is the most parameters that uncurrying gives a function.
const mostUncurried = 8

// Uncurry passes a function the arguments that its result would be applied to at once,
// so that it need not build that closure:
//
//	f x = if x then \y -> a else \y -> b       f$1 x y = if x then a else b
//	g = f p; r = g q                       =>  r = f$1 p q
func Uncurry(p *core.Program) {
	type extension struct {
		f     *core.Func
		extra int
	}
	made, versions := map[extension]*core.Func{}, compose.NewVersions(p)
	pending, budget := compose.ListBodies(p), growth.NewBudget(reachable(p), growth.Usual)
	for f := range compose.Drain(&pending) {
		compose.Tidy(f)
		joined := map[core.Stmt]core.Op{} // nil for a call that goes; f stays whole meanwhile, since it may be copied
		for _, site := range appliedCalls(f) {
			call, extra := site.call.Op.(*core.Call), site.apply.Op.(*core.Apply).Args
			key := extension{call.Func, len(extra)}
			if made[key] == nil {
				//rule:false uncurry curried-ring
				if !budget.AffordVersion(call.Func) {
					continue
				}
				made[key] = versions.Add(call.Func)
				extend(made[key], call.Func, len(extra))
				pending = append(pending, made[key])
			}
			joined[site.call], joined[site.apply] = nil, compose.Call(made[key], slices.Concat(call.Args, extra))
		}
		compose.Rewrite(f, func(w compose.Writer, stmt core.Stmt) {
			if op, changes := joined[stmt]; !changes {
				w.Add(stmt)
			} else if op != nil {
				w.Bind(stmt.(*core.Let).Var, op)
			}
		})
	}
}

// appliedCall is a call whose result is only applied, with no effect in between.
type appliedCall struct{ call, apply *core.Let }

func appliedCalls(f *core.Func) (sites []appliedCall) {
	reads := compose.Reads(f.Body)
	core.EachBlock(f.Body, func(b *core.Block) {
		var last *core.Let
		for _, stmt := range b.Stmts {
			if compose.Effect(stmt) == core.Pure {
				continue
			}
			let, _ := stmt.(*core.Let)
			if last != nil && let != nil && reads[last.Var] == 1 && canJoin(last, let) {
				sites = append(sites, appliedCall{last, let})
			}
			last = let
		}
	})
	return sites
}

func canJoin(first, second *core.Let) bool {
	call, isCall := first.Op.(*core.Call)
	apply, isApply := second.Op.(*core.Apply)
	return isCall && isApply && apply.Fn == first.Var && call.Func.Body != nil && len(call.Args)+len(apply.Args) <= mostUncurried
}

// extend makes version a copy of f that applies its result to so many more parameters.
func extend(version, f *core.Func, extra int) {
	compose.NewCopier(version).Func(f)
	result := compose.ResultType(version)
	for range extra {
		param := core.Word()
		if arrow, ok := result.(*types.Arrow); ok {
			param, result = arrow.Param, arrow.Result
		} else {
			result = core.Word()
		}
		version.Params = append(version.Params, version.NewVar("", param, f.Pos))
	}
	compose.Retype(version, result)
	core.EachBlock(version.Body, func(b *core.Block) {
		if exit, ok := b.Exit.(*core.Return); ok {
			w := compose.Writer{Func: version, Block: b, Pos: exit.Pos}
			w.Return(w.Let(result, &core.Apply{Fn: exit.Value, Args: slices.Clone(version.Params[len(f.Params):])}))
		}
	})
	callDirectly(version)
}
