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
//	x = new tag, a, b  =>  cell = cursor
//	                       if limit < cell + 16: cell = pw_refill(class, 1), else cursor = cell + 16
//	                       store cell, 0, a; store cell, 8, b; x = cell + tag
func Allocation(p *low.Program) {
	for _, f := range low.Each(p.Funcs) {
		values := map[*low.Var]low.Value{}
		rewrite(f, func(w *writer, instr *low.Instr) {
			if !allocates(instr) {
				w.keep(instr)
				return
			}
			value := w.initialise(instr, w.newCell(instr)).(*low.Var)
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

// initialise stores the fields of site in cell, and returns its value.
func (w *writer) initialise(site *low.Instr, cell low.Value) low.Value {
	for i, field := range site.Args[1:] {
		w.do(low.Store, cell, low.Int(i*low.WordSize), field)
	}
	return w.plus(cell, site.Args[0].(low.Int))
}

func (w *writer) newCell(site *low.Instr) low.Value {
	switch {
	case isSmall(site):
		return w.bump(site, 1)[0]
	case site.Op == low.NewLeaf:
		return w.callRuntime("pw_allocate_atomic", cellWords(site))
	}
	return w.callRuntime("pw_allocate", cellWords(site))
}

// bump takes count small cells like site's, with one test of the limit.
func (w *writer) bump(site *low.Instr, count int) []*low.Var {
	runs, class := runtimeSymbol("pw_free_runs"), sizeClass(site)
	cursor, limit := class*runSize, class*runSize+low.WordSize
	found := w.f.NewBlock()
	free := w.let(low.Load, runs, cursor)
	end := w.plus(free, low.Int(count)*cellSize(site))
	w.rarely(low.Below, w.let(low.Load, runs, limit), end, func() {
		linked := []low.Value{w.callRuntime("pw_refill", class, low.Int(count))}
		for i := range count - 1 {
			linked = append(linked, w.let(low.Load, linked[i], low.Int(0)))
		}
		w.jump(found, linked...)
	})
	w.do(low.Store, runs, cursor, end)
	var adjacent []low.Value
	for i := range low.Int(count) {
		adjacent = append(adjacent, w.plus(free, i*cellSize(site)))
		found.Params = append(found.Params, w.f.NewVar(""))
	}
	w.jump(found, adjacent...)
	w.block = found
	return found.Params
}
