package lower

import (
	"fmt"

	"pawns/ir/low"
)

// StaticData gives strings, and the closures of plain functions, one place each
// in constant memory. Constructors stay on the heap, where := may reach them.
//
//	g = constant func:f, 1; call g, "hi"  =>  call data:closure1, data:string2
func StaticData(p *low.Program) {
	placed := map[string]low.Symbol{}
	place := func(kind string, data *low.Data) low.Symbol {
		key := fmt.Sprintf("%q %v", data.Text, data.Words)
		if _, ok := placed[key]; !ok {
			data.Name = fmt.Sprint(kind, len(p.Data)+1)
			p.Data = append(p.Data, data)
			placed[key] = low.Symbol{Space: low.DataSpace, Name: data.Name}
		}
		return placed[key]
	}
	for _, f := range p.Funcs {
		for _, b := range f.Blocks {
			b.Operands(func(slot *low.Value) {
				if text, ok := (*slot).(low.Text); ok {
					*slot = place("string", &low.Data{Text: text})
				}
			})
		}
		addresses := map[*low.Var]low.Value{}
		rewrite(f, func(w *writer, instr *low.Instr) {
			if instr.Op == low.Constant {
				addresses[instr.Dest] = place("closure", &low.Data{Words: instr.Args})
			} else {
				w.keep(instr)
			}
		})
		f.Substitute(addresses)
	}
}
