package emit

import (
	"pawns/ir/llvm"
	"pawns/ir/low"
	"pawns/passes/analysis"
)

// tailCalls says which tail calls LLVM must be made to keep: those on a cycle of
// tail calls, since any other chain of them is of bounded length. LLVM's musttail
// needs caller and callee to have one signature, so such functions get unused
// parameters up to a common width. These are registers that nobody sets.
type tailCalls struct {
	// cycle numbers the strongly connected component of each function. The zero Symbol
	// stands for unknown code, and leads to every function whose address is taken.
	cycle   map[low.Symbol]int
	padded  map[low.Symbol]bool
	widest  int
	forcing map[low.Symbol]bool // the functions that have a musttail call
}

func findTailCalls(p *low.Program) *tailCalls {
	var unknown low.Symbol
	nodes, edges := []low.Symbol{unknown}, map[low.Symbol][]low.Symbol{unknown: p.AddressesTaken()}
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
	t := &tailCalls{cycle: analysis.Cycles(nodes, edges), padded: map[low.Symbol]bool{}, forcing: map[low.Symbol]bool{}}
	for caller, callees := range edges {
		for _, callee := range callees {
			t.forcing[caller] = t.forcing[caller] || t.guaranteed(caller, callee)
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

func (d *definition) tailCall(operands []low.Value) {
	kind := llvm.Tail
	if d.tails.guaranteed(d.self, target(operands)) {
		kind = llvm.MustTail
	}
	d.at.Return(d.call("", kind, operands))
}
