package emit

import (
	"pawns/ir/low"
	"pawns/passes/analysis"
	"pawns/passes/internal/growth"
)

// mostInlined is how many instructions a function may gain by inlining, and still be inlined at several calls.
const mostInlined = 2000

// keptFromInlining finds the functions that the C compiler must not inline. gcc 12 splits a function
// after its first test and may then inline both parts, whatever their size. Along a chain or a ring of
// a hundred functions that would take it gigabytes.
func keptFromInlining(p *low.Program) map[low.Symbol]bool {
	var nodes []low.Symbol
	callees, calls, funcs := map[low.Symbol][]low.Symbol{}, map[low.Symbol]int{}, map[low.Symbol]*low.Func{}
	for _, f := range low.Each(p.Funcs) {
		caller := funcSymbol(f.Name)
		nodes, callees[caller], funcs[caller] = append(nodes, caller), otherCallees(f), f
		for _, callee := range callees[caller] {
			calls[callee]++
		}
	}
	kept, expansions := growth.InLongCycles(analysis.Cycles(nodes, callees)), map[low.Symbol]int{}
	// expansion is what a call of name becomes if all is inlined that may be.
	var expansion func(name low.Symbol) int
	expansion = func(name low.Symbol) int {
		f := funcs[name]
		if size, started := expansions[name]; started || f == nil || kept[name] {
			return size
		}
		own, inlined := 0, 0
		for _, b := range f.Blocks {
			own += len(b.Instrs) + 1
		}
		expansions[name] = own // for the calls that lead back here
		for _, callee := range callees[name] {
			inlined += expansion(callee)
		}
		//rule:false emit-c list-chain
		copiesTooMuch := inlined > mostInlined && calls[name] > 1
		if expansions[name] += inlined; f.NoInline || copiesTooMuch {
			kept[name], expansions[name] = true, 0
		}
		return expansions[name]
	}
	for _, name := range nodes {
		expansion(name)
	}
	return kept
}

// otherCallees has the target of each direct call in f, unless that is f.
func otherCallees(f *low.Func) (callees []low.Symbol) {
	add := func(code low.Value) {
		if callee, known := code.(low.Symbol); known && callee != funcSymbol(f.Name) {
			callees = append(callees, callee)
		}
	}
	for _, b := range f.Blocks {
		for _, instr := range b.Instrs {
			if instr.Op == low.Call {
				add(instr.Args[0])
			}
		}
		if b.Exit.Kind == low.TailCall {
			add(b.Exit.Args[0])
		}
	}
	return callees
}
