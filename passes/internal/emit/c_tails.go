package emit

import (
	"pawns/ir/low"
	"pawns/passes/analysis"
)

// opaqueCalls finds the calls that the C compiler must leave where they are. It would make a loop of
// one such as `3 * f(n - 1)`, perhaps after inlining, and multiply before every return of f. Or it would
// merge it with a like call in another branch. Either takes a call out of tail position, and a cycle of those fills the stack.
func opaqueCalls(p *low.Program) map[*low.Instr]bool {
	var unknown low.Symbol
	nodes, edges := []low.Symbol{unknown}, map[low.Symbol][]low.Symbol{unknown: p.AddressesTaken()}
	callers := map[*low.Instr]low.Symbol{}
	for _, f := range low.Each(p.Funcs) {
		caller := funcSymbol(f.Name)
		nodes = append(nodes, caller)
		for _, b := range f.Blocks {
			for _, instr := range b.Instrs {
				if instr.Op == low.Call {
					callers[instr], edges[caller] = caller, append(edges[caller], target(instr.Args))
				}
			}
			if b.Exit.Kind == low.TailCall {
				edges[caller] = append(edges[caller], target(b.Exit.Args))
			}
		}
	}
	recursion, hasTailCycle := analysis.Cycles(nodes, edges), map[int]bool{}
	for name, forcing := range findTailCalls(p).forcing {
		hasTailCycle[recursion[name]] = hasTailCycle[recursion[name]] || forcing
	}
	opaque := map[*low.Instr]bool{}
	for call, caller := range callers {
		isRecursive := recursion[target(call.Args)] == recursion[caller]
		//rule:false a C compiler may add code before any return
		opaque[call] = isRecursive && hasTailCycle[recursion[caller]]
	}
	return opaque
}

// target is the code that a call names, or the zero Symbol if it is a function value.
func target(operands []low.Value) low.Symbol {
	callee, _ := operands[0].(low.Symbol)
	return callee
}
