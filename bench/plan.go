package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"pawns/driver"
	"pawns/ir/source"
)

// Plan says what to measure.
type Plan struct {
	Programs []Program
	Configs  []Config      // of several with one name, the first counts
	Peers    bool          // also measure the twins, where their compilers are installed
	Baseline string        // the name of a configuration or peer; "" for the first configuration
	Runs     int           // timed runs of each executable
	Timeout  time.Duration // of one run; 0 for none

	Pawnsc   string       // the path of the command, which the back end interp needs
	Store    Store        // keeps the peers' executables from one plan to the next; may be nil
	Progress func(string) // hears of each step as it starts; may be nil
}

// Store keeps build products.
type Store interface {
	// Entry returns the folder for a list of inputs, and has fill make it if there is none.
	Entry(kind string, inputs []string, fill func(dir string) error) (string, error)
}

// session is a plan being carried out.
type session struct {
	Plan
	dir      string // temporary
	peers    []peer // those that are installed
	launcher string
	runtimes map[string]bool // those already built
	linked   map[code]*entry
	report   *Report
}

// entry is one program, built in one way.
type entry struct {
	*Result
	program     *Program
	command     []string
	reportsHeap bool   // it obeys PAWNS_GC_STATS
	sameAs      *entry // an earlier one with the same code, whose runs stand for both
	control     *entry // the same without the passes that save allocations
	untimed     bool   // it is a control, and runs only for its heap
}

// Run builds and measures everything. An executable that fails, runs out of time
// or prints the wrong output is no error: its [Result] has a Failure. When ctx
// is cancelled, Run stops its processes and removes its files.
func (p Plan) Run(ctx context.Context) (report *Report, err error) {
	s := &session{Plan: p, runtimes: map[string]bool{}, linked: map[code]*entry{}, report: newReport(p.Runs)}
	if err := s.chooseColumns(ctx); err != nil {
		return nil, err
	}
	if s.dir, err = os.MkdirTemp("", "pawnsc-bench-"); err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(s.dir)) }()
	entries, err := s.buildAll(ctx)
	if err != nil {
		return nil, err
	}
	controls, err := s.buildControls(ctx, entries)
	if err != nil {
		return nil, err
	}
	if err := s.measure(ctx, slices.Concat(entries, controls)); err != nil {
		return nil, err
	}
	s.countSavings(entries)
	s.report.summarise()
	return s.report, nil
}

// chooseColumns settles the configurations, the peers and the baseline.
func (s *session) chooseColumns(ctx context.Context) error {
	if len(s.Programs) == 0 || len(s.Configs) == 0 || s.Runs < 1 {
		return &driver.OptionError{Message: "a benchmark needs a program, a configuration and at least one run"}
	}
	r := s.report
	var distinct []Config
	for _, config := range s.Configs {
		if !slices.Contains(r.Configs, config.Name) {
			distinct, r.Configs = append(distinct, config), append(r.Configs, config.Name)
		}
	}
	s.Configs = distinct
	for _, program := range s.Programs {
		if slices.Contains(r.Programs, program.Name) {
			return &driver.OptionError{Message: fmt.Sprintf("two programs are called %s", program.Name)}
		}
		r.Programs = append(r.Programs, program.Name)
	}
	if s.Peers {
		s.findPeers(ctx)
	}
	r.Baseline = cmp.Or(s.Baseline, r.Configs[0])
	if !slices.Contains(r.Configs, r.Baseline) {
		message := fmt.Sprintf("the baseline %q is none of %s", r.Baseline, strings.Join(r.Configs, ", "))
		if near := source.Nearest(r.Baseline, slices.Values(r.Configs)); near != "" {
			message += "; did you mean " + near + "?"
		}
		return &driver.OptionError{Message: message}
	}
	return nil
}

func (s *session) buildAll(ctx context.Context) (entries []*entry, err error) {
	total := len(s.Programs) * len(s.report.Configs)
	for i := range s.Programs {
		program := &s.Programs[i]
		for j, name := range s.report.Configs {
			s.progress("building %d/%d: %s, %s", i*len(s.report.Configs)+j+1, total, program.Name, name)
			e := &entry{Result: &Result{Program: program.Name, Config: name}, program: program}
			if j < len(s.Configs) {
				err = s.buildPawns(ctx, e, s.Configs[j].Options)
			} else if program.Twins[name] != nil {
				err = s.buildTwin(ctx, e, s.peers[j-len(s.Configs)])
			} else {
				s.report.note("%s has no twin for %s", program.Name, name)
				continue
			}
			if err := cmp.Or(ctx.Err(), err); err != nil {
				return nil, err
			}
			entries, s.report.Results = append(entries, e), append(s.report.Results, e.Result)
		}
	}
	return entries, s.buildLauncher(ctx)
}

func (s *session) progress(format string, args ...any) {
	if s.Progress != nil {
		s.Progress(fmt.Sprintf(format, args...))
	}
}

// stored returns a folder that fill has made for these inputs, now or earlier.
func (s *session) stored(kind string, inputs []string, fill func(dir string) error) (string, error) {
	if s.Store != nil {
		return s.Store.Entry(kind, inputs, fill)
	}
	dir, err := os.MkdirTemp(s.dir, kind)
	if err != nil {
		return "", err
	}
	return dir, fill(dir)
}
