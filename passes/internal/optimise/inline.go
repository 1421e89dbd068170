package optimise

import (
	"pawns/ir/core"
	"pawns/ir/fault"
	"pawns/passes/analysis"
	"pawns/passes/compose"
	"pawns/passes/internal/growth"
)

// Sizes are in nodes.
const (
	tinyFunction  = 6       // costs about as much as a call of it
	smallFunction = 24      // is inlined however often it is called
	inlineGrowth  = 300     // the most that the copies of a larger one may add
	inlineWork    = 100_000 // how much of larger ones is copied, besides the program's size, even if the original then goes
	largestCaller = 1200    // gains no more, which keeps the C compiler's time linear
)

// smallGrowth is what the copies of small functions may add, in per cent of the program.
const smallGrowth = 100

// Inline puts the body of a function in place of a call:
//
//	r = f a; e  =>  join L(r) { f's body, with a for its parameter and jump L for return }; e
//
// Callees go first, so each is judged at its final size. A cycle of calls keeps the
// function by which it was entered, and a long one all that are used twice.
func Inline(p *core.Program) (calls int) {
	funcs := reachable(p)
	in := &inliner{
		uses: map[*core.Func]int{}, started: map[*core.Func]bool{}, sizes: map[*core.Func]int{}, cycles: analysis.CallsOf(p).Cycle,
		small: growth.NewBudget(funcs, smallGrowth), large: growth.NewBudget(funcs, growth.Usual), work: inlineWork + compose.Size(compose.ListBodies(p)...),
	}
	in.inLongCycle = growth.InLongCycles(in.cycles)
	for _, f := range core.Each(funcs) {
		if f.Body != nil {
			compose.Uses(f, func(_ *core.Let, use compose.Use) { in.uses[*use.Func]++ })
		}
	}
	for _, f := range core.Each(funcs) {
		in.function(f)
	}
	return in.calls
}

type inliner struct {
	uses    map[*core.Func]int
	started map[*core.Func]bool
	sizes   map[*core.Func]int // of those that are finished and do not call themselves

	cycles       map[*core.Func]int
	inLongCycle  map[*core.Func]bool
	small, large *growth.Budget
	work         int
	calls        int // inlined so far
}

func (in *inliner) function(f *core.Func) {
	if in.started[f] || f.Body == nil {
		return
	}
	in.started[f] = true
	defer fault.In(f.Name)
	compose.Uses(f, func(_ *core.Let, use compose.Use) { in.function(*use.Func) })
	size, fields := compose.Size(f), map[*core.Var]bool{}
	compose.Ops(f, func(let *core.Let, _ *core.Construct) { let.Operands(func(v **core.Var) { fields[*v] = true }) })
	compose.Rewrite(f, func(w compose.Writer, stmt core.Stmt) {
		if let, ok := stmt.(*core.Let); ok {
			if call, ok := let.Op.(*core.Call); ok && in.isWorthIt(call.Func, size) && !in.unrollsLongCycle(f, call.Func, fields[let.Var]) && in.afford(call.Func) {
				size, in.calls = size+in.sizes[call.Func], in.calls+1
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
	return size <= smallFunction || in.work > 0 && len(callee.Params) > 0 && (in.uses[callee]-1)*size <= inlineGrowth
}

// unrollsLongCycle reports whether a call is better left as it is, because the callee leads back
// to the caller and would stay as well, or because trmc can use the call if its result is a field.
func (in *inliner) unrollsLongCycle(caller, callee *core.Func, givesField bool) bool {
	return in.inLongCycle[callee] && in.cycles[callee] == in.cycles[caller] && in.sizes[callee] > tinyFunction &&
		(in.uses[callee] > 1 || givesField)
}

// afford pays for a copy of callee, if it can. One copy is free, since the original then goes.
func (in *inliner) afford(callee *core.Func) bool {
	size, budget := in.sizes[callee], in.large
	if size <= smallFunction {
		budget = in.small
	}
	//rule:false inline helper-calls
	if growth := size - size/max(in.uses[callee], 1) - tinyFunction; growth > 0 && !budget.Afford(growth) {
		return false
	}
	in.work -= max(size-smallFunction, 0)
	return true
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
