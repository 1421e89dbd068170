package lower

import (
	"slices"

	"pawns/ir/low"
)

// AdvanceLoads moves the load that starts a loop to the end of each way into it. A walk
// by refs then loads each child straight from its parent, with no address in between.
//
//	jump walk(p + 16)                 x = load p + 16, 0; jump walk(p + 16, x)
//	walk(q): x = load q, 0; ...  =>   walk(q, x): ...
func AdvanceLoads(p *low.Program) {
	for _, f := range low.Each(p.Funcs) {
		places, sources := f.Places(), f.Predecessors()
		for _, head := range f.Blocks {
			if !places[head].LoopHead || len(head.Instrs) == 0 || head.Instrs[0].Op != low.Load {
				continue
			}
			load := head.Instrs[0]
			base := slices.IndexFunc(head.Params, func(param *low.Var) bool { return low.Value(param) == load.Args[0] })
			if base < 0 {
				continue
			}
			head.Params, head.Instrs = append(head.Params, load.Dest), head.Instrs[1:]
			for _, source := range sources[head] {
				loaded := (&writer{f, source, load.Pos}).let(low.Load, source.Exit.Args[base], load.Args[1])
				loaded.Number = load.Dest.Number
				source.Exit.Args = append(source.Exit.Args, loaded)
			}
		}
	}
}
