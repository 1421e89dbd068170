package lower

import "pawns/ir/low"

// CountAllocations makes a program that is profiled count its cells. Those with no call between
// them share one addition, on which nothing waits. Where the runtime allocates, it is told whose turn it is:
//
//	x = new 0, a, b                    x = new 0, a, b; counters[1] += 1
//	y = new 0, c, x              =>    y = new 0, c, x
//	s = call pw_show_int, n            counters[0] = 2; s = call pw_show_int, n; counters[0] = 0
func CountAllocations(p *low.Program) {
	counters, safepoints, free := runtimeSymbol(low.CountersName), low.FindSafepoints(p), 1
	for _, f := range low.Each(p.Funcs) {
		var counted *low.Block // has made the addition for the latest word, and no call since
		rewrite(f, func(w *writer, instr *low.Instr) {
			if allocates(instr) && !isSmall(instr) || callsRuntime(instr) && safepoints.Has(instr) {
				p.Counters = append(p.Counters, low.Counter{Index: free, Pos: instr.Pos, Sized: true})
				w.do(low.Store, counters, low.Int(0), low.Int(free))
				w.keep(instr)
				w.do(low.Store, counters, low.Int(0), low.Int(0))
				free, counted = free+2, nil
				return
			}
			w.keep(instr)
			if instr.Op == low.Call {
				counted = nil // It may not come back.
			} else if allocates(instr) {
				if counted != w.block {
					offset := low.Int(free * low.WordSize)
					w.do(low.Store, counters, offset, w.plus(w.let(low.Load, counters, offset), 1))
					free, counted = free+1, w.block
				}
				p.Counters = append(p.Counters, low.Counter{Index: free - 1, Pos: instr.Pos, Words: int(cellWords(instr))})
			}
		})
	}
}

func callsRuntime(instr *low.Instr) bool {
	if instr.Op != low.Call {
		return false
	}
	code, _ := instr.Args[0].(low.Symbol)
	return code.Space == low.RuntimeSpace
}
