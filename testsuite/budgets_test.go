package testsuite

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"pawns/driver"
	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/passes"
	"pawns/testsuite/internal/shapes"
)

// passCost is what one pass over Core does to a program, in figures that no machine changes.
type passCost struct {
	pass          string
	before, after int     // the nodes that main can reach
	work          float64 // the compiler's own allocations, which stand for its time, for each node
}

func reachableNodes(p *core.Program) (nodes int) {
	seen := map[*core.Func]bool{}
	var visit func(*core.Func)
	visit = func(f *core.Func) {
		if seen[f] || f.Body == nil {
			return
		}
		seen[f] = true
		core.Walk(f.Body, func(n core.Node) {
			nodes++
			if let, ok := n.(*core.Let); ok {
				switch op := let.Op.(type) {
				case *core.Call:
					visit(op.Func)
				case *core.Partial:
					visit(op.Func)
				case *core.Closure:
					visit(op.Code)
				}
			}
		})
	}
	visit(p.Main)
	return nodes
}

func allocationsSoFar() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.Mallocs
}

// passCosts optimises and closes a program. No other test may run meanwhile.
func passCosts(t *testing.T, text string) (costs []passCost) {
	compiler, nodes := driver.New(driver.Options{Level: 2}), 0
	for i, pass := range compiler.Pipeline {
		switch pass.Stage {
		case passes.Lower, passes.Emit:
			compiler.Pipeline[i].Run = func(*passes.Unit) error { return nil }
		case passes.Optimise, passes.Close:
			compiler.Pipeline[i].Run = func(u *passes.Unit) error {
				if nodes == 0 {
					nodes = reachableNodes(u.Core)
				}
				before, start := nodes, allocationsSoFar()
				err := pass.Run(u)
				allocations := allocationsSoFar() - start
				nodes = reachableNodes(u.Core)
				costs = append(costs, passCost{pass.Name, before, nodes, float64(allocations) / float64(before)})
				return err
			}
		}
	}
	if result, err := compiler.Compile(source.NewFile("shape.pawns", text)); err != nil {
		t.Fatal(err, result.Diagnostics)
	}
	return costs
}

// shapeSeeds is one seed, or under -matrix one for each style of ring and more.
func shapeSeeds() (seeds []int) {
	for i := range 8 {
		seeds = append(seeds, *firstSeed+i)
	}
	if *fullMatrix {
		return seeds
	}
	return seeds[:1]
}

// No pass adds more than docs/optimiser.md allows, or works harder on each node of a larger program.
func TestShapesKeepToBudgets(t *testing.T) {
	const (
		mostGrowth, leastGrowth = 2.3, 10_500 // that of inline, which has the most
		mostWorkGrowth          = 2           // on four times the program, where a quadratic pass has 4
		mostUnrolled            = 2100        // its budget, and one last copy
		slightWork              = 40
	)
	for _, shape := range thinned(shapes.All()) {
		t.Run(shape.Name, func(t *testing.T) {
			for _, seed := range shapeSeeds() {
				smallText, _ := shape.Draw(seed, shape.Size/4)
				largeText, _ := shape.Draw(seed, shape.Size)
				small := passCosts(t, smallText)
				for i, large := range passCosts(t, largeText) {
					for _, cost := range []passCost{small[i], large} {
						if float64(cost.after) > mostGrowth*float64(cost.before)+leastGrowth ||
							cost.pass == "unroll-recursion" && cost.after > cost.before+mostUnrolled {
							t.Fatalf("seed %d: %s is over budget: it makes %d nodes of %d", seed, cost.pass, cost.after, cost.before)
						}
					}
					if large.work > mostWorkGrowth*small[i].work+slightWork {
						t.Fatalf("seed %d: %s is over budget: its work on a node grows from %.0f to %.0f", seed, large.pass, small[i].work, large.work)
					}
				}
			}
		})
	}
}

// The ring is one long cycle, whose functions own their arguments in some calls and borrow them in others.
func TestShapesAreNotCopiedWhole(t *testing.T) {
	t.Run("juggling-ring", func(t *testing.T) {
		for _, cost := range passCosts(t, drawShape(t, "juggling-ring", 600).Text) {
			if cost.pass == "reuse-cells" && cost.after > cost.before*3/2 {
				t.Errorf("%s is over budget: it makes %d nodes of %d", cost.pass, cost.after, cost.before)
			}
		}
	})
}

func drawShape(t testing.TB, name string, size int) *source.File {
	for _, shape := range shapes.All() {
		if shape.Name == name {
			text, _ := shape.Draw(*firstSeed, size)
			return source.NewFile(name+".pawns", text)
		}
	}
	t.Fatalf("there is no shape %q", name)
	return nil
}

func emittedC(t *testing.T, level int, file *source.File) string {
	result, err := newCompiler(level).Compile(file)
	if err != nil {
		t.Fatal(err, result.Diagnostics)
	}
	return result.Unit.Output
}

func TestWideClosuresGiveLittleC(t *testing.T) {
	for level := range 3 {
		if size := len(emittedC(t, level, drawShape(t, "wide-closure", 60))); size > 300_000 {
			t.Errorf("at -O%d, a closure of 60 parameters gives %d bytes of C", level, size)
		}
	}
}

func TestLongCyclesAreKeptFromCInlining(t *testing.T) {
	for size, want := range map[int]int{8: 0, 9: 9} {
		if got := strings.Count(emittedC(t, 0, drawShape(t, "number-ring", size)), "noinline"); got != want {
			t.Errorf("in a ring of %d, %d functions are noinline, and %d should be", size, got, want)
		}
	}
}

// gcc needs under 100 MB for these, unless it copies their functions into each other.
func TestShapesBuildInLittleMemory(t *testing.T) {
	notWhenShort(t)
	needTool(t, "gcc")
	limited := filepath.Join(t.TempDir(), "limited-gcc")
	if err := os.WriteFile(limited, []byte("#!/bin/sh\nulimit -d 400000\nexec gcc \"$@\"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"list-ring", "list-chain"} {
		t.Run(name, func(t *testing.T) {
			if _, err := driver.New(driver.Options{Level: 2, CC: limited}).Build(t.Context(), drawShape(t, name, 100)); err != nil {
				t.Errorf("emit-c is over budget: %v", err)
			}
		})
	}
}

// The programs are large enough for long cycles and several stages. Those for the
// interpreter are larger, so that they also run out of budget.
func TestShapesAgree(t *testing.T) {
	for turn, shape := range thinned(shapes.All()) {
		t.Run(shape.Name, func(t *testing.T) {
			t.Parallel()
			for _, seed := range shapeSeeds() {
				text, output := shape.Draw(seed, 20+seed%16)
				agree(t, routesFor(5*turn+seed), source.NewFile("shape.pawns", text), output)
				text, output = shape.Draw(seed, shape.Size/3)
				quick := interpreterRoute(2)
				quick.options.VerifyEach = *fullMatrix
				agree(t, []route{quick}, source.NewFile("shape.pawns", text), output)
			}
		})
	}
}

// BenchmarkShapes times pawnsc alone on each shape, from source to C.
func BenchmarkShapes(b *testing.B) {
	for _, shape := range shapes.All() {
		b.Run(fmt.Sprint(shape.Name, "-", shape.Size), func(b *testing.B) {
			compiler, file := driver.New(driver.Options{Level: 2}), drawShape(b, shape.Name, shape.Size)
			for b.Loop() {
				result, err := compiler.Compile(file)
				if err != nil {
					b.Fatal(err, result.Diagnostics)
				}
				b.ReportMetric(float64(len(result.Unit.Output))/float64(len(file.Text)), "C/source")
			}
		})
	}
}
