// Package fuzz tests a compiler on generated programs. Each program runs under the oracle, and then along
// each route, where it must give the outcome that it gave on the reference interpreter.
// A faulty program is reduced, and the first pass that goes wrong on it is named.
//
//	compiler := driver.New(driver.Options{Level: 2, Backend: driver.BackendInterp})
//	compiler.Pipeline = slices.Insert(compiler.Pipeline, at, myPass)
//	report, err := fuzz.Plan{Routes: []*driver.Compiler{compiler}, Programs: 1000}.Run(ctx)
package fuzz

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"pawns/driver"
)

// Plan is one search. The same plan finds the same faults, on any number of cores.
type Plan struct {
	// Routes are the compilers on trial, each with its own options and pipeline. The first also
	// checks the programs, so its analysis is the one that the oracle tests.
	Routes []*driver.Compiler
	// Profiles are the kinds of program to take turns with, by name; nil for all of [Profiles].
	Profiles []string
	// Seed is that of the first program. Each of the others has the next.
	Seed int64
	// The search ends with the first of these limits that it reaches; 0 is no limit, except that for Faults it is 1.
	Programs int
	Time     time.Duration // reducing comes on top
	Faults   int
	// Progress, unless nil, hears of each program and each step of reducing, one call at a time.
	Progress func(Report)
}

// Report is what a search has done.
type Report struct {
	Generated int // programs, with the seeds from the plan's on
	Accepted  int // those that the checker accepted, and so ran under the oracle
	Compared  int // those that also ended in time, and so were taken along the routes
	Findings  []*Finding
}

// Run searches on all cores, and then reduces what it found. A fault in a compiler is a finding and no error.
// If ctx ends, or a tool fails, the report has what was done so far.
func (p Plan) Run(ctx context.Context) (Report, error) {
	var report Report
	s, err := newSearch(ctx, p)
	if err != nil {
		return report, err
	}
	progress := func() {
		if p.Progress != nil {
			p.Progress(report)
		}
	}
	var faulty []*trial
	for t := range s.trials(ctx) {
		if err = t.err; err != nil {
			break
		}
		report.add(t)
		if progress(); t.fault != nil {
			if faulty = append(faulty, t); len(faulty) == max(1, p.Faults) {
				break
			}
		}
	}
	for i, t := range faulty {
		err = cmp.Or(err, s.explain(ctx, t, report.Findings[i], progress))
	}
	return report, cmp.Or(ctx.Err(), err)
}

func (r *Report) add(t *trial) {
	r.Generated++
	if t.accepted {
		r.Accepted++
	}
	if t.compared {
		r.Compared++
	}
	if t.fault != nil {
		r.Findings = append(r.Findings, t.finding())
	}
}

type search struct {
	Plan
	profiles []profile
	routes   []route
}

func newSearch(ctx context.Context, plan Plan) (s *search, err error) {
	if len(plan.Routes) == 0 || slices.Contains(plan.Routes, nil) || plan.Programs < 0 || plan.Time < 0 || plan.Faults < 0 {
		return nil, &driver.OptionError{Message: "a plan needs a compiler among its routes, and no negative limit"}
	}
	s = &search{Plan: plan, routes: routesOf(plan.Routes)}
	if s.profiles, err = profilesNamed(plan.Profiles); err != nil {
		return nil, err
	}
	for _, r := range s.routes {
		if err := r.checkTools(ctx); err != nil {
			return nil, cmp.Or(ctx.Err(), err)
		}
	}
	return s, nil
}

// trials tries programs on all cores, and yields them in the order of their seeds.
func (s *search) trials(ctx context.Context) func(yield func(*trial) bool) {
	return func(yield func(*trial) bool) {
		ctx, cancel := context.WithCancel(ctx)
		start, done := time.Now(), make(chan *trial)
		var started atomic.Int64
		var workers sync.WaitGroup
		for range runtime.GOMAXPROCS(0) {
			workers.Go(func() {
				for ctx.Err() == nil && (s.Time == 0 || time.Since(start) < s.Time) {
					n := started.Add(1)
					if s.Programs > 0 && n > int64(s.Programs) {
						return
					}
					t := s.try(ctx, s.Seed+n-1)
					select {
					case done <- t:
					case <-ctx.Done():
					}
				}
			})
		}
		go func() {
			workers.Wait()
			close(done)
		}()
		defer workers.Wait() // They have temporary files to remove.
		defer cancel()
		early, next := map[int64]*trial{}, s.Seed
		for t := range done {
			for early[t.seed] = t; early[next] != nil; next++ {
				if ctx.Err() != nil || !yield(early[next]) {
					return
				}
				delete(early, next)
			}
		}
	}
}

// errHang is the cause of a fault that took all its time to show.
var errHang = errors.New("it does not end")

func hang(limit time.Duration) error { return fmt.Errorf("%w within %v", errHang, limit) }
