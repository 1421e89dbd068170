package typing

import (
	"slices"

	"pawns/ir/fault"
	"pawns/ir/surface"
)

// inferenceOrder groups the functions without signatures that call each other, and
// puts each group after those it uses (Tarjan's algorithm). A function with a
// signature is a group by itself.
func inferenceOrder(funcs []*surface.Func, byName map[string]*surface.Func) [][]*surface.Func {
	var groups [][]*surface.Func
	var stack []*surface.Func
	const finished = int(^uint(0) >> 1)
	depth := map[*surface.Func]int{}
	var visit func(f *surface.Func) int
	visit = func(f *surface.Func) int {
		if d, seen := depth[f]; seen {
			return d
		}
		own := len(stack)
		depth[f], stack = own, append(stack, f)
		reached := own
		for _, callee := range inferredCallees(f, byName) {
			reached = min(reached, visit(callee))
		}
		if reached == own {
			groups = append(groups, slices.Clone(stack[own:]))
			for _, member := range stack[own:] {
				depth[member] = finished
			}
			stack = stack[:own]
		}
		return reached
	}
	for _, f := range funcs {
		visit(f)
	}
	return groups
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
