package testsuite

import (
	"slices"
	"testing"
)

// With no inlining by pawnsc, the cycles of tail calls are still there when
// stack-allocate runs, and the C compiler has small functions to inline.
func TestStackCellsLeaveTailCalls(t *testing.T) {
	file := readProgram(t, "run/stack_cells.pawns")
	want, _ := companion(file, ".out")
	routes := slices.DeleteFunc(compiledRoutes(), func(r route) bool { return r.options.Level < 2 || !r.stress && !*fullMatrix })
	routes = append(routes, interpreterRoute(2))
	for i := range routes {
		routes[i].options.Disabled = []string{"inline", "inline-late", "specialise", "unroll-recursion"}
	}
	agree(t, routes, file, string(want))
}
