package testsuite

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"sync/atomic"
	"testing"

	"pawns/driver"
	"pawns/passes"
	"pawns/testsuite/internal/generate"
	"pawns/testsuite/internal/judge"
)

// answer settles a program, and runs it as it was checked.
func answer(program generate.Program) (generate.Program, outcome, error) {
	settled, err := program.Settle(driver.New(driver.Options{}).Check)
	if errors.Is(err, driver.ErrRejected) {
		return settled, outcome{}, judge.ErrNoAnswer
	} else if err != nil {
		return settled, outcome{}, err
	}
	want, err := judge.Answer(driver.New(driver.Options{}), settled.File())
	return settled, want, err
}

// differs says how the route departs from the wanted outcome, if it does.
func (r route) differs(ctx context.Context, program generate.Program, want outcome) error {
	got, err := r.run(ctx, program.File(), judge.RouteSteps)
	return cmp.Or(err, got.Differs(want))
}

// report shows the smallest part of a program that still has a fault.
func report(program generate.Program, check func(generate.Program, outcome) error, fault error) string {
	smallest := program
	if *shrinkFinds {
		program.Shrink(func(p generate.Program) bool {
			settled, want, err := answer(p)
			if err != nil {
				return false
			}
			if err = check(settled, want); err != nil {
				smallest, fault = settled, err
			}
			return err != nil
		})
	}
	return fmt.Sprintf("%v\n%s", fault, smallest)
}

// programsOr is what -programs says, if that is given, and otherwise the count as -short scales it.
func programsOr(count int) int {
	count = scaled(count)
	flag.Visit(func(f *flag.Flag) {
		if f.Name == "programs" {
			count = *programCount
		}
	})
	return count
}

func generalProfile(seed int) generate.Profile {
	if seed%5 == 4 {
		return generate.Aliasing()
	}
	return generate.Computing()
}

// eachAnswer runs test, in parallel, on count generated programs, or as many as -programs says.
// The test calls try with each thing that must hold of the program and its outcome.
func eachAnswer(t *testing.T, count int, test func(t *testing.T, seed int, try attempt)) {
	eachAnswerOf(t, generalProfile, count, test)
}

func eachAnswerOf(t *testing.T, profile func(seed int) generate.Profile, count int, test func(t *testing.T, seed int, try attempt)) {
	count = programsOr(count)
	var tried, compared, failing, finds atomic.Int64
	t.Cleanup(func() {
		t.Logf("%d generated, %d compared, of which %d end in a run-time failure; %d faults", tried.Load(), compared.Load(), failing.Load(), finds.Load())
		if tried.Load() >= 50 && compared.Load() < tried.Load()*8/10 {
			t.Error("too few programs ran for the test to mean much")
		}
	})
	for seed := *firstSeed; seed < *firstSeed+count; seed++ {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			t.Parallel()
			if finds.Load() >= int64(*maxFinds) {
				t.Skip("there are enough faults to mend")
			}
			tried.Add(1)
			program, want, err := answer(programsOf(profile(seed)).Example(seed))
			if errors.Is(err, judge.ErrNoAnswer) {
				t.Skip(err)
			} else if err != nil {
				t.Fatalf("%v\n%s", err, program)
			}
			compared.Add(1)
			failing.Add(int64(min(want.Status, 1)))
			reported := false
			test(t, seed, func(t *testing.T, check func(generate.Program, outcome) error) {
				if fault := check(program, want); fault != nil && reported {
					t.Error(fault)
				} else if fault != nil {
					reported = true
					finds.Add(1)
					t.Error(report(program, check, fault))
				}
			})
		})
	}
}

// attempt checks something of a generated program and its outcome, and reports a shrunk program if it fails.
type attempt func(t *testing.T, check func(generate.Program, outcome) error)

func (try attempt) along(t *testing.T, routes []route) {
	for _, r := range routes {
		t.Run(r.name, func(t *testing.T) {
			r.need(t)
			try(t, func(p generate.Program, want outcome) error { return r.differs(t.Context(), p, want) })
		})
	}
}

func TestGeneratedAgree(t *testing.T) {
	eachAnswer(t, len(everyCompiledRoute()), func(t *testing.T, seed int, try attempt) {
		try.along(t, routesFor(seed)[1:])
	})
}

// aim is a profile that aims at one kind of fault, and the routes on which that would show.
type aim struct {
	name     string
	profile  generate.Profile
	routes   []string
	programs int
}

func aims() []aim {
	return []aim{
		{"views", generate.TwoViews(), []string{"interp-O1", "interp-O2"}, 40},
		{"cycles", generate.TailCycles(), []string{"llvm-O0-pawns", "llvm-O1-pawns", "llvm-O2-pawns"}, 12},
		{"chains", generate.Chains(), []string{"gcc-O2-stress", "llvm-O1-stress", "clang-O2-stress"}, 12},
	}
}

func TestAimedProgramsAgree(t *testing.T) {
	for _, aim := range aims() {
		t.Run(aim.name, func(t *testing.T) {
			routes := including(t, nil, aim.routes...)
			eachAnswerOf(t, func(int) generate.Profile { return aim.profile }, aim.programs, func(t *testing.T, seed int, try attempt) {
				try.along(t, sample(routes, seed))
			})
		})
	}
}

// The optimiser changes no outcome, whole or without one of its passes. This needs no C compiler.
func TestOptimiserAgrees(t *testing.T) {
	var withoutCorePass, withoutLowPass []route
	for _, pass := range passes.Pipeline() {
		r := interpreterRoute(2)
		r.name, r.options.Disabled = "without-"+pass.Name, []string{pass.Name}
		switch {
		case !pass.Optional:
		case pass.Stage == passes.Optimise || pass.Stage == passes.Close:
			withoutCorePass = append(withoutCorePass, r)
		case pass.Stage == passes.Lower:
			withoutLowPass = append(withoutLowPass, r)
		}
	}
	eachAnswer(t, 100, func(t *testing.T, seed int, try attempt) {
		try.along(t, append([]route{interpreterRoute(2)}, sample(withoutCorePass, seed)...))
		// The interpreter does not run Low, so here only the verifier judges.
		for _, r := range sample(withoutLowPass, seed) {
			t.Run(r.name, func(t *testing.T) {
				try(t, func(p generate.Program, _ outcome) error {
					_, err := driver.New(driver.Options{Level: 2, VerifyEach: true, Disabled: r.options.Disabled}).Compile(p.File())
					return err
				})
			})
		}
	})
}
