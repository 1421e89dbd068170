package fuzz

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"pawns/driver"
	"pawns/ir/interp"
	"pawns/ir/source"
	"pawns/testsuite/internal/generate"
	"pawns/testsuite/internal/judge"
)

// trial is what became of one program.
type trial struct {
	draft
	text               *source.File
	accepted, compared bool
	want               judge.Outcome
	fault              error
	route              route // where the fault showed
	checking           bool  // it showed in checking or watching the program
	err                error // why there is no verdict
}

func (s *search) try(ctx context.Context, seed int64) *trial {
	d := s.draw(seed)
	return s.settle(ctx, d, s.routes, d.verify)
}

// checker is the route that settles and watches programs.
func (s *search) checker() route { return route{*s.Routes[0], s.Routes[0], 1} }

// settle lets the checker mend a draft, and then tries it.
func (s *search) settle(ctx context.Context, d draft, routes []route, verify bool) *trial {
	t := &trial{draft: d, text: d.program.File(), route: s.checker(), checking: true}
	type settlement struct {
		program generate.Program
		judge.Verdict
	}
	settled, err := patiently(ctx, &t.route.Compiler, func(c *driver.Compiler) (s settlement, _ error) {
		s.program, s.Verdict = judge.Settle(c, d.program)
		return s, nil
	})
	if err != nil {
		t.fault = err
		return t
	}
	if t.text = settled.program.File(); settled.Accepted || settled.Fault != nil {
		// The text has lost its gaps, so even a fault must be found again, to have the right line.
		again := s.examine(ctx, d, d.file(settled.program), routes, verify)
		if again.fault != nil || settled.Fault == nil {
			return again
		}
	}
	t.accepted, t.fault = settled.Accepted, settled.Fault
	return t
}

// examine watches a program as it is, and takes it along the routes until one goes wrong.
func (s *search) examine(ctx context.Context, d draft, file *source.File, routes []route, verify bool) *trial {
	t := &trial{draft: d, text: file, route: s.checker(), checking: true}
	verdict, err := patiently(ctx, &t.route.Compiler, func(c *driver.Compiler) (judge.Verdict, error) {
		return judge.VerdictOn(judge.Watch(c, file)), nil
	})
	if t.accepted, t.fault = verdict.Accepted, errors.Join(err, verdict.Fault); t.fault != nil || !t.accepted || len(routes) == 0 {
		return t
	}
	// The answer owes nothing to the pipelines on trial.
	t.want, err = patiently(ctx, driver.New(driver.Options{Analysis: t.route.Analysis}), func(c *driver.Compiler) (judge.Outcome, error) {
		return judge.Answer(judge.Lean(c), file)
	})
	if errors.Is(err, judge.ErrNoAnswer) {
		return t
	} else if t.fault = err; err != nil {
		return t
	}
	t.compared, t.checking = true, false
	for _, t.route = range routes {
		t.route.VerifyEach = t.route.VerifyEach || verify
		if t.fault = t.route.differs(ctx, file, t.want); errors.As(t.fault, new(toolError)) {
			t.fault, t.err = nil, t.fault
		}
		if t.fault != nil || t.err != nil {
			break
		}
	}
	return t
}

// symptom tells faults apart, so that reducing does not slip from one to another.
func symptom(fault error) string {
	if f, ok := errors.AsType[*judge.OracleFault](fault); ok {
		return "oracle " + string(f.Kind)
	} else if f, ok := errors.AsType[*driver.Fault](fault); ok {
		return "pass " + f.Pass
	}
	for _, kind := range []error{errHang, errUnbuilt, errOutcome, interp.ErrStale, interp.ErrStuck, driver.ErrRejected, generate.ErrMalformed} {
		if errors.Is(fault, kind) {
			return kind.Error()
		}
	}
	return fmt.Sprint(fault)
}

var errOutcome = errors.New("the outcome differs")

// compare says where an outcome first departs from the wanted one, if it does.
func compare(got, want judge.Outcome) error {
	switch {
	case got == want:
		return nil
	case got.Status != want.Status || got.Stderr != want.Stderr:
		return fmt.Errorf("%w: it ends %s, and should end %s", errOutcome, ending(got), ending(want))
	}
	gotLines, wantLines := strings.SplitAfter(got.Stdout, "\n"), strings.SplitAfter(want.Stdout, "\n")
	line := 0
	for gotLines[line] == wantLines[line] { // Only the last line of each lacks a line end, so this stops in time.
		line++
	}
	return fmt.Errorf("%w: line %d of the output is %.200q, and should be %.200q", errOutcome, line+1, gotLines[line], wantLines[line])
}

func ending(o judge.Outcome) string {
	text := fmt.Sprint("with status ", o.Status)
	if o.Status < 0 {
		text = "by a signal"
	}
	if o.Stderr != "" {
		text += fmt.Sprintf(" and %.200q", strings.TrimSuffix(o.Stderr, "\n"))
	}
	return text
}
