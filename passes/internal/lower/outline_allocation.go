package lower

import (
	"fmt"

	"pawns/ir/low"
)

// inlineAllocations is how many one function may have. Each is a branch, and the
// time of a C compiler grows faster than their number.
const inlineAllocations = 100

// OutlineAllocation makes a function with very many allocations, such as one with
// a long list literal, call a shared function for each:
//
//	x = new 0, a, b  =>  x = call $new2tag0, a, b
func OutlineAllocation(p *low.Program) {
	written := map[string]bool{}
	for _, f := range low.Each(p.Funcs) {
		var sites []*low.Instr
		for _, b := range f.Blocks {
			for _, instr := range b.Instrs {
				if allocates(instr) {
					sites = append(sites, instr)
				}
			}
		}
		if len(sites) <= inlineAllocations {
			continue
		}
		for _, site := range sites {
			name := fmt.Sprintf("$%s%dtag%d", site.Op, len(site.Args)-1, site.Args[0])
			if !written[name] {
				written[name] = true
				p.Funcs = append(p.Funcs, allocator(name, site))
			}
			site.Op, site.Args[0] = low.Call, low.Symbol{Space: low.FuncSpace, Name: name}
		}
	}
	if len(written) > 0 {
		guardLooseFills(p)
	}
}

// allocator returns a function that takes the fields of a cell like site's, and builds it.
func allocator(name string, site *low.Instr) *low.Func {
	f := &low.Func{Name: name, NoInline: true}
	w := &writer{f: f, block: f.NewBlock()}
	args := []low.Value{site.Args[0]}
	for range site.Args[1:] {
		field := f.NewVar("")
		w.block.Params, args = append(w.block.Params, field), append(args, field)
	}
	w.exit(low.Return, w.let(site.Op, args...))
	return f
}
