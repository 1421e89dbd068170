package lower

import "pawns/ir/low"

// mergedCells is how many cells one bump may take. A longer bump fits fewer of the
// gaps between old cells.
const mergedCells = 4

// MergeAllocations takes cells of one size class with one test of the limit, where
// nothing between them can collect. It hides that they are neighbours, or a C
// compiler might keep only one address across a collection, and the other cell die.
//
//	x = new 0, a, b      cell = ...room for two...
//	y = new 0, c, x  =>  store cell, 0, a; store cell, 8, b; x = hide cell
//	                     store cell, 16, c; store cell, 24, x; y = hide cell + 16
func MergeAllocations(p *low.Program) {
	for _, f := range p.Funcs {
		groups := map[*low.Instr]int{}
		for _, b := range f.Blocks {
			findGroups(b, groups)
		}
		var first low.Value
		var offset, end low.Int
		rewrite(f, func(w *writer, instr *low.Instr) {
			if count := groups[instr]; count > 1 {
				first, offset, end = w.newCells(instr, count), 0, low.Int(count)*cellSize(instr)
			}
			if allocates(instr) && offset < end {
				value := w.initialise(instr, first, offset)
				offset += cellSize(instr)
				instr.Op, instr.Args = low.Hide, []low.Value{value}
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
