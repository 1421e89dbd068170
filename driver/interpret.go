package driver

import (
	"errors"

	"pawns/driver/internal/report"
	"pawns/ir/interp"
	"pawns/ir/source"
	"pawns/passes"
)

// Prepare checks a program and leaves in Result.Unit the Core that [Result.Interpret]
// should run. At Level 0 that is Core as it was checked, which owes nothing to the
// optimiser; otherwise it has been through every pass from Core to Core.
func (c *Compiler) Prepare(root *source.File) (*Result, error) {
	count := c.checkingPasses()
	for i, pass := range c.Pipeline {
		transforms := pass.Stage == passes.Optimise || pass.Stage == passes.Close
		if transforms && c.Level > 0 {
			count = i + 1
		}
	}
	if len(c.CFiles) > 0 {
		return &Result{Unit: &passes.Unit{}}, &OptionError{"the interpreter cannot run C files; use --backend=c"}
	}
	result, err := c.run(root, count)
	if err == nil {
		err = result.refuse(interp.Check(result.Unit.Core))
	}
	return result, err
}

// Interpret runs the result of Prepare on the reference interpreter, and returns
// the program's exit status.
func (r *Result) Interpret(options interp.Options) (status int, err error) {
	const step = "(interpreter)"
	defer func() {
		if cause := recover(); cause != nil {
			err = panicked(step, cause)
		}
	}()
	status, err = interp.Run(r.Unit.Core, options)
	if errors.Is(err, interp.ErrStuck) || errors.Is(err, interp.ErrStale) {
		err = &Fault{Pass: step, Err: err}
	}
	return status, r.refuse(err)
}

// NeedsC reports whether the interpreter refused the program because it uses a function written in C.
func (r *Result) NeedsC() (function string, needed bool) { return r.refusedC, r.refusedC != "" }

// refuse turns a refusal of the interpreter into a diagnostic.
func (r *Result) refuse(err error) error {
	refusal, ok := errors.AsType[*interp.Refusal](err)
	switch {
	case !ok:
		return err
	case refusal.Func == nil:
		return rejectUndefined(r, []string{"main"})
	case refusal.Func.Foreign != nil:
		r.refusedC = refusal.Func.Source
		d := r.Unit.Diagnostics.Add(refusal.Func.Pos, source.Limit, refusal.Func.Source, refusal.Error())
		d.Notes, d.Help = []source.Note{{Pos: refusal.Use, Text: "`main` can reach this use of it"}}, "run the program with --backend=c"
		r.Diagnostics = report.Arrange(r.Unit.Diagnostics.List)
	}
	return ErrRejected
}
