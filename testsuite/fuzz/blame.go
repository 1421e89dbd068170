package fuzz

import (
	"context"
	"errors"
	"slices"
	"sort"

	"pawns/driver"
	"pawns/passes"
	"pawns/testsuite/internal/generate"
	"pawns/testsuite/internal/judge"
)

// blame names the first pass that goes wrong on a faulty program, and says how that is known.
func (t *trial) blame(ctx context.Context) (pass, evidence string) {
	crash, crashed := errors.AsType[*driver.Fault](t.fault)
	switch {
	case errors.Is(t.fault, generate.ErrMalformed):
		return "", "the generator, or the edit of a diagnostic, wrote what is no program"
	case crashed && errors.Is(crash, errHang):
		return crash.Pass, "it was running when the time ran out"
	}
	verifying := t.route.Compiler
	verifying.VerifyEach = true
	_, err := patiently(ctx, &verifying, func(c *driver.Compiler) (*driver.Result, error) {
		if t.checking {
			return c.Check(t.text)
		}
		return c.Compile(t.text)
	})
	sound := len(t.route.Pipeline) // So many passes leave code that verifies.
	invalid, isInvalid := errors.AsType[*driver.Fault](err)
	if isInvalid {
		sound = max(0, slices.IndexFunc(t.route.Pipeline, func(p passes.Pass) bool { return p.Name == invalid.Pass }))
	}
	if !t.checking {
		if pass, evidence = t.interpretAfterEach(ctx, sound); evidence != "" {
			return pass, evidence
		}
	}
	switch {
	case isInvalid && crashed && crash.Pass == invalid.Pass:
		return invalid.Pass, "the code before it verifies"
	case isInvalid:
		return invalid.Pass, "verifying after each pass gives " + invalid.Error()
	case errors.As(t.fault, new(*judge.OracleFault)):
		return "sharing", "the checker accepts the program, and the oracle faults its run"
	case t.checking:
		return "", "the checked code verifies, and yet cannot be run"
	}
	return t.bisect(ctx)
}

// interpretAfterEach finds the first among so many passes whose Core gives the wrong outcome.
func (t *trial) interpretAfterEach(ctx context.Context, count int) (pass, evidence string) {
	pipeline := t.route.Pipeline
	checked := slices.IndexFunc(pipeline, func(p passes.Pass) bool { return p.Stage == passes.Optimise || p.Stage == passes.Close })
	for end := max(1, checked); end <= count && pipeline[end-1].Stage != passes.Lower && pipeline[end-1].Stage != passes.Emit; end++ {
		last := pipeline[end-1]
		if end > checked && !t.route.runs(last) {
			continue
		}
		shorter := t.route
		shorter.Pipeline, shorter.VerifyEach = pipeline[:end], false
		shorter.Disabled = slices.DeleteFunc(slices.Clone(shorter.Disabled), func(name string) bool {
			return !slices.ContainsFunc(shorter.Pipeline, func(p passes.Pass) bool { return p.Name == name })
		})
		if shorter.interpret(ctx, (*driver.Compiler).Compile, t.text, t.want) == nil {
			continue
		} else if end > checked {
			return last.Name, "the interpreter gives the right outcome just before it, and not just after"
		}
		return t.bisect(ctx) // The passes up to the checks leave nothing to interpret.
	}
	return "", ""
}

func (r route) runs(pass passes.Pass) bool {
	return pass.Level <= r.Level && pass.Serves(r.Backend) && !slices.Contains(r.Disabled, pass.Name)
}

// bisect finds how many of the optional passes it takes to bring the fault on.
// An outside pass that keeps its language is taken to be optional, whatever its row says.
func (t *trial) bisect(ctx context.Context) (pass, evidence string) {
	r, standard := t.route, passes.Pipeline()
	r.Pipeline = slices.Clone(r.Pipeline)
	var optional []string
	for i, p := range r.Pipeline {
		isOutside := !slices.ContainsFunc(standard, func(q passes.Pass) bool { return q.Name == p.Name })
		if r.runs(p) && (p.Optional || isOutside && p.In.Name == p.Out.Name) {
			r.Pipeline[i].Optional, optional = true, append(optional, p.Name)
		}
	}
	failsWithout := func(names []string) bool {
		fewer := r
		fewer.Disabled = slices.Concat(r.Disabled, names)
		return fewer.differs(ctx, t.text, t.want) != nil
	}
	switch needed := sort.Search(len(optional)+1, func(n int) bool { return failsWithout(optional[n:]) }); {
	case needed > len(optional):
		return "", "the fault did not show again"
	case needed == 0 && r.isInterpreted():
		return "", "the fault needs no optional pass, so it is in a required one that comes before the checks end"
	case needed == 0:
		return "", "the fault needs no optional pass, so it is in a required one, the runtime or the tool chain"
	default:
		return optional[needed-1], "the outcome is right with only the optional passes before it; if it is sound, it exposes a fault in a later step"
	}
}
