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

	"pgregory.net/rapid"

	"pawns/driver"
	"pawns/ir/interp"
	"pawns/passes/sharing"
	"pawns/testsuite/internal/generate"
	"pawns/testsuite/internal/judge"
)

var (
	programCount = flag.Int("programs", 500, "how many generated programs a test tries")
	firstSeed    = flag.Int("seed", 0, "the seed of the first of them; each of the others has the next")
	maxFinds     = flag.Int("finds", 3, "how many faulty programs it reports before it stops")
	shrinkFinds  = flag.Bool("shrink", true, "shrink each of those")
	analysisName = flag.String("analysis", "paths", "the domain that TestGenerated and TestReuseIsSafe use, or the refinement that they do without")
)

// drawnBy gives a way of drawing programs its random numbers from rapid.
func drawnBy(draw func(generate.Bits) generate.Program) *rapid.Generator[generate.Program] {
	return rapid.Custom(func(t *rapid.T) generate.Program {
		bits := rapid.Uint32()
		return draw(func() uint32 { return bits.Draw(t, "choice") })
	})
}

func programsOf(profile generate.Profile) *rapid.Generator[generate.Program] {
	return drawnBy(func(bits generate.Bits) generate.Program { return generate.Draw(profile, bits) })
}

// trial is what became of one generated program.
type trial struct {
	settled            generate.Program
	accepted, finished bool
	fault              error
}

func trialOf(settled generate.Program, verdict judge.Verdict) trial {
	return trial{settled, verdict.Accepted, verdict.Finished, verdict.Fault}
}

// try settles a program, and runs it under the oracle if it is then accepted.
func try(config sharing.Config, program generate.Program) trial {
	return trialOf(judge.Settle(driver.New(driver.Options{Analysis: config}), program))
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

// search is a way to find a program that the checker accepts and that misbehaves.
type search struct {
	// try makes the program of a seed. It returns what describes that in full, if it is faulty.
	try func(config sharing.Config, seed int) (tr trial, describe func() string)
	// finishing is the percentage of its programs that must run to the end, or the test means little.
	finishing int64
}

func drawing(profile generate.Profile, finishing int64) search {
	return search{finishing: finishing, try: func(config sharing.Config, seed int) (trial, func() string) {
		program := programsOf(profile).Example(seed)
		tr := try(config, program)
		return tr, func() string { return describeFind(config, program, tr) }
	}}
}

func aliasing() search { return drawing(generate.Aliasing(), 90) }

// A program that the checker accepts is clean under the oracle, and no program makes pawnsc fault.
func TestGenerated(t *testing.T) {
	aliasing().run(t, chosenAnalysis(t), *programCount)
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
		aliasing().run(t, config, max(1, *programCount/10))
		wholeLanguage().run(t, config, max(1, *programCount/5))
	})
}

func (s search) run(t *testing.T, config sharing.Config, programCount int) {
	var next, generated, accepted, finished, finds atomic.Int64
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for n := int(next.Add(1)); n <= programCount && finds.Load() < int64(*maxFinds); n = int(next.Add(1)) {
				seed := *firstSeed + n - 1
				tr, describe := s.try(config, seed)
				if tr.accepted {
					accepted.Add(1)
				}
				if tr.finished {
					finished.Add(1)
				}
				if tr.fault != nil {
					finds.Add(1)
					t.Errorf("seed %d: %s", seed, describe())
				}
				if count := generated.Add(1); count%50_000 == 0 {
					t.Logf("so far: %d generated, %d accepted, %d ran to the end, %d faulty", count, accepted.Load(), finished.Load(), finds.Load())
				}
			}
		})
	}
	workers.Wait()
	t.Logf("%d generated, %d accepted, %d ran to the end, %d faulty", generated.Load(), accepted.Load(), finished.Load(), finds.Load())
	if generated.Load() >= 50 && finished.Load() < generated.Load()*s.finishing/100 {
		t.Error("too few programs ran for the test to mean much")
	}
}

// Every pass takes generated programs, and leaves code that verifies.
func TestGeneratedCompile(t *testing.T) {
	programs, compiler := programsOf(generate.Aliasing()), newCompiler(2)
	for n := range max(1, *programCount/10) {
		settled, err := programs.Example(*firstSeed + n).Settle(compiler.Compile)
		if err != nil && !errors.Is(err, driver.ErrRejected) {
			t.Fatalf("seed %d: %v\n%s", *firstSeed+n, err, settled)
		}
	}
}
