package driver

import (
	"fmt"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"pawns/driver/internal/loader"
	"pawns/driver/internal/report"
	"pawns/driver/internal/suggest"
	"pawns/ir/fault"
	"pawns/ir/source"
	"pawns/passes"
)

// run takes root through the first count passes.
func (c *Compiler) run(root *source.File, count int) (*Result, error) {
	modules := loader.New(root, c.ImportPath)
	modules.Overlay(c.Unsaved)
	unit := &passes.Unit{Root: root, Loader: modules, Analysis: c.Analysis}
	unit.LinkedWithC, unit.Profiled = len(c.CFiles) > 0, c.Profile
	unit.DebugInfo = slices.ContainsFunc(c.CFlags, func(flag string) bool { return strings.HasPrefix(flag, "-g") && flag != "-g0" })
	result := &Result{Unit: unit}
	if err := c.checkPasses(count); err != nil {
		return result, err
	}
	dumper := newDumper(&c.Options, unit)
	if c.DumpPage {
		result.page = c.newRecorder(unit)
		dumper.page = result.page
	}
	checking, claims := c.checkingPasses(), &claimChecker{unit: unit}
	var err error
	for i := 0; i < count && err == nil && (i < checking || !c.rejects(unit)); i++ {
		err = c.runPass(c.Pipeline[i], result, dumper, claims)
		if i < checking {
			result.hasMain = unit.Core != nil && unit.Core.Main != nil
		}
	}
	result.Diagnostics, result.Sources = report.Arrange(unit.Diagnostics.List), modules.Paths()
	dumper.writeDocument(result.Diagnostics)
	switch {
	case err != nil:
		return result, err
	case c.rejects(unit):
		return result, ErrRejected
	}
	return result, dumper.finish()
}

func (c *Compiler) rejects(unit *passes.Unit) bool {
	return unit.Diagnostics.HasErrors() || c.DenyWarnings && len(report.Arrange(unit.Diagnostics.List)) > 0
}

// runPass is the one place that runs, times, dumps and verifies a pass.
func (c *Compiler) runPass(pass passes.Pass, result *Result, dumper *dumper, claims *claimChecker) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = panicked(pass.Name, cause)
		}
	}()
	if !pass.Serves(c.Backend) {
		if !slices.Contains(slices.Concat(c.DumpBefore, c.DumpAfter), pass.Name) {
			return nil
		}
		// Another back end's pass runs only for its dump.
		defer func(output string) { result.Unit.Output = output }(result.Unit.Output)
	}
	dumper.before(pass)
	if c.skips(pass) {
		if dumper.skipped(pass); c.Statistics {
			result.Statistics = append(result.Statistics, Statistics{Pass: pass.Name, Skipped: true})
		}
		return nil
	}
	if c.VerifyEach {
		claims.before(pass)
	}
	var measure func() Statistics
	if c.Statistics {
		measure = measuring(pass, result.Unit)
	}
	start := time.Now()
	err = pass.Run(result.Unit)
	result.Timings = append(result.Timings, Timing{pass.Name, time.Since(start)})
	if err != nil {
		return newFault(pass.Name, err)
	}
	if result.Unit.Follow(pass); c.Statistics {
		result.Statistics = append(result.Statistics, measure())
	}
	dumper.after(pass)
	if !c.VerifyEach {
		return nil
	}
	if err := verifyOutput(pass, result.Unit); err != nil {
		return err
	}
	if err := claims.after(); err != nil {
		return newFault(pass.Name, err)
	}
	return nil
}

func verifyOutput(pass passes.Pass, unit *passes.Unit) error {
	if pass.Out.Verify != nil {
		if err := pass.Out.Verify(unit); err != nil {
			invalid := newFault(pass.Name, err)
			invalid.Err = fmt.Errorf("its output is not valid %s: %w", pass.Out.Name, invalid.Err)
			return invalid
		}
	}
	return nil
}

func newFault(pass string, err error) *Fault {
	if in, ok := err.(*fault.Error); ok {
		return &Fault{Pass: pass, Function: in.Function, Err: in.Err}
	}
	return &Fault{Pass: pass, Err: err}
}

// panicked makes the fault for what was just recovered.
func panicked(pass string, cause any) *Fault {
	err, ok := cause.(error)
	if !ok {
		err = fmt.Errorf("%v", cause)
	}
	f := newFault(pass, err)
	f.Stack = debug.Stack()
	return f
}

// checkPasses checks the pipeline, and the passes that the options name, when the first count will run.
func (c *Compiler) checkPasses(count int) error {
	if err := passes.Validate(c.Pipeline, c.Backend); err != nil {
		return &OptionError{err.Error()}
	}
	if c.Analysis.MaxComponents < 0 {
		return &OptionError{"the limit on components cannot be negative"}
	}
	if c.PassLimit != nil && *c.PassLimit < 0 {
		return &OptionError{"the limit on passes cannot be negative"}
	}
	var names []string
	for _, pass := range c.Pipeline {
		names = append(names, pass.Name)
	}
	dumped := slices.DeleteFunc(slices.Concat(c.DumpBefore, c.DumpAfter), func(name string) bool { return name == allPasses })
	for _, name := range slices.Concat(dumped, c.Disabled) {
		if !slices.Contains(names, name) {
			return &OptionError{fmt.Sprintf("there is no pass %q%s", name, suggest.Hint(name, names))}
		}
	}
	for i, pass := range c.Pipeline {
		if i >= count && slices.Contains(dumped, pass.Name) {
			return &OptionError{fmt.Sprintf("there is nothing to dump: checking stops before the pass %s", pass.Name)}
		}
		if !pass.Optional && slices.Contains(c.Disabled, pass.Name) {
			return &OptionError{fmt.Sprintf("the pass %s is required, and cannot be disabled", pass.Name)}
		}
	}
	return nil
}
