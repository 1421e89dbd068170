package lower

import (
	"slices"

	"pawns/ir/low"
)

// CleanCFG clears what lowering leaves behind: blocks that only jump on, jumps
// that are the only way into their target, and results that nothing reads.
//
//	c = lt x, y; jump b1(x)
//	b1(z): return z          =>  return x
func CleanCFG(p *low.Program) {
	for _, f := range low.Each(p.Funcs) {
		bypassEmptyBlocks(f)
		mergeBlocks(f)
		removeDeadResults(f)
	}
}

func bypassEmptyBlocks(f *low.Func) {
	for _, b := range slices.Backward(f.Blocks) {
		for i, target := range b.Exit.Targets {
			if len(target.Params)+len(target.Instrs)+len(target.Exit.Args) == 0 && target.Exit.Kind == low.Jump {
				b.Exit.Targets[i] = target.Exit.Targets[0]
			}
		}
	}
	f.Blocks = f.Reachable()
}

func mergeBlocks(f *low.Func) {
	entries := f.Predecessors()
	merged, args := map[*low.Block]bool{}, map[*low.Var]low.Value{}
	for _, b := range f.Blocks {
		for !merged[b] && b.Exit.Kind == low.Jump && len(entries[b.Exit.Targets[0]]) == 1 {
			next := b.Exit.Targets[0]
			for i, param := range next.Params {
				args[param] = b.Exit.Args[i]
			}
			b.Instrs, b.Exit = append(b.Instrs, next.Instrs...), next.Exit
			merged[next] = true
		}
	}
	f.Blocks = f.Reachable()
	f.Substitute(args)
}

// removeDeadResults goes backwards, and so meets every use of a result before its binding.
func removeDeadResults(f *low.Func) {
	read := map[low.Value]bool{}
	reads := func(args []low.Value) {
		for _, arg := range args {
			read[arg] = true
		}
	}
	for _, b := range slices.Backward(f.Blocks) {
		reads(b.Exit.Args)
		var kept []*low.Instr
		for _, instr := range slices.Backward(b.Instrs) {
			if !read[instr.Dest] {
				instr.Dest = nil
			}
			if instr.Dest != nil || instr.Op.Acts() {
				reads(instr.Args)
				kept = append(kept, instr)
			}
		}
		slices.Reverse(kept)
		b.Instrs = kept
	}
}
