package precision

import (
	"bytes"
	"errors"
	"slices"

	"pawns/driver"
	"pawns/ir/interp"
	"pawns/ir/source"
	"pawns/passes"
	"pawns/passes/oracle"
	"pawns/passes/sharing"
)

// measure adds one program to the report. The program is made into Core once, so
// that all analyses and runs speak of the same variables and points.
func (p *Plan) measure(program Program, report *Report) error {
	front := driver.Compiler{Options: driver.Options{ImportPath: p.ImportPath}, Pipeline: p.Pipeline[:analysisStart(p.Pipeline)]}
	typed, err := front.Check(program.Source)
	if errors.Is(err, driver.ErrRejected) {
		report.Files = append(report.Files, invalid(program, typed.Diagnostics))
		return nil
	} else if err != nil {
		return err
	}
	reuse := passes.Pass{Name: "reuse-core", Stage: passes.Type, Run: func(u *passes.Unit) error {
		u.Surface, u.Core = typed.Unit.Surface, typed.Unit.Core
		return nil
	}}
	refusal, _ := errors.AsType[*interp.Refusal](interp.Check(typed.Unit.Core))

	var runs []*driver.Watched
	basis := Setup{Analysis: sharing.Config{Domain: p.Basis, MaxComponents: p.MaxComponents}}
	for _, setup := range slices.Concat([]Setup{basis}, p.Setups) {
		pipeline := p.pipelineOf(setup)
		compiler := &driver.Compiler{Options: driver.Options{Analysis: setup.Analysis}, Pipeline: slices.Concat([]passes.Pass{reuse}, pipeline[analysisStart(pipeline):])}
		run, err := p.observe(compiler, program, refusal == nil)
		if err != nil {
			return err
		}
		if len(runs) > 0 {
			run.Report = &oracle.Report{Faults: run.Faults} // The rest is large, and is read only of the basis.
		}
		runs = append(runs, run)
	}
	s := &survey{report: report, program: program.Source.Name, basis: runs[0], runs: runs[1:]}
	file := File{Name: program.Source.Name, Outcome: outcome(s.basis, refusal), Optimised: Rejected}
	var tallies []*tally
	if refusal != nil {
		file.Optimised = file.Outcome
	} else if slices.ContainsFunc(runs, func(run *driver.Watched) bool { return run.Accepted }) {
		if tallies, file.Optimised, err = p.countCells(program); err != nil {
			return err
		}
	}
	file.Domains = s.count(typed.Unit.Core, tallies)
	report.Files = append(report.Files, file)
	addRows(report.Domains, file.Domains)
	if p.ByFunction {
		report.Functions = append(report.Functions, s.functions...)
	}
	return nil
}

func invalid(program Program, diagnostics []*source.Diagnostic) File {
	file := File{Name: program.Source.Name, Outcome: Invalid, Optimised: Invalid, Domains: []Row{}, Diagnostics: diagnostics}
	if i := slices.IndexFunc(diagnostics, func(d *source.Diagnostic) bool { return !d.Code.IsWarning() }); i >= 0 {
		file.Reason = diagnostics[i].String()
	}
	return file
}

// observe checks a program and, if it can run, watches it whatever the verdict.
func (p *Plan) observe(compiler *driver.Compiler, program Program, canRun bool) (*driver.Watched, error) {
	if canRun {
		return compiler.Watch(program.Source, driver.WatchOptions{
			Run:  interp.Options{Stdin: bytes.NewReader(program.Input), Steps: p.Steps},
			Work: p.Work, DespiteErrors: true,
		})
	}
	result, err := compiler.Check(program.Source)
	watched := &driver.Watched{Result: result, Report: &oracle.Report{}, Accepted: err == nil}
	if errors.Is(err, driver.ErrRejected) {
		err = nil
	}
	return watched, err
}

func outcome(run *driver.Watched, refusal *interp.Refusal) Outcome {
	switch {
	case refusal != nil && refusal.Func == nil:
		return NoMain
	case refusal != nil:
		return NeedsC
	case slices.ContainsFunc(run.Faults, func(f *oracle.Fault) bool { return f.Kind == oracle.WrongShape }):
		return Unsafe
	case run.Exhausted:
		return OutOfWork
	case !run.Finished:
		return OutOfSteps
	case run.Status != 0:
		return Failed
	}
	return Finished
}
