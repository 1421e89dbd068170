package lower

import (
	"fmt"

	"pawns/ir/low"
)

// StaticData gives strings, the closures of plain functions and static constructors
// one place each in constant memory.
//
//	g = constant 0, func:f, 1; call g, "hi"  =>  call data:cell1, data:string2
func StaticData(p *low.Program) {
	placed := map[string]low.Symbol{}
	place := func(kind string, data *low.Data) low.Symbol {
		key := fmt.Sprintf("%q %v %d", data.Text, data.Words, data.Tag)
		if _, ok := placed[key]; !ok {
			data.Name = fmt.Sprint(kind, len(p.Data)+1)
			p.Data = append(p.Data, data)
			placed[key] = low.Symbol{Space: low.DataSpace, Name: data.Name}
		}
		return placed[key]
	}
	for _, f := range low.Each(p.Funcs) {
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
				for i, arg := range instr.Args {
					if inner, ok := arg.(*low.Var); ok {
						instr.Args[i] = addresses[inner]
					}
				}
				addresses[instr.Dest] = place("cell", &low.Data{Tag: instr.Args[0].(low.Int), Words: instr.Args[1:]})
			} else {
				w.keep(instr)
			}
		})
		f.Substitute(addresses)
	}
}
