package lower

import "pawns/ir/low"

// mergedCells is how many cells one bump may take, as pawns_runtime.h defines it.
const mergedCells = 4

// MergeAllocations takes cells of one size class with one test of the limit, where
// nothing between them can collect. It hides that they are neighbours, or a C
// compiler might keep only one address across a collection, and the other cell die.
//
//	x = new 0, a, b      p = cursor; q = p + 16; if limit < p + 32: p, q = pw_refill(class, 2) ...
//	y = new 0, c, x  =>  store p, 0, a; store p, 8, b; x = hide p
//	                     store q, 0, c; store q, 8, x; y = hide q
func MergeAllocations(p *low.Program) {
	for _, f := range low.Each(p.Funcs) {
		groups := map[*low.Instr]int{}
		for _, b := range f.Blocks {
			findGroups(b, groups)
		}
		var cells []*low.Var
		rewrite(f, func(w *writer, instr *low.Instr) {
			if count := groups[instr]; count > 1 {
				cells = w.bump(instr, count)
			}
			if allocates(instr) && len(cells) > 0 {
				instr.Op, instr.Args = low.Hide, []low.Value{w.initialise(instr, cells[0])}
				cells = cells[1:]
			}
			w.keep(instr)
		})
	}
}

// findGroups records, at the first allocation of each group, how many it has.
func findGroups(b *low.Block, groups map[*low.Instr]int) {
	var first *low.Instr
	for _, instr := range b.Instrs {
		switch {
		case instr.Op == low.Call || allocates(instr) && !isSmall(instr):
			first = nil
		case allocates(instr):
			if first == nil || sizeClass(first) != sizeClass(instr) || groups[first] == mergedCells {
				first = instr
			}
			groups[first]++
		}
	}
}
