package lower

import (
	"slices"

	"pawns/ir/low"
)

// PrefetchChildren asks for the cells that a search or a merge may visit next, before it
// compares the keys. The processor often guesses that branch wrongly, and can then
// recover while the right cell is already on its way.
//
//	left = load t, 0; key = load t, 8; right = load t, 16      ...; prefetch left; prefetch right
//	branch lt x, key, b1, b2                               =>  branch lt x, key, b1, b2
func PrefetchChildren(p *low.Program) {
	followed := followedPointers(p)
	for _, f := range low.Each(p.Funcs) {
		loads, siblings := map[low.Value]*low.Instr{}, map[*low.Instr][]*low.Instr{}
		for _, b := range f.Blocks {
			byBase := map[low.Value][]*low.Instr{}
			for _, instr := range b.Instrs {
				if instr.Op == low.Load && followed[instr.Dest] {
					byBase[instr.Args[0]] = append(byBase[instr.Args[0]], instr)
				}
			}
			for _, instr := range b.Instrs {
				if instr.Op == low.Load {
					loads[instr.Dest], siblings[instr] = instr, byBase[instr.Args[0]]
				}
			}
		}
		asked := map[*low.Instr]bool{}
		for _, b := range f.Blocks {
			if b.Exit.Kind != low.Branch || !slices.Contains([]low.Op{low.Less, low.LessEqual, low.Greater, low.GreaterEqual}, b.Exit.Test) {
				continue
			}
			children := slices.Concat(siblings[loads[b.Exit.Args[0]]], siblings[loads[b.Exit.Args[1]]])
			if len(children) != 2 { // With one there is no choice, and with more too much is wasted.
				continue
			}
			for _, child := range children {
				if !asked[child] {
					asked[child] = true
					(&writer{f, b, child.Pos}).do(low.Prefetch, child.Dest)
				}
			}
		}
	}
}

// followedPointers returns the variables that are loaded from, or passed on to ones that are.
func followedPointers(p *low.Program) map[low.Value]bool {
	params, sources := map[low.Value][]*low.Var{}, map[low.Value][]low.Value{}
	for _, f := range low.Each(p.Funcs) {
		params[low.Symbol{Space: low.FuncSpace, Name: f.Name}] = f.Blocks[0].Params
	}
	pass := func(to []*low.Var, args []low.Value) {
		for i, param := range to {
			sources[param] = append(sources[param], args[i])
		}
	}
	var pending []low.Value
	for _, f := range low.Each(p.Funcs) {
		for _, b := range f.Blocks {
			for _, instr := range b.Instrs {
				if instr.Op == low.Load {
					pending = append(pending, instr.Args[0])
				} else if instr.Op == low.Call {
					pass(params[instr.Args[0]], instr.Args[1:])
				}
			}
			if b.Exit.Kind == low.Jump {
				pass(b.Exit.Targets[0].Params, b.Exit.Args)
			} else if b.Exit.Kind == low.TailCall {
				pass(params[b.Exit.Args[0]], b.Exit.Args[1:])
			}
		}
	}
	followed := map[low.Value]bool{}
	for ; len(pending) > 0; pending = pending[1:] {
		if v := pending[0]; !followed[v] {
			followed[v], pending = true, append(pending, sources[v]...)
		}
	}
	return followed
}
