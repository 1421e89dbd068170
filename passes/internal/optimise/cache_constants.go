package optimise

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/compose"
)

// CacheConstants evaluates each constant at most once, when it is first used:
//
//	c = e  =>  c$compute = e
//	           c = if *c$known then *c$value
//	               else v = c$compute; *c$value := v; *c$known := True; v
func CacheConstants(p *core.Program) {
	for _, f := range core.Each(p.Funcs) {
		if len(f.Params) == 0 && !f.Entry && !isCheap(f, new(cheapConstant)) {
			compute := *f
			compute.Name += "$compute"
			p.Funcs = append(p.Funcs, &compute)
			*f = core.Func{Name: f.Name, Source: f.Source, Pos: f.Pos, Type: f.Type}
			writeCache(p, f, &compute)
		}
	}
}

func writeCache(p *core.Program, f, compute *core.Func) {
	boolean, no, yes := types.Bool.Of(), types.Bool.Constructors[0], types.Bool.Constructors[1]
	w := compose.Body(f)
	known := w.Cell(compose.StaticCell(p, f.Name+"$known", boolean))
	value := w.Cell(compose.StaticCell(p, f.Name+"$value", f.Type))

	first := w.Nested()
	computed := first.Let(f.Type, &core.Call{Func: compute, Type: f.Type})
	first.Assign(value, computed)
	first.Assign(known, first.Let(boolean, &core.Construct{Con: yes}))
	first.Return(computed)

	later := w.Nested()
	later.Return(later.Let(f.Type, &core.Deref{Ref: value}))

	w.Block.Exit = &core.Case{
		Origin:    w.Origin(),
		Scrutinee: w.Let(boolean, &core.Deref{Ref: known}),
		Alts:      []*core.Alt{{Con: no, Body: first.Block}, {Con: yes, Body: later.Block}},
	}
}

// cheapConstant is the most operations that are done again rather than looked up.
const cheapConstant = 24

// isCheap reports whether f is a little arithmetic or a closure, with no cell that could
// be told from a copy. Inlining then shows its value where it is used.
func isCheap(f *core.Func, budget *int) bool {
	if f.Body == nil || len(f.Params) > 0 {
		return false
	}
	_, returns := f.Body.Exit.(*core.Return)
	return returns && !slices.ContainsFunc(f.Body.Stmts, func(stmt core.Stmt) bool {
		let, ok := stmt.(*core.Let)
		if *budget--; !ok || *budget < 0 {
			return true
		}
		switch op := let.Op.(type) {
		case *core.Int, *core.String, *core.Copy, *core.Partial:
			return false
		case *core.Construct:
			return len(op.Args) > 0
		case *core.Prim:
			return !types.Is(let.Var.Type, types.Int) || compose.Effect(let) == core.Acts
		case *core.Call:
			return !isCheap(op.Func, budget)
		}
		return true
	})
}
