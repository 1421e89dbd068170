package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/pflag"

	"pawns/bench/chart"
	"pawns/driver"
	"pawns/driver/precision"
	"pawns/ir/source"
	"pawns/passes/sharing"
)

func precisionCommand() command {
	return command{"precision", "FILE...", "compare the sharing domains with each other and with real runs", []flagGroup{precisionFlags}, runPrecision}
}

// precisionChoices are the flags of pawnsc precision.
type precisionChoices struct {
	plan             precision.Plan
	domains, without []string
	csv, svg         string
}

func precisionFlags(set *pflag.FlagSet, in *invocation) {
	p := &in.precision
	set.StringSliceVar(&p.domains, "domain", nil, "these `DOMAINS` of types, folded, paths and unfolded (default all, or with --without paths)")
	set.StringSliceVar(&p.without, "without", nil, "add a row without each of these refinement `RULES` in turn, or all")
	declareRefinements(set, in)
	declareComponentLimit(set, &p.plan.MaxComponents)
	set.Func("basis", "count pairs in the components of this `DOMAIN` (default unfolded)", func(name string) (err error) {
		p.plan.Basis, err = domainNamed(name)
		return err
	})
	set.BoolVar(&p.plan.ByFunction, "by-function", false, "also give the counts of each function")
	set.Int64Var(&p.plan.Steps, "steps", precision.DefaultSteps, "stop a run after `N` steps")
	set.Int64Var(&p.plan.Work, "watch-budget", precision.DefaultWork, "stop watching a run after this much `WORK`")
	set.BoolVar(&in.json, "json", false, "print the report as JSON, and no table")
	set.StringVar(&p.csv, "csv", "", "write CSV to `FILE`, or with none to standard output")
	set.Lookup("csv").NoOptDefVal = "-"
	set.StringVar(&p.svg, "svg", "", "write a chart to `FILE`, or - for standard output")
	set.StringArrayVarP(&p.plan.ImportPath, "import-path", "I", nil, "also look for modules in `DIR`")
	set.Var(&in.syntax, "syntax", "read the files in this `NOTATION`, paper or classic (default: recognise it)")
}

func runPrecision(in *invocation) error {
	p := &in.precision
	if err := in.checkPrecisionFlags(); err != nil {
		return err
	}
	plan := p.plan
	var err error
	if plan.Analyses, err = p.analyses(in.options.Analysis.Without); err != nil {
		return err
	}
	if plan.Programs, err = in.precisionPrograms(); err != nil {
		return err
	}
	report, err := plan.Run()
	if err != nil {
		return err
	}
	asJSON := in.json
	in.json = asJSON && report.IsEmpty() // Otherwise standard output is the report's.
	var verdict error
	for _, file := range report.Files {
		if file.Outcome == precision.Invalid {
			verdict = errors.Join(driver.ErrRejected, in.report(&driver.Result{Diagnostics: file.Diagnostics}, nil))
		}
	}
	if in.json = asJSON; !report.IsEmpty() {
		if err := in.deliverPrecision(report); err != nil {
			return err
		}
	}
	for _, fault := range report.Faults {
		fmt.Fprintln(os.Stderr, fault)
	}
	if len(report.Faults) > 0 {
		return brokenPromise()
	}
	return verdict
}

func (in *invocation) checkPrecisionFlags() error {
	p := &in.precision
	// The value of --csv is optional, so that of `--csv out.csv` arrives as an operand.
	if i := slices.IndexFunc(in.operands, func(path string) bool { return filepath.Ext(path) == ".csv" }); i >= 0 && p.csv == "-" {
		p.csv, in.operands = in.operands[i], slices.Concat(in.operands[:i], in.operands[i+1:])
	}
	switch {
	case p.plan.Steps < 1 || p.plan.Work < 1:
		return usagef("--steps and --watch-budget must be at least 1")
	case in.json && p.usesStdout():
		return usagef("two reports cannot go to the same place")
	}
	return checkReportPaths(in.operands, p.csv, p.svg)
}

func (p *precisionChoices) usesStdout() bool { return p.csv == "-" || p.svg == "-" }

// analyses gives the rows, none of which has the disabled refinements.
func (p *precisionChoices) analyses(disabled []sharing.Refinement) ([]sharing.Config, error) {
	var domains []sharing.Domain
	for _, name := range p.domains {
		domain, err := domainNamed(name)
		if err != nil {
			return nil, usagef("there is no domain %q: %v", name, err)
		}
		domains = append(domains, domain)
	}
	var without []sharing.Refinement
	for _, name := range p.without {
		if name == "all" {
			without = append(without, sharing.Refinements()...)
		} else if refinement, err := refinementNamed(name); err != nil {
			return nil, usagef("there is no refinement %q: %v", name, err)
		} else {
			without = append(without, refinement)
		}
	}
	if len(domains) == 0 {
		if domains = sharing.Domains(); len(without) > 0 {
			domains = []sharing.Domain{sharing.Paths{}}
		}
	}
	without = slices.DeleteFunc(without, func(r sharing.Refinement) bool { return slices.Contains(disabled, r) })
	analyses := precision.Analyses(domains, without...)
	for i := range analyses {
		analyses[i].Without = slices.Concat(disabled, analyses[i].Without)
	}
	return analyses, nil
}

// precisionPrograms passes over C files, which only a compiled program could use.
func (in *invocation) precisionPrograms() (programs []precision.Program, err error) {
	paths, _, err := in.inputs()
	if err != nil {
		return nil, err
	}
	for _, path := range paths {
		var program precision.Program
		if path == stdinOperand {
			program.Source, err = in.readSource(path)
		} else {
			program, err = precision.Load(path)
		}
		if failed, ok := errors.AsType[*fs.PathError](err); ok {
			return nil, cannotRead(failed.Path, err)
		} else if errors.As(err, new(*source.Error)) {
			return nil, in.unread(path, err)
		} else if err != nil {
			return nil, err
		}
		program.Source = in.syntax.applyTo(program.Source)
		programs = append(programs, program)
	}
	return programs, nil
}

func (in *invocation) deliverPrecision(report *precision.Report) (err error) {
	p := &in.precision
	if in.json {
		_, err = fmt.Print(report.JSON())
	} else if !p.usesStdout() {
		_, err = fmt.Print(report.Table())
	}
	return errors.Join(err, writeReport(p.csv, report.CSV()), writeReport(p.svg, precisionChart(report).SVG()))
}

// precisionChart draws counts of very different sizes on one axis, each as a share of its largest.
func precisionChart(report *precision.Report) chart.Bars {
	bars := chart.Bars{Title: "Each count as a percentage of its largest (shorter is more precise)", Format: "%.1f%%"}
	for _, row := range report.Domains {
		bars.Series = append(bars.Series, row.Name)
	}
	bars.Series = append(bars.Series, "seen in a run")
	// group takes a count for each analysis, and perhaps one more for the runs.
	group := func(label string, count func(precision.Row) int, seen ...int) {
		var counts []int
		for _, row := range report.Domains {
			counts = append(counts, count(row))
		}
		counts = append(counts, seen...)
		largest := slices.Max(counts)
		g := chart.Group{Label: fmt.Sprintf("%s (100%% = %d)", label, largest)}
		if largest == 0 {
			g.Label, counts = label+" (none)", nil
		}
		for i, n := range counts {
			g.Bars = append(g.Bars, chart.Bar{Series: i, Value: 100 * float64(n) / float64(largest)})
		}
		bars.Groups = append(bars.Groups, g)
	}
	first := report.Domains[0]
	group("pairs predicted", func(r precision.Row) int { return r.PairsPredicted })
	group("pairs at points reached", func(r precision.Row) int { return r.PairsReached }, first.PairsObserved)
	group("marks required", func(r precision.Row) int { return r.MarksRequired }, first.MarksRequired-first.MarksUnneeded)
	group("errors", func(r precision.Row) int { return r.Errors })
	if first.Cells != nil {
		bars.Title = "Each count as a percentage of its largest (shorter is more precise, but for allocations saved)"
		group("cells allocated", func(r precision.Row) int { return r.CellsAllocated })
		group("allocations saved", func(r precision.Row) int { return max(0, r.AllocationsSaved) })
	}
	return bars
}
