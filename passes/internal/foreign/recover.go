package foreign

import (
	"slices"
	"strings"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/ir/types"
)

// Recover returns the interface of a program that was read from a dump made after
// [ExposeToC]. The entries tell what C may call, even where the functions have gone.
func Recover(p *core.Program, root *source.File, linkedWithC bool) *Interface {
	exposed := &core.Program{DataTypes: p.DataTypes, Main: p.Main}
	exposed.States = slices.DeleteFunc(slices.Clone(p.States), func(s *types.State) bool { return !s.Pos.IsValid() })
	entries := map[string]string{}
	for _, f := range p.Funcs {
		if name, ok := strings.CutSuffix(f.Name, entrySuffix); ok && f.Entry {
			original := *f
			original.Name, entries[name] = name, f.Name
			exposed.Funcs = append(exposed.Funcs, &original)
		}
	}
	for _, f := range foreigns(p) {
		if entries[f.Name] == "" {
			exposed.Funcs = append(exposed.Funcs, f)
		}
	}
	// Of two names that C spells alike, the root module's is the one with no prefix.
	slices.SortStableFunc(exposed.Funcs, func(a, b *core.Func) int { return strings.Count(a.Name, ".") - strings.Count(b.Name, ".") })
	c, funcs := describe(exposed, root)
	for i, f := range c.functions {
		f.entry = entries[funcs[i].Name]
	}
	c.linked = linkedWithC || p.Main == nil
	c.closures = slices.ContainsFunc(p.Funcs, func(f *core.Func) bool { return f.Name == applyEntry })
	// Calls through closures no longer show what main can reach, so any C counts.
	c.HandlesHeap = c.linked || len(foreigns(p)) > 0
	return c
}
