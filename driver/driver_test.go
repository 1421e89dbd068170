package driver_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"pawns/driver"
	"pawns/ir/source"
	"pawns/passes"
)

// tracing returns a pass that appends its name to the unit's output.
func tracing(name string, stage passes.Stage) passes.Pass {
	target := passes.Language{Name: "Trace", Family: passes.Target}
	return passes.Pass{Name: name, Stage: stage, In: target, Out: target, Run: func(u *passes.Unit) error {
		u.Output += name + " "
		return nil
	}}
}

func compile(options driver.Options, pipeline ...passes.Pass) (*driver.Result, error) {
	return (&driver.Compiler{Options: options, Pipeline: pipeline}).Compile(source.NewFile("a.pawns", "one\ntwo\n"))
}

func TestErrorsStopThePipelineOnlyAfterTheAnalysis(t *testing.T) {
	complain := tracing("complain", passes.Read)
	complain.Run = func(u *passes.Unit) error {
		for _, offset := range []int{4, 0, 4} {
			u.Diagnostics.Add(u.Root.At(offset), source.Syntax, "", "bad")
		}
		return nil
	}
	var dumps strings.Builder
	result, err := compile(driver.Options{DumpAfter: []string{"analyse"}, Dumps: &dumps},
		complain, tracing("analyse", passes.Analyse), tracing("optimise", passes.Optimise))
	if !errors.Is(err, driver.ErrRejected) || result.Unit.Output != "analyse " || dumps.String() != "analyse " {
		t.Errorf("got %v after running %q and dumping %q", err, result.Unit.Output, &dumps)
	}
	var lines []int
	for _, d := range result.Diagnostics {
		lines = append(lines, d.Pos.Line())
	}
	if !slices.Equal(lines, []int{1, 2}) {
		t.Errorf("diagnostics on lines %v, want them in order and each once", lines)
	}
}

func TestLevelAndDisabledSkipPasses(t *testing.T) {
	var pipeline []passes.Pass
	for level, name := range []string{"zero", "one", "two"} {
		pass := tracing(name, passes.Optimise)
		pass.Optional, pass.Level = true, level
		pipeline = append(pipeline, pass)
	}
	result, err := compile(driver.Options{Level: 1, Disabled: []string{"zero"}}, pipeline...)
	if err != nil || result.Unit.Output != "one " {
		t.Errorf("got %v after running %q", err, result.Unit.Output)
	}
}

func TestFaultsNameThePass(t *testing.T) {
	fail := func(*passes.Unit) error { return errors.New("broken") }
	for name, spoil := range map[string]func(*passes.Pass){
		"panics":    func(p *passes.Pass) { p.Run = func(*passes.Unit) error { panic("broken") } },
		"fails":     func(p *passes.Pass) { p.Run = fail },
		"is-unsafe": func(p *passes.Pass) { p.Out.Verify = fail },
	} {
		pass := tracing(name, passes.Lower)
		spoil(&pass)
		_, err := compile(driver.Options{VerifyEach: true}, tracing("fine", passes.Close), pass)
		if fault, ok := errors.AsType[*driver.Fault](err); !ok || fault.Pass != name || !strings.Contains(err.Error(), "broken") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
