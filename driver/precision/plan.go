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
	// Analyses are the rows of the report; nil for each bundled domain.
	Analyses []sharing.Config
	// Basis is the domain in whose components all pairs are counted; nil for sharing.Unfolded.
	Basis sharing.Domain

	Steps int64 // about how many statements a run may take; 0 for DefaultSteps
	Work  int64 // the oracle's budget for a run; 0 for DefaultWork

	ByFunction bool          // fill Report.Functions
	ImportPath []string      // folders to search for modules
	Pipeline   []passes.Pass // nil for the standard one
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

// rowName returns what a report calls an analysis: paths, or paths-no-liveness.
func rowName(analysis sharing.Config) string {
	name := cmp.Or[sharing.Domain](analysis.Domain, sharing.Paths{}).Name()
	for _, refinement := range analysis.Without {
		name += "-no-" + string(refinement)
	}
	return name
}

// Run carries out the plan. A program's errors are part of the report: the error
// is a [*driver.OptionError] for a bad plan, or a [*driver.Fault].
func (p Plan) Run() (*Report, error) {
	if p.Steps < 0 || p.Work < 0 {
		return nil, &driver.OptionError{Message: "a budget cannot be negative"}
	}
	p.fillDefaults()
	report := &Report{Basis: p.Basis.Name(), Steps: p.Steps, Work: p.Work, Disagreements: []Disagreement{}}
	for _, analysis := range p.Analyses {
		name := rowName(analysis)
		if slices.Contains(report.names(), name) {
			return nil, &driver.OptionError{Message: fmt.Sprintf("two analyses are called %q", name)}
		}
		report.Domains = append(report.Domains, Row{Name: name})
	}
	for _, program := range p.Programs {
		if err := p.measure(program, report); err != nil {
			return nil, err
		}
	}
	return report, nil
}

func (p *Plan) fillDefaults() {
	if len(p.Analyses) == 0 {
		p.Analyses = Analyses(sharing.Domains())
	}
	if p.Basis == nil {
		p.Basis = sharing.Unfolded{}
	}
	if p.Pipeline == nil {
		p.Pipeline = passes.Pipeline()
	}
	p.Steps, p.Work = cmp.Or(p.Steps, DefaultSteps), cmp.Or(p.Work, DefaultWork)
}
