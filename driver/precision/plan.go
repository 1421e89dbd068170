// Package precision compares sharing analyses. It checks programs under each,
// runs them under the oracle, and counts what was predicted against what happened.
// It also counts the allocations that each lets the optimiser save.
// docs/precision.md defines the counts.
//
//	program, err := precision.Load("tree.pawns")
//	report, err := precision.Plan{Programs: []precision.Program{program}}.Run()
//	fmt.Print(report.Table())
package precision

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"

	"pawns/driver"
	"pawns/ir/limits"
	"pawns/ir/source"
	"pawns/passes"
	"pawns/passes/sharing"
)

// The budgets of one run, unless a Plan gives others.
const (
	DefaultSteps = 1_000_000
	DefaultWork  = 10_000_000
)

// Plan is an experiment. Only Programs is required.
type Plan struct {
	Programs []Program
	// Analyses and then Setups are the rows of the report. With neither, each bundled domain has one.
	Analyses []sharing.Config
	Setups   []Setup
	// Basis is the domain in whose components all pairs are counted; nil for sharing.Unfolded.
	Basis sharing.Domain

	Steps int64 // about how many statements a run may take; 0 for DefaultSteps
	Work  int64 // the oracle's budget for a run; 0 for DefaultWork

	ByFunction bool          // fill Report.Functions
	ImportPath []string      // folders to search for modules
	Pipeline   []passes.Pass // nil for the standard one
	// MaxComponents serves the basis, and each row that has none of its own: see [sharing.Config].
	MaxComponents int
}

// Setup is a row with a name or a pipeline of its own.
type Setup struct {
	Name     string // "" for that of the analysis
	Analysis sharing.Config
	// Pipeline is nil for the plan's. All rows are counted on one program in Core, so it
	// may differ only from the stage Analyse on.
	Pipeline []passes.Pass
}

// Program is a Pawns program and its standard input.
type Program struct {
	Source *source.File
	Input  []byte
}

// Load reads a program. Its input is the file of the same stem that ends in .in, if there is one.
func Load(path string) (Program, error) {
	file, err := source.ReadFile(path, limits.FileBytes)
	if err != nil {
		return Program{}, err
	}
	input, err := os.ReadFile(strings.TrimSuffix(path, filepath.Ext(path)) + ".in")
	if errors.Is(err, fs.ErrNotExist) {
		err = nil
	}
	return Program{file, input}, err
}

// Analyses returns each domain as it is, and then with each of the refinements off in turn.
func Analyses(domains []sharing.Domain, without ...sharing.Refinement) (all []sharing.Config) {
	for _, domain := range domains {
		all = append(all, sharing.Config{Domain: domain})
		for _, refinement := range without {
			all = append(all, sharing.Config{Domain: domain, Without: []sharing.Refinement{refinement}})
		}
	}
	return all
}

// rowName returns what a report calls an analysis: paths, paths-no-liveness, mine or mine/types.
func rowName(analysis sharing.Config) string {
	name := analysis.Folding().Name()
	if engine := analysis.Engine; engine != nil && analysis.Domain == nil {
		name = engine.Name()
	} else if engine != nil {
		name = engine.Name() + "/" + name
	}
	for _, refinement := range analysis.Without {
		name += "-no-" + string(refinement)
	}
	return name
}

// Run carries out the plan. A program's errors are part of the report: the error is a
// [*driver.OptionError] for a bad plan, or a [*driver.Fault], which may wrap a [*sharing.FoldError].
func (p Plan) Run() (*Report, error) {
	if p.Steps < 0 || p.Work < 0 {
		return nil, &driver.OptionError{Message: "a budget cannot be negative"}
	}
	p.fillDefaults()
	return p.fillReport()
}

func (p *Plan) fillReport() (report *Report, err error) {
	report = &Report{Basis: p.Basis.Name(), Steps: p.Steps, Work: p.Work, Disagreements: []Disagreement{}}
	for _, setup := range p.Setups {
		if err := p.admit(setup, report.names()); err != nil {
			return nil, &driver.OptionError{Message: err.Error()}
		}
		report.Domains = append(report.Domains, Row{Name: setup.Name})
	}
	// Alias sets are computed as they are counted, so a domain or an engine may fail outside any pass.
	defer func() {
		if cause := recover(); cause != nil {
			failure, isError := cause.(error)
			if !isError {
				failure = fmt.Errorf("%v", cause)
			}
			report, err = nil, &driver.Fault{Pass: "(precision)", Err: failure, Stack: debug.Stack()}
		}
	}()
	for _, program := range p.Programs {
		if err := p.measure(program, report); err != nil {
			return nil, err
		}
	}
	return report, nil
}

func (p *Plan) admit(setup Setup, taken []string) error {
	if slices.Contains(taken, setup.Name) {
		return fmt.Errorf("two analyses are called %q", setup.Name)
	}
	pipeline := p.pipelineOf(setup)
	if analysisStart(pipeline) < 0 || analysisStart(p.Pipeline) < 0 {
		return errors.New("the pipeline has no analysis")
	}
	if !slices.EqualFunc(pipeline[:analysisStart(pipeline)], p.Pipeline[:analysisStart(p.Pipeline)], func(a, b passes.Pass) bool { return a.Name == b.Name }) {
		return fmt.Errorf("the pipeline of %q differs from the plan's before the stage %s", setup.Name, passes.Analyse)
	}
	return passes.Validate(pipeline, passes.BackendC)
}

func (p *Plan) pipelineOf(setup Setup) []passes.Pass {
	if setup.Pipeline == nil {
		return p.Pipeline
	}
	return setup.Pipeline
}

func analysisStart(pipeline []passes.Pass) int {
	return slices.IndexFunc(pipeline, func(pass passes.Pass) bool { return pass.Stage == passes.Analyse })
}

// fillDefaults also makes a setup of each of Analyses.
func (p *Plan) fillDefaults() {
	if len(p.Analyses)+len(p.Setups) == 0 {
		p.Analyses = Analyses(sharing.Domains())
	}
	var setups []Setup
	for _, analysis := range p.Analyses {
		setups = append(setups, Setup{Analysis: analysis})
	}
	p.Setups = append(setups, p.Setups...)
	for i := range p.Setups {
		setup := &p.Setups[i]
		setup.Name, setup.Analysis.MaxComponents = cmp.Or(setup.Name, rowName(setup.Analysis)), cmp.Or(setup.Analysis.MaxComponents, p.MaxComponents)
	}
	if p.Basis == nil {
		p.Basis = sharing.Unfolded{}
	}
	if p.Pipeline == nil {
		p.Pipeline = passes.Pipeline()
	}
	p.Steps, p.Work = cmp.Or(p.Steps, DefaultSteps), cmp.Or(p.Work, DefaultWork)
}
