package typing

import (
	"pawns/ir/fault"
	"pawns/ir/surface"
	"pawns/passes/analysis"
)

// inferenceOrder groups the functions without signatures that call each other, and
// puts each group after those it uses. A function with a signature is a group by itself.
func inferenceOrder(funcs []*surface.Func, byName map[string]*surface.Func) [][]*surface.Func {
	return analysis.Components(funcs, func(f *surface.Func) []*surface.Func { return inferredCallees(f, byName) })
}

// inferredCallees lists the functions without signatures that f uses.
func inferredCallees(f *surface.Func, byName map[string]*surface.Func) (callees []*surface.Func) {
	defer fault.In(f.Source)
	if f.Body != nil {
		surface.Walk(f.Body, func(e surface.Expr) bool {
			if g, ok := e.(*surface.Global); ok && byName[g.Name].Signature == nil {
				callees = append(callees, byName[g.Name])
			}
			return true
		})
	}
	return callees
}
