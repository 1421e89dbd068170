package testsuite

import (
	"errors"
	"fmt"
	"maps"
	"testing"

	"pawns/driver"
	"pawns/ir/source"
	"pawns/passes/sharing"
	"pawns/testsuite/internal/generate"
	"pawns/testsuite/internal/judge"
)

// wholeLanguage also watches one accepted program in four in another form, which must be accepted too.
func wholeLanguage() search {
	drawn := drawing(generate.Whole(), 50)
	return search{finishing: drawn.finishing, try: func(config sharing.Config, seed int) (trial, func() string) {
		tr, describe := drawn.try(config, seed)
		if !tr.accepted || tr.fault != nil || seed%4 != 0 {
			return tr, describe
		}
		form := tr.settled.OtherForm(seed / 4)
		watched, err := judge.Watch(driver.New(driver.Options{Analysis: config, Unsaved: form.Modules}), form.Root)
		if tr = trialOf(tr.settled, judge.VerdictOn(watched, err)); errors.Is(err, driver.ErrRejected) {
			tr.fault = fmt.Errorf("it is rejected in the form %s: %v", form.Name, watched.Diagnostics)
		}
		return tr, func() string { return fmt.Sprintf("%v\n%s", tr.fault, form) }
	}}
}

// The same as TestGenerated, for closures, polymorphism, modules and both notations.
func TestWholeLanguage(t *testing.T) {
	wholeLanguage().run(t, chosenAnalysis(t), programsOr(1500))
}

// The checker passes over a function that looks pure. Analysing it all the same must change the verdict on none.
func TestPureFunctionsNeedNoAnalysis(t *testing.T) {
	faulted := func(result *driver.Result) map[string]bool {
		functions := map[string]bool{}
		for _, d := range result.Diagnostics {
			functions[d.Function] = functions[d.Function] || !d.Code.IsWarning()
		}
		return functions
	}
	compare := func(t *testing.T, file *source.File) (*driver.Result, error) {
		result, err := generate.WithLeanPrelude(driver.New(driver.Options{})).Check(file)
		thorough, _ := generate.WithLeanPrelude(driver.New(driver.Options{Analysis: sharing.Config{AnalysePure: true}})).Check(file)
		if got, want := faulted(result), faulted(thorough); !maps.Equal(got, want) {
			t.Errorf("the checker faults %v, and with every function analysed %v, in\n%s", got, want, file.Text)
		}
		return result, err
	}
	eachProgram(t, []string{"../papers", "../bench", "examples", "run", "check", "domains"}, func(t *testing.T, file *source.File) { compare(t, file) })
	profiles := []generate.Profile{generate.Whole(), generate.Whole(), generate.Whole(), generate.Computing(), generate.Whole(), generate.Pure(1)}
	for seed := *firstSeed; seed < *firstSeed+programsOr(240) && !t.Failed(); seed++ {
		programsOf(profiles[seed%len(profiles)]).Example(seed).Settle(func(file *source.File) (*driver.Result, error) { return compare(t, file) })
	}
}
