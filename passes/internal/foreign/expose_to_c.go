package foreign

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/ir/types"
	"pawns/passes/compose"
)

const entrySuffix = "$entry"

// applyEntry is the function through which C applies a closure.
const applyEntry = "$apply" + entrySuffix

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
	for _, f := range foreigns(p) {
		used.add(f.Foreign.Code, parameterNames(f))
	}
	c.HandlesHeap = c.linked || c.handlesHeap(p, funcs)
	for i, f := range c.functions {
		if !f.extern && used.has(f.name, "call") {
			f.entry = addEntry(p, funcs[i])
		}
	}
	if c.closures = used.hasPrefix("apply", "PAWNS_apply", "_cl0"); c.closures {
		addApplyEntry(p)
	}
	return c
}

func foreigns(p *core.Program) []*core.Func {
	return slices.DeleteFunc(slices.Clone(p.Funcs), func(f *core.Func) bool { return f.Foreign == nil })
}

func addEntry(p *core.Program, f *core.Func) string {
	entry := &core.Func{Name: f.Name + entrySuffix, Source: f.Source, Pos: f.Pos, Type: f.Type, Entry: true}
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
