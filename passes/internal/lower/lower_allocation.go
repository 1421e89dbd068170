package lower

import "pawns/ir/low"

// The allocator's size classes, as pawns_runtime.h defines them.
const (
	smallWords = 16
	runSize    = 2 * low.WordSize // a cursor, then a limit
)

// Allocation takes each cell from the run of free cells of its size class, and
// calls the runtime only when that is used up:
//
//	x = new tag, a, b  =>  cell = cursor; if limit < cell + 16: cell = pw_refill(class, 1)
//	                       cursor = cell + 16
//	                       store cell, 0, a; store cell, 8, b; x = cell + tag
func Allocation(p *low.Program) {
	for _, f := range p.Funcs {
		values := map[*low.Var]low.Value{}
		rewrite(f, func(w *writer, instr *low.Instr) {
			if !allocates(instr) {
				w.keep(instr)
				return
			}
			tag, fields := instr.Args[0].(low.Int), instr.Args[1:]
			cell := w.newCell(len(fields), instr.Op == low.NewLeaf)
			for i, field := range fields {
				w.do(low.Store, cell, low.Int(i*low.WordSize), field)
			}
			value := w.plus(cell, tag).(*low.Var)
			value.Name = instr.Dest.Name
			values[instr.Dest] = value
		})
		f.Substitute(values)
	}
}

func allocates(instr *low.Instr) bool { return instr.Op == low.New || instr.Op == low.NewLeaf }

func (w *writer) newCell(words int, leaf bool) low.Value {
	class, allocator := low.Int(2*words), "pw_allocate"
	if leaf {
		class, allocator = class+1, "pw_allocate_atomic"
	}
	if words > smallWords {
		return w.callRuntime(allocator, low.Int(words))
	}
	runs, size := runtimeSymbol("pw_free_runs"), low.Int(words*low.WordSize)
	cursor, limit := class*runSize, class*runSize+low.WordSize

	cell, end := w.f.NewVar(""), w.f.NewVar("")
	found := w.f.NewBlock(cell, end)
	free := w.let(low.Load, runs, cursor)
	next := w.plus(free, size)
	w.rarely(low.Below, w.let(low.Load, runs, limit), next, func() {
		refilled := w.callRuntime("pw_refill", class, low.Int(1))
		w.jump(found, refilled, w.plus(refilled, size))
	})
	w.jump(found, free, next)
	w.block = found
	w.do(low.Store, runs, cursor, end)
	return cell
}
