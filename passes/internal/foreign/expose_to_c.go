package foreign

import (
	"slices"
	"strings"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/ir/types"
	"pawns/passes/internal/compose"
)

// applyEntry is the function through which C applies a closure.
const applyEntry = "$apply$entry"

// ExposeToC gives each function that C may call an entry, whose parameters later
// passes leave alone:
//
//	f x y = e  =>  f x y = e;  f$entry x y = f x y
//
// Other files may call any function, and an as_C body those that it mentions.
func ExposeToC(p *core.Program, root *source.File, linkedWithC bool) *Interface {
	c, funcs := describe(p, root)
	c.linked = linkedWithC || p.Main == nil
	used := mentions{everything: c.linked, words: map[string]bool{}}
	for _, f := range p.Funcs {
		if f.Foreign != nil {
			used.add(f)
			c.HandlesHeap = c.HandlesHeap || !signatureOf(f).isNumeric()
		}
	}
	for i, f := range c.functions {
		if !f.extern && used.has(f.name, "call") {
			f.entry = addEntry(p, funcs[i])
			c.HandlesHeap = c.HandlesHeap || !f.isNumeric()
		}
	}
	if c.HandlesHeap = c.HandlesHeap || c.reachesHeap(used); c.HandlesHeap {
		addApplyEntry(p)
	}
	return c
}

func addEntry(p *core.Program, f *core.Func) string {
	entry := &core.Func{Name: f.Name + "$entry", Source: f.Source, Pos: f.Pos, Type: f.Type, Entry: true}
	for _, param := range f.Params {
		entry.Params = append(entry.Params, entry.NewVar(param.Name, param.Type, f.Pos))
	}
	w := compose.Body(entry)
	w.Return(w.Let(compose.ResultType(f), &core.Call{Func: f, Type: f.Type, Args: slices.Clone(entry.Params)}))
	p.Funcs = append(p.Funcs, entry)
	return entry.Name
}

func addApplyEntry(p *core.Program) {
	arrow := &types.Arrow{Param: core.Word(), Result: core.Word()}
	f := &core.Func{Name: applyEntry, Source: applyEntry, Type: &types.Arrow{Param: arrow, Result: arrow}, Entry: true}
	closure, argument := f.NewVar("f", arrow, f.Pos), f.NewVar("x", core.Word(), f.Pos)
	f.Params = []*core.Var{closure, argument}
	w := compose.Body(f)
	w.Return(w.Let(core.Word(), &core.Apply{Fn: closure, Args: []*core.Var{argument}}))
	p.Funcs = append(p.Funcs, f)
}

// reachesHeap reports whether the bodies have a way to a cell that no signature shows.
func (c *Interface) reachesHeap(used mentions) bool {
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
	for word := range used.words {
		for _, prefix := range []string{"GC_", "ADT_", "pw_", "PAWNS_string", "PAWNS_apply", "apply", "_cl0"} {
			if strings.HasPrefix(word, prefix) {
				return true
			}
		}
	}
	return used.everything
}

func (s signature) isNumeric() bool {
	return isNumber(s.result) && !slices.ContainsFunc(s.params, func(t types.Type) bool { return !isNumber(t) })
}

// isNumber is false of the program's own enumerations: C casts pointers to them.
func isNumber(t types.Type) bool {
	return types.Is(t, types.Int) || types.Is(t, types.Unit) || types.Is(t, types.Bool)
}
