package testsuite

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pawns/driver"
	"pawns/ir/core"
	"pawns/ir/interp"
	"pawns/ir/source"
	"pawns/testsuite/internal/generate"
	"pawns/testsuite/internal/judge"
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

func TestDeepCyclesTakeNoStack(t *testing.T) {
	routes := including(t, nil, "clang-O0-pawns", "clang-O2-pawns", "gcc-O1-pawns", "clang-O1-pawns", "llvm-O2-pawns")
	for seed := *firstSeed; seed < *firstSeed+programsOr(15); seed++ {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			program, _ := judge.Settle(newCompiler(0), programsOf(generate.DeepCycles()).Example(seed))
			file := source.NewFile("deep.pawns", "-- ENV PAWNS_STACK_MAX=1m\n"+program.String())
			want, err := interpreterRoute(0).run(t.Context(), file, judge.RouteSteps)
			if errors.Is(err, driver.ErrRejected) || errors.Is(err, interp.ErrSteps) {
				t.Skip(err)
			} else if err != nil {
				t.Fatal(err)
			}
			for _, r := range sample(routes, seed) {
				r.need(t)
				if got, err := r.run(t.Context(), file, 0); err != nil || got != want {
					t.Errorf("%s: %v\n got %v\nwant %v\n%s", r.name, err, got, want, file.Text)
				}
			}
		})
	}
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
