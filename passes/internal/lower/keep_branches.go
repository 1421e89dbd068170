package lower

import "pawns/ir/low"

// KeepBranches stops a C compiler from turning the choice of which pointer to
// follow into a conditional move. With a branch the processor guesses, and starts
// the next load at once; with a move it waits for the comparison.
//
//	branch le x, n, b1, b2          branch le x, n, b1, b2
//	b1: jump walk(left)     =>  b1: keep left; jump walk(left)
//	b2: jump walk(right)        b2: jump walk(right)
func KeepBranches(p *low.Program) {
	for _, f := range low.Each(p.Funcs) {
		followed := map[low.Value]bool{}
		for _, b := range f.Blocks {
			for _, instr := range b.Instrs {
				if instr.Op == low.Load {
					followed[instr.Args[0]] = true
				}
			}
		}
		for _, b := range f.Blocks {
			if b.Exit.Kind != low.Branch || b.Exit.Rarely {
				continue
			}
			yes, no := b.Exit.Targets[0], b.Exit.Targets[1]
			if yes.Exit.Kind != low.Jump || no.Exit.Kind != low.Jump || yes.Exit.Targets[0] != no.Exit.Targets[0] {
				continue
			}
			for i, param := range yes.Exit.Targets[0].Params {
				if followed[param] && yes.Exit.Args[i] != no.Exit.Args[i] {
					(&writer{f, yes, yes.Exit.Pos}).do(low.Keep, yes.Exit.Args[i])
					break
				}
			}
		}
	}
}
