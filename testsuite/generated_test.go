package testsuite

import (
	"errors"
	"flag"
	"fmt"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"pawns/driver"
	"pawns/ir/interp"
	"pawns/ir/source"
	"pawns/passes/sharing"
	"pawns/testsuite/internal/generate"
)

var (
	programCount = flag.Int("programs", 500, "how many generated programs a test tries")
	firstSeed    = flag.Int("seed", 0, "the seed of the first of them; each of the others has the next")
	maxFinds     = flag.Int("finds", 3, "how many faulty programs it reports before it stops")
	shrinkFinds  = flag.Bool("shrink", true, "shrink each of those")
	analysisName = flag.String("analysis", "paths", "the domain that TestGenerated and TestReuseIsSafe use, or the refinement that they do without")
)

// trial is what became of one generated program.
type trial struct {
	settled            generate.Program
	accepted, finished bool
	fault              error
}

// try settles a program, and runs it under the oracle if it is then accepted.
func try(config sharing.Config, program generate.Program) (tr trial) {
	compiler := driver.New(driver.Options{Analysis: config}) // Verifying would take most of the time.
	var watched *driver.Watched
	var err error
	tr.settled, err = program.Settle(func(file *source.File) (*driver.Result, error) {
		watched, err = compiler.Watch(file, driver.WatchOptions{Run: interp.Options{Steps: 20_000}, Work: 5_000_000})
		return watched.Result, err
	})
	tr.accepted, tr.finished = watched.Accepted, watched.Finished && watched.Status == 0 && !watched.Exhausted
	if len(watched.Faults) > 0 {
		tr.fault = errors.New(watched.Faults[0].String())
	} else if !errors.Is(err, driver.ErrRejected) {
		tr.fault = err
	}
	return tr
}

// describeFind shows a faulty program, shrunk if that is wanted.
func describeFind(config sharing.Config, program generate.Program, found trial) string {
	if *shrinkFinds && !errors.Is(found.fault, generate.ErrMalformed) {
		found = try(config, program.Shrink(func(p generate.Program) bool {
			fault := try(config, p).fault
			var refusal *interp.Refusal
			return fault != nil && !errors.Is(fault, generate.ErrMalformed) && !errors.As(fault, &refusal)
		}))
	}
	// The text is shown without its gaps, and so with other line numbers.
	if watched, _ := compilerFor(config).Watch(found.settled.File(), driver.WatchOptions{Run: interp.Options{Steps: 20_000}}); len(watched.Faults) > 0 {
		found.fault = errors.New(watched.Faults[0].String())
	}
	return fmt.Sprintf("%v\n%s", found.fault, strings.TrimSpace(found.settled.String()))
}

// A program that the checker accepts is clean under the oracle, and no program makes pawnsc fault.
func TestGenerated(t *testing.T) {
	watchGenerated(t, chosenAnalysis(t), *programCount)
}

func chosenAnalysis(t *testing.T) sharing.Config {
	config, ok := analyses()[*analysisName]
	if !ok {
		t.Fatalf("no domain or refinement is called %q", *analysisName)
	}
	return config
}

func TestGeneratedUnderEachAnalysis(t *testing.T) {
	eachAnalysis(t, func(t *testing.T, _ string, config sharing.Config) {
		watchGenerated(t, config, max(1, *programCount/10))
	})
}

func watchGenerated(t *testing.T, config sharing.Config, programCount int) {
	var next, generated, accepted, finished, finds atomic.Int64
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			programs := generate.Programs(generate.Aliasing())
			for n := int(next.Add(1)); n <= programCount && finds.Load() < int64(*maxFinds); n = int(next.Add(1)) {
				seed := *firstSeed + n - 1
				program := programs.Example(seed)
				tr := try(config, program)
				if tr.accepted {
					accepted.Add(1)
				}
				if tr.finished {
					finished.Add(1)
				}
				if tr.fault != nil {
					finds.Add(1)
					t.Errorf("seed %d: %s", seed, describeFind(config, program, tr))
				}
				if count := generated.Add(1); count%10_000 == 0 {
					t.Logf("so far: %d generated, %d accepted, %d ran to the end, %d faulty", count, accepted.Load(), finished.Load(), finds.Load())
				}
			}
		})
	}
	workers.Wait()
	t.Logf("%d generated, %d accepted, %d ran to the end, %d faulty", generated.Load(), accepted.Load(), finished.Load(), finds.Load())
	if generated.Load() >= 50 && finished.Load() < generated.Load()*9/10 {
		t.Error("too few programs ran for the test to mean much")
	}
}

// Every pass takes generated programs, and leaves code that verifies.
func TestGeneratedCompile(t *testing.T) {
	programs, compiler := generate.Programs(generate.Aliasing()), newCompiler(2)
	for n := range max(1, *programCount/10) {
		settled, err := programs.Example(*firstSeed + n).Settle(compiler.Compile)
		if err != nil && !errors.Is(err, driver.ErrRejected) {
			t.Fatalf("seed %d: %v\n%s", *firstSeed+n, err, settled)
		}
	}
}
