package testsuite

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"pawns/ir/core"
	"pawns/ir/interp"
	"pawns/ir/source"
)

func stressedRoutes() []route {
	return slices.DeleteFunc(compiledRoutes(), func(r route) bool { return r.options.Level < 2 || !r.stress })
}

// With no inlining by pawnsc, the cycles of tail calls are still there when
// stack-allocate runs, and the C compiler has small functions to inline. With no
// reuse, each cell is left to stack-allocate.
func TestStackCellsLeaveTailCalls(t *testing.T) {
	file := readProgram(t, "run/stack_cells.pawns")
	want, _ := companion(file, ".out")
	routes := append(stressedRoutes(), interpreterRoute(2))
	for i := range routes {
		routes[i].options.Disabled = []string{"uncurry", "inline", "inline-late", "specialise", "unroll-recursion", "inline-base-cases", "reuse-cells"}
	}
	agree(t, routes, file, string(want))
}

func TestDeadStackCellsKeepNothingAlive(t *testing.T) {
	routes := stressedRoutes()
	for i := range routes {
		routes[i].name, routes[i].stress = strings.TrimSuffix(routes[i].name, "-stress"), false
	}
	agree(t, routes, readProgram(t, "heap/dead_stack_cells.pawns"), "2000001999990\n")
}

func TestInterpreterFaultsOnEndedStackCells(t *testing.T) {
	const program = `%ir 1 Closed
%main main
leak :: Int -> Ref Int
leak (n :: Int) =
    p = %stack Ref n :: Ref Int
    return p
main :: () -> Int
main (u :: ()) =
    n = 1 :: Int
`
	for want, body := range map[string]string{
		"outlived the frame": `
    p = leak n :: Ref Int
    r = *p :: Int
    return r`,
		"was released": `
    p = %stack Ref n :: Ref Int
    done = %release p :: ()
    *p := n
    return n`,
		"was built again": `
    first = Ref n :: Ref Int
    loop L1 (old :: Ref Int) from first
        p = %stack Ref n :: Ref Int
        r = *old :: Int
        jump L1 p`,
	} {
		p, _, err := core.Read(source.NewFile("ended.ir", program+body+"\n"))
		if err == nil {
			_, err = interp.Run(p, interp.Options{Steps: 1000})
		}
		if !errors.Is(err, interp.ErrStale) || !strings.Contains(err.Error(), want) {
			t.Errorf("want a cell that %s, got %v", want, err)
		}
	}
}
