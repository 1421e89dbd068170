package testsuite

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"pawns/driver"
	"pawns/ir/interp"
	"pawns/ir/source"
	"pawns/passes"
	"pawns/passes/sharing"
	"pawns/testsuite/internal/generate"
	"pawns/testsuite/internal/judge"
)

// pureSteps stops a scene whose data doubles at each level, or has a cycle.
const pureSteps = 40_000

// tracedRun is an outcome on the interpreter, and where the run put its cells.
type tracedRun struct {
	outcome
	reused, stacked bool
}

func runTraced(result *driver.Result, steps int64) (run tracedRun, err error) {
	run.outcome, err = judge.Interpret(result, interp.Options{Steps: steps,
		Built: func(_ source.Pos, where interp.Placement) {
			run.reused = run.reused || where == interp.Reused
			run.stacked = run.stacked || where == interp.OnStack
		}})
	return run, err
}

// comparison is what became of one pure program.
type comparison struct {
	settled   generate.Program
	ran       bool
	optimised tracedRun
	fault     error
}

// compare runs a program as it was checked, and as the options optimise it.
func compare(options driver.Options, program generate.Program) (c comparison) {
	var result *driver.Result
	var want tracedRun
	reference := driver.New(driver.Options{Analysis: options.Analysis})
	c.settled, c.fault = program.Settle(func(file *source.File) (_ *driver.Result, err error) {
		result, err = reference.Prepare(file)
		return result, err
	})
	if c.fault == nil {
		want, c.fault = runTraced(result, pureSteps)
	}
	if errors.Is(c.fault, driver.ErrRejected) || errors.Is(c.fault, interp.ErrSteps) {
		return comparison{settled: c.settled}
	} else if c.fault != nil {
		return c
	}
	c.ran = true
	if result, c.fault = driver.New(options).Prepare(c.settled.File()); c.fault == nil {
		c.optimised, c.fault = runTraced(result, 100*pureSteps)
	}
	if c.fault == nil && c.optimised.outcome != want.outcome {
		c.fault = fmt.Errorf("the outcome changed\n got %v\nwant %v", c.optimised.outcome, want.outcome)
	}
	return c
}

// optionsFor is -O2. One seed in three does without some optional passes, so that the
// analyses meet other shapes of code, and one in 16 verifies each pass.
func optionsFor(config sharing.Config, seed int) driver.Options {
	options := driver.Options{Level: 2, Analysis: config, VerifyEach: seed%16 == 0}
	if seed%3 != 0 {
		return options
	}
	// These two keep polymorphic values, and calls of small helpers.
	options.Disabled = [][]string{{"monomorphise"}, {"inline", "inline-late"}, nil}[seed/3%3]
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	for _, pass := range passes.Pipeline() {
		onTrial := slices.Contains([]string{"ownership", "reuse-cells", "stack-allocate"}, pass.Name)
		if pass.Optional && !onTrial && (pass.Stage == passes.Optimise || pass.Stage == passes.Close) && random.IntN(4) == 0 {
			options.Disabled = append(options.Disabled, pass.Name)
		}
	}
	return options
}

func describeComparison(options driver.Options, program generate.Program, found comparison) string {
	if *shrinkFinds && found.ran {
		found = compare(options, program.Shrink(func(p generate.Program) bool {
			c := compare(options, p)
			return c.ran && c.fault != nil
		}))
	}
	return fmt.Sprintf("%v\nwithout the passes [%s]:\n%s", found.fault, strings.Join(options.Disabled, ","), found.settled)
}

// No cell that is overwritten or put on the stack is missed, and no outcome changes.
func TestReuseIsSafe(t *testing.T) {
	compareGenerated(t, chosenAnalysis(t), *programCount)
}

func TestReuseIsSafeUnderEachAnalysis(t *testing.T) {
	eachAnalysis(t, func(t *testing.T, _ string, config sharing.Config) {
		compareGenerated(t, config, max(1, *programCount/25))
	})
}

func compareGenerated(t *testing.T, config sharing.Config, count int) {
	var next, generated, ran, reused, stacked, finds atomic.Int64
	summary := func() string {
		return fmt.Sprintf("%d generated, %d ran, %d reused a cell, %d put one on the stack, %d faulty",
			generated.Load(), ran.Load(), reused.Load(), stacked.Load(), finds.Load())
	}
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			programs := programsOf(generate.Pure(1))
			for n := int(next.Add(1)); n <= count && finds.Load() < int64(*maxFinds); n = int(next.Add(1)) {
				seed := *firstSeed + n - 1
				options, program := optionsFor(config, seed), programs.Example(seed)
				c := compare(options, program)
				for counter, holds := range map[*atomic.Int64]bool{&ran: c.ran, &reused: c.optimised.reused, &stacked: c.optimised.stacked, &finds: c.fault != nil} {
					if holds {
						counter.Add(1)
					}
				}
				if c.fault != nil {
					t.Errorf("seed %d: %s", seed, describeComparison(options, program, c))
				}
				if generated.Add(1)%10_000 == 0 {
					t.Log("so far:", summary())
				}
			}
		})
	}
	workers.Wait()
	t.Log(summary())
	if all := generated.Load(); all >= 200 && (ran.Load() < all*9/10 || reused.Load() < all/3 || stacked.Load() < all/20) {
		t.Error("too few programs ran, reused a cell or put one on the stack for the test to mean much")
	}
}

// Only compiled code shows how a reused cell fares with the collector, so each back end
// takes a program of many scenes.
func TestReuseAgreesUnderStress(t *testing.T) {
	const scenes = 6
	routes := slices.DeleteFunc(compiledRoutes(), func(r route) bool { return !r.stress || r.options.Level < 2 })
	for n := range max(scaled(len(routes)), *programCount/250) {
		seed := *firstSeed + n
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			t.Parallel()
			program, want, err := answerOfScenes(scenes, seed)
			if err != nil {
				t.Fatalf("%v\n%s", err, program)
			}
			attempt(func(t *testing.T, check func(generate.Program, outcome) error) {
				if fault := check(program, want); fault != nil {
					t.Error(report(program, check, fault))
				}
			}).along(t, sample(routes, seed))
		})
	}
}

// answerOfScenes draws again if need be, since one scene can spoil a whole program.
func answerOfScenes(scenes, seed int) (program generate.Program, want outcome, err error) {
	const draws = 10
	for i := range draws {
		program, want, err = answer(programsOf(generate.Pure(scenes)).Example(seed*draws + i))
		if !errors.Is(err, judge.ErrNoAnswer) {
			break
		}
	}
	return program, want, err
}
