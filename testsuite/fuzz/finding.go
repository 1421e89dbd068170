package fuzz

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"pawns/driver"
	"pawns/driver/reduce"
	"pawns/ir/source"
	"pawns/testsuite/internal/generate"
)

// Finding is a faulty program.
type Finding struct {
	Seed    int64
	Profile string
	// Route is the one of the plan's on which the fault showed. Backend is its own,
	// or the interpreter if that was enough to show the fault.
	Route   *driver.Compiler
	Backend driver.Backend
	// Watched says that it showed before any route was taken: in checking, or under the oracle.
	Watched bool
	// Program is the smallest that is known to have the Fault. Reduced says that reducing ran to its end.
	Program *source.File
	Fault   error
	Reduced bool
	// Pass is the first that goes wrong, or "" if none could be named. Evidence says how that is known, or why it is not.
	Pass, Evidence string
}

// String describes the finding in three lines, without its program.
func (f *Finding) String() string {
	culprit := "no pass is named"
	if f.Pass != "" {
		culprit = "the first pass that goes wrong is " + f.Pass
	}
	return fmt.Sprintf("seed %d, of the profile %s, is faulty\n%v\n%s: %s", f.Seed, f.Profile, f.Fault, culprit, f.Evidence)
}

func (t *trial) finding() *Finding {
	return &Finding{Seed: t.seed, Profile: t.profile, Route: t.route.given, Backend: t.route.Backend, Watched: t.checking,
		Program: t.text, Fault: t.fault, Evidence: "the search was stopped first"}
}

// reduceLimit bounds the reducing of one program. Only a fault that is slow to show comes near it.
const reduceLimit = 5 * time.Minute

// explain names the pass and reduces the program. The finding is whole after each step, since ctx may end at any.
func (s *search) explain(ctx context.Context, t *trial, finding *Finding, progress func()) error {
	name := func() {
		if pass, evidence := t.blame(ctx); ctx.Err() == nil {
			finding.Pass, finding.Evidence = pass, evidence
		}
	}
	name()
	if errors.Is(t.fault, generate.ErrMalformed) || errors.Is(t.fault, errHang) && errors.As(t.fault, new(*driver.Fault)) {
		return nil // Every step with a pass that hangs would lose a core.
	}
	limited, cancel := context.WithTimeout(ctx, reduceLimit)
	defer cancel()
	routes, wanted := []route{t.route}, symptom(t.fault)
	routes[0].VerifyEach = t.route.VerifyEach && errors.As(t.fault, new(*driver.Fault))
	if routes[0].haste = 10; t.checking {
		routes = nil
	}
	var trouble error
	keep := func(other *trial) bool {
		trouble = cmp.Or(trouble, limited.Err(), other.err)
		same := trouble == nil && other.fault != nil && symptom(other.fault) == wanted
		if same {
			t, finding.Program, finding.Fault = other, other.text, other.fault
		}
		progress()
		return same
	}
	// The generator's own steps come first. They mend the marks after each cut, so few of them are wasted.
	d := t.draft
	d.program.Shrink(func(smaller generate.Program) bool {
		d.program = smaller
		return trouble == nil && keep(s.settle(limited, d, routes, false))
	})
	_, err := reduce.Shrink(limited, t.text, func(ctx context.Context, candidate *source.File) (bool, error) {
		same := keep(s.examine(ctx, d, candidate, routes, false))
		return same, trouble
	}, nil)
	finding.Reduced = err == nil
	name()
	if errors.Is(err, reduce.ErrOriginal) {
		finding.Evidence += "; the fault does not show every time"
	} else if limited.Err() == nil {
		return err
	}
	return nil
}
