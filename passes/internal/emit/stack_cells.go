package emit

import "pawns/ir/low"

// stackCells lists the instructions of f that need room in its frame.
func stackCells(f *low.Func) (cells []*low.Instr) {
	for _, b := range f.Blocks {
		for _, instr := range b.Instrs {
			if instr.Op == low.Stack {
				cells = append(cells, instr)
			}
		}
	}
	return cells
}
