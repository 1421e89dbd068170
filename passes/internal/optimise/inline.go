package optimise

import (
	"pawns/ir/core"
	"pawns/ir/fault"
	"pawns/passes/internal/compose"
)

// Sizes are in nodes.
const (
	smallFunction = 24      // is inlined however often it is called
	inlineGrowth  = 300     // the most that the copies of a larger one may add
	inlineBudget  = 100_000 // what the copies of larger ones may add to a program, besides its own size
	largestCaller = 1200    // gains no more, which keeps the C compiler's time linear
)

// Inline puts the body of a function in place of a call:
//
//	r = f a; e  =>  join L(r) { f's body, with a for its parameter and jump L for return }; e
//
// Callees go first, so each is judged at its final size. A cycle of calls keeps the
// function by which it was entered.
func Inline(p *core.Program) {
	in := &inliner{uses: map[*core.Func]int{}, started: map[*core.Func]bool{}, sizes: map[*core.Func]int{}}
	funcs := reachable(p)
	in.budget = inlineBudget + compose.Size(compose.ListBodies(p)...)
	for _, f := range core.Each(funcs) {
		if f.Body != nil {
			compose.Uses(f, func(_ *core.Let, use compose.Use) { in.uses[*use.Func]++ })
		}
	}
	for _, f := range core.Each(funcs) {
		in.function(f)
	}
}

type inliner struct {
	uses    map[*core.Func]int
	started map[*core.Func]bool
	sizes   map[*core.Func]int // of those that are finished and do not call themselves
	budget  int
}

func (in *inliner) function(f *core.Func) {
	if in.started[f] || f.Body == nil {
		return
	}
	in.started[f] = true
	defer fault.In(f.Name)
	compose.Uses(f, func(_ *core.Let, use compose.Use) { in.function(*use.Func) })
	size := compose.Size(f)
	compose.Rewrite(f, func(w compose.Writer, stmt core.Stmt) {
		if let, ok := stmt.(*core.Let); ok {
			if call, ok := let.Op.(*core.Call); ok && in.isWorthIt(call.Func, size) {
				size += in.sizes[call.Func]
				in.budget -= max(in.sizes[call.Func]-smallFunction, 0)
				stmt = expand(f, let, call.Func, call.Args)
			}
		}
		w.Add(stmt)
	})
	compose.Tidy(f)
	recursive := false
	compose.Ops(f, func(_ *core.Let, call *core.Call) { recursive = recursive || call.Func == f })
	if !recursive {
		in.sizes[f] = compose.Size(f)
	}
}

func (in *inliner) isWorthIt(callee *core.Func, callerSize int) bool {
	size, finished := in.sizes[callee]
	if !finished || callerSize+size > largestCaller {
		return false
	}
	// A constant is computed once, so its code is better out of the way.
	return size <= smallFunction || in.budget > 0 && len(callee.Params) > 0 && (in.uses[callee]-1)*size <= inlineGrowth
}

// expand returns what stands for `let = callee args` in caller.
func expand(caller *core.Func, let *core.Let, callee *core.Func, args []*core.Var) *core.Join {
	copier := compose.NewCopier(caller)
	for i, param := range callee.Params {
		copier.Vars[param] = args[i]
	}
	join := &core.Join{Origin: let.Origin, Label: &core.Label{Params: []*core.Var{let.Var}}, Body: copier.Block(callee.Body)}
	core.EachBlock(join.Body, func(b *core.Block) {
		if exit, ok := b.Exit.(*core.Return); ok {
			b.Exit = &core.Jump{Origin: exit.Origin, Label: join.Label, Args: []*core.Var{exit.Value}}
		}
	})
	return join
}
