package foreign

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/compose"
)

// handlesHeap reports whether the C that main can reach has a way to a cell.
// funcs are those that the functions of the interface stand for.
func (c *Interface) handlesHeap(p *core.Program, funcs []*core.Func) bool {
	used := mentions{words: map[string]bool{}}
	for _, f := range foreigns(p) {
		used.add(sharedText(f.Foreign.Code), nil)
	}
	reached, numeric := map[*core.Func]bool{}, true
	var reach func(*core.Func)
	reach = func(f *core.Func) {
		if reached[f] {
			return
		}
		if reached[f] = true; f.Foreign != nil {
			used.add(f.Foreign.Code, parameterNames(f))
			numeric = numeric && signatureOf(f).isNumeric()
		} else if f.Body != nil {
			compose.Ops(f, func(_ *core.Let, call *core.Call) { reach(call.Func) })
			compose.Ops(f, func(_ *core.Let, partial *core.Partial) { reach(partial.Func) })
		}
	}
	reach(p.Main)
	for before := 0; before < len(reached); {
		before = len(reached)
		for i, f := range c.functions {
			if used.has(f.name, "call") {
				reach(funcs[i])
				numeric = numeric && f.isNumeric()
			}
		}
	}
	return !numeric || c.namesCells(used)
}

// namesCells reports whether C has a way to a cell that no signature shows.
func (c *Interface) namesCells(used mentions) bool {
	for con, name := range c.conNames {
		if len(con.Fields) > 0 && used.has(name, "new") {
			return true
		}
	}
	for _, s := range c.states {
		if !isNumber(s.Type.Parts()[0]) && used.has(s.name, "state") {
			return true
		}
	}
	return used.hasPrefix("GC_", "ADT_", "pw_", "PAWNS_string", "PAWNS_apply", "apply", "_cl0")
}

func (s signature) isNumeric() bool {
	return isNumber(s.result) && !slices.ContainsFunc(s.params, func(t types.Type) bool { return !isNumber(t) })
}

// isNumber is false of the program's own enumerations: C casts pointers to them.
func isNumber(t types.Type) bool {
	return types.Is(t, types.Int) || types.Is(t, types.Unit) || types.Is(t, types.Bool)
}
