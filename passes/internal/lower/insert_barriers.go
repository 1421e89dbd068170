package lower

import "pawns/ir/low"

// The collector's card table, as pawns_runtime.h defines it.
const (
	cardShift low.Int = 7
	cardCount low.Int = 1 << 23
)

// InsertBarriers tells the collector where an old cell may have come to point at
// a young one. It reads the roots every time, and a constant is never young.
//
//	update p, 0, x  =>  store p, 0, x; storebyte pw_cards + (p >> 7 & mask), 0, 1
func InsertBarriers(p *low.Program) {
	guardEach(p, func(instr *low.Instr) bool { return instr.Op == low.Update })
}

func guardEach(p *low.Program, needsBarrier func(*low.Instr) bool) {
	for _, f := range low.Each(p.Funcs) {
		rewrite(f, func(w *writer, instr *low.Instr) {
			if needsBarrier(instr) {
				w.guard(instr)
			} else {
				w.keep(instr)
			}
		})
	}
}

// guard writes an Update or a Fill as a store with its barrier.
func (w *writer) guard(instr *low.Instr) {
	instr.Op = low.Store
	w.keep(instr)
	_, isRoot := instr.Args[0].(low.Symbol)
	if _, varies := instr.Args[2].(*low.Var); varies && !isRoot {
		address := w.plus(instr.Args[0], instr.Args[1].(low.Int))
		card := w.let(low.And, w.let(low.ShiftRight, address, cardShift), cardCount-1)
		w.do(low.StoreByte, w.let(low.Add, runtimeSymbol("pw_cards"), card), low.Int(0), low.Int(1))
	}
}

// guardLooseFills follows a pass that moves values between functions, or through memory.
func guardLooseFills(p *low.Program) {
	loose := map[*low.Instr]bool{}
	for _, fill := range low.LooseFills(p) {
		loose[fill] = true
	}
	//rule:false a hole that is moved keeps no barrier
	if len(loose) > 0 {
		guardEach(p, func(instr *low.Instr) bool { return loose[instr] })
	}
}
