package driver

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"pawns/driver/internal/report"
	"pawns/driver/internal/suggest"
	"pawns/ir/source"
	"pawns/passes"
	"pawns/passes/sharing"
)

// Opt reads a dump of Core or Low, runs the named passes on it in order, and returns
// what a dump after the last would show. A name such as "inline..simplify" stands for
// those rows of the pipeline, as the options choose among them. A pass that is named
// alone runs at any level. The analyses that a pass reads are run for it.
func (c *Compiler) Opt(dump *source.File, names []string) (text string, result *Result, err error) {
	unit := &passes.Unit{Root: dump, Analysis: c.Analysis, LinkedWithC: len(c.CFiles) > 0, Profiled: c.Profile}
	o := &optRun{Compiler: c, result: &Result{Unit: unit}, dumper: newDumper(&c.Options, unit), fresh: map[string]bool{}}
	if text, err = o.all(names); err == nil && c.rejects(unit) {
		err = ErrRejected
	}
	o.result.Diagnostics = report.Arrange(unit.Diagnostics.List)
	o.dumper.writeDocument(o.result.Diagnostics)
	if err != nil {
		return "", o.result, err
	}
	return text, o.result, o.dumper.finish()
}

// optRun is one call of Opt.
type optRun struct {
	*Compiler
	result   *Result
	dumper   *dumper
	language passes.Language // of the program as it is now
	fresh    map[string]bool // the rows that have run since it last changed
}

func (o *optRun) all(names []string) (string, error) {
	unit := o.result.Unit
	rows, err := o.rows(names)
	if err == nil {
		err = o.checkPasses(len(o.Pipeline))
	}
	if err == nil {
		err = o.read(len(rows) > 0)
	}
	if err != nil {
		return "", err
	}
	o.result.hasMain = unit.Core != nil && unit.Core.Main != nil || unit.Low != nil && unit.Low.Main != ""
	for _, pass := range rows {
		if !isCheck(pass) && o.rejects(unit) {
			return "", ErrRejected
		}
		if err := o.step(pass); err != nil {
			return "", err
		}
	}
	switch last := len(rows) - 1; {
	case last >= 0 && rows[last].Dump != nil:
		return rows[last].Dump(unit, o.dumper.filter()), nil
	case last >= 0 && rows[last].Name == emitCPass && unit.Side != nil:
		return o.result.WholeC(), nil
	}
	return o.dumper.program(o.language), nil
}

const emitCPass = "emit-c"

func isCheck(pass passes.Pass) bool { return pass.Stage == passes.Type || pass.Stage == passes.Analyse }

// isRunOnDemand reports whether opt runs a row for another that needs it. A row
// that has a dump of its own and keeps the language leaves its result beside the program.
func isRunOnDemand(pass passes.Pass) bool { return pass.Dump != nil && pass.In.Name == pass.Out.Name }

func (c *Compiler) indexOf(name string) int {
	return slices.IndexFunc(c.Pipeline, func(pass passes.Pass) bool { return pass.Name == name })
}

// rows returns the passes that names stand for.
func (o *optRun) rows(names []string) (rows []passes.Pass, err error) {
	var known []string
	for _, pass := range o.Pipeline {
		known = append(known, pass.Name)
	}
	for _, name := range names {
		first, last, isRange := strings.Cut(strings.TrimSpace(name), "..")
		if !isRange {
			last = first
		}
		from, to := o.indexOf(first), o.indexOf(last)
		switch {
		case first+last == "":
			continue
		case from < 0:
			return nil, &OptionError{fmt.Sprintf("there is no pass %q%s", first, suggest.Hint(first, known))}
		case to < 0:
			return nil, &OptionError{fmt.Sprintf("there is no pass %q%s", last, suggest.Hint(last, known))}
		case from > to:
			return nil, &OptionError{fmt.Sprintf("%s comes after %s in the pipeline", first, last)}
		}
		backend := o.Pipeline[to].Backend
		if backend == "" {
			backend = o.Backend
		}
		for _, pass := range o.Pipeline[from : to+1] {
			if !isRange {
				pass.Level = 0
			}
			if pass.Serves(backend) {
				pass.Backend = ""
				rows = append(rows, pass)
			}
		}
	}
	return rows, nil
}

// step runs a pass, after the analyses that it needs.
func (o *optRun) step(pass passes.Pass) error {
	unit := o.result.Unit
	if err := o.admit(pass); err != nil {
		return err
	}
	for _, need := range pass.After {
		if i := o.indexOf(need.Pass); i >= 0 && isRunOnDemand(o.Pipeline[i]) && !o.fresh[need.Pass] {
			if err := o.step(o.Pipeline[i]); err != nil {
				return err
			}
		}
	}
	if pass.Out.Family == passes.Target {
		unit.Low.ImportOmitted()
	}
	o.dumper.pruned = o.dumper.pruned || o.indexOf(pass.Name) > o.indexOf(prunePass)
	err := o.runPass(pass, o.result, o.dumper, &claimChecker{unit: unit})
	// Passes can be named in an order that the pipeline never has, so all are verified.
	if err == nil && !o.VerifyEach {
		err = verifyOutput(pass, unit)
	}
	if fault, ok := errors.AsType[*Fault](err); ok && !errors.As(err, new(*sharing.FoldError)) {
		return o.explain(pass, fault)
	}
	if !pass.ChangesNothing() && !isRunOnDemand(pass) {
		clear(o.fresh)
	}
	o.fresh[pass.Name], o.language = true, pass.Out
	return err
}

// admit says why a pass cannot take the program, if it cannot.
func (o *optRun) admit(pass passes.Pass) error {
	have, want, unit := o.language, pass.In, o.result.Unit
	// The languages of Low differ only in their forms, so a program may be in several.
	if have.Name == want.Name || have.Family == passes.Low && want.Family == passes.Low && want.Verify(unit) == nil {
		return o.refuseRejected(pass)
	}
	message := fmt.Sprintf("the pass %s takes %s, but the program is in %s", pass.Name, want.Name, have.Name)
	from := slices.IndexFunc(o.Pipeline, func(p passes.Pass) bool { return p.In.Name == have.Name && p.Out.Name != have.Name })
	switch {
	case want.Family == passes.Text || want.Family == passes.Surface:
		message += "; opt runs only the passes after flatten"
	case 0 <= from && from < o.indexOf(pass.Name):
		message += fmt.Sprintf("; make the dump with --dump-before=%s, or name the passes between, as in %s..%[1]s", pass.Name, o.Pipeline[from].Name)
	default:
		message += fmt.Sprintf(", which comes later; make the dump with --dump-before=%s", pass.Name)
	}
	return &OptionError{message}
}

func (o *optRun) refuseRejected(pass passes.Pass) error {
	unit := o.result.Unit
	if isCheck(pass) || pass.In.Family != passes.Core {
		return nil
	}
	for _, f := range unit.Core.Funcs {
		if f.IsRejected() {
			unit.Diagnostics.Add(f.Pos, source.Undefined, f.Source, fmt.Sprintf("`%s` had an error and has no body, so only the checks can run", f.Name))
			return ErrRejected
		}
	}
	return nil
}

// explain reports a pass that failed. The verifiers do not know all that each pass
// relies on, so with a program from a dump that need not be a fault in pawnsc.
func (o *optRun) explain(pass passes.Pass, fault *Fault) error {
	unit := o.result.Unit
	d := unit.Diagnostics.Add(unit.Root.At(0), source.Limit, "", fmt.Sprintf("the pass %s cannot handle this program", pass.Name))
	d.Notes = []source.Note{{Text: strings.TrimPrefix(fault.Err.Error(), "runtime error: ")}}
	if d.Function = fault.Function; d.Function != "" {
		d.Notes[0].Text = "in " + d.Function + ": " + d.Notes[0].Text
	}
	for _, need := range pass.After {
		if !o.fresh[need.Pass] {
			d.Notes = append(d.Notes, source.Note{Text: fmt.Sprintf("it must follow %s: %s", need.Pass, need.Because)})
		}
	}
	d.Help = fmt.Sprintf("give it a program like those that --dump-before=%s shows", pass.Name)
	return ErrRejected
}
