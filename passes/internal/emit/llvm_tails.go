package emit

import (
	"pawns/ir/low"
	"pawns/passes/internal/graph"
)

// tailCalls says which tail calls LLVM must be made to keep: those on a cycle of
// tail calls, since any other chain of them is of bounded length. LLVM's musttail
// needs caller and callee to have one signature, so such functions get unused
// parameters up to a common width. These are registers that nobody sets.
type tailCalls struct {
	// cycle names the strongly connected component of each function. The zero Symbol
	// stands for unknown code, and leads to every function whose address is taken.
	cycle  map[low.Symbol]low.Symbol
	padded map[low.Symbol]bool
	widest int
}

func findTailCalls(p *low.Program) *tailCalls {
	var unknown low.Symbol
	nodes, edges := []low.Symbol{unknown}, map[low.Symbol][]low.Symbol{unknown: addressesTaken(p)}
	params := map[low.Symbol]int{}
	for _, f := range low.Each(p.Funcs) {
		caller := funcSymbol(f.Name)
		nodes, params[caller] = append(nodes, caller), len(f.Blocks[0].Params)
		for _, b := range f.Blocks {
			if b.Exit.Kind != low.TailCall {
				continue
			}
			callee, known := b.Exit.Args[0].(low.Symbol)
			edges[caller] = append(edges[caller], callee)
			if !known {
				params[unknown] = max(params[unknown], len(b.Exit.Args)-1)
			}
		}
	}
	t := &tailCalls{cycle: graph.Components(nodes, edges), padded: map[low.Symbol]bool{}}
	for caller, callees := range edges {
		for _, callee := range callees {
			if caller == unknown || caller != callee && t.guaranteed(caller, callee) {
				t.padded[caller], t.padded[callee] = true, true
				t.widest = max(t.widest, params[caller], params[callee])
			}
		}
	}
	return t
}

// guaranteed reports whether a tail call is on a cycle.
func (t *tailCalls) guaranteed(caller, callee low.Symbol) bool {
	return t.cycle[caller] == t.cycle[callee]
}

// width is the least number of arguments to pass to code.
func (t *tailCalls) width(code low.Symbol) int {
	if t.padded[code] {
		return t.widest
	}
	return 0
}

// addressesTaken lists the functions that p uses other than by calling them.
func addressesTaken(p *low.Program) (taken []low.Symbol) {
	note := func(values []low.Value, isCall bool) {
		for i, value := range values {
			if symbol, ok := value.(low.Symbol); ok && symbol.Space == low.FuncSpace && (i > 0 || !isCall) {
				taken = append(taken, symbol)
			}
		}
	}
	for _, data := range p.Data {
		note(data.Words, false)
	}
	for _, f := range low.Each(p.Funcs) {
		for _, b := range f.Blocks {
			for _, instr := range b.Instrs {
				note(instr.Args, instr.Op == low.Call)
			}
			note(b.Exit.Args, b.Exit.Kind == low.TailCall || b.Exit.Kind == low.Stop)
		}
	}
	return taken
}
