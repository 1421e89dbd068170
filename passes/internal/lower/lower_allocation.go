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
			value := w.initialise(instr, w.newCells(instr, 1), 0).(*low.Var)
			value.Name = instr.Dest.Name
			values[instr.Dest] = value
		})
		f.Substitute(values)
	}
}

func allocates(instr *low.Instr) bool { return instr.Op == low.New || instr.Op == low.NewLeaf }

func cellWords(site *low.Instr) low.Int { return low.Int(len(site.Args) - 1) }
func cellSize(site *low.Instr) low.Int  { return cellWords(site) * low.WordSize }
func isSmall(site *low.Instr) bool      { return cellWords(site) <= smallWords }

func sizeClass(site *low.Instr) low.Int {
	if site.Op == low.NewLeaf {
		return 2*cellWords(site) + 1
	}
	return 2 * cellWords(site)
}

// initialise stores the fields of site from base + offset on, and returns its value.
func (w *writer) initialise(site *low.Instr, base low.Value, offset low.Int) low.Value {
	for i, field := range site.Args[1:] {
		w.do(low.Store, base, offset+low.Int(i*low.WordSize), field)
	}
	return w.plus(base, offset+site.Args[0].(low.Int))
}

// newCells takes count adjacent cells like site's. Only small ones come several at a time.
func (w *writer) newCells(site *low.Instr, count int) low.Value {
	if !isSmall(site) {
		if site.Op == low.NewLeaf {
			return w.callRuntime("pw_allocate_atomic", cellWords(site))
		}
		return w.callRuntime("pw_allocate", cellWords(site))
	}
	runs, class, size := runtimeSymbol("pw_free_runs"), sizeClass(site), low.Int(count)*cellSize(site)
	cursor, limit := class*runSize, class*runSize+low.WordSize

	cell, end := w.f.NewVar(""), w.f.NewVar("")
	found := w.f.NewBlock(cell, end)
	free := w.let(low.Load, runs, cursor)
	next := w.plus(free, size)
	w.rarely(low.Below, w.let(low.Load, runs, limit), next, func() {
		refilled := w.callRuntime("pw_refill", class, low.Int(count))
		w.jump(found, refilled, w.plus(refilled, size))
	})
	w.jump(found, free, next)
	w.block = found
	w.do(low.Store, runs, cursor, end)
	return cell
}
