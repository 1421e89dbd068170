package testsuite

import (
	"errors"
	"fmt"
	"testing"

	"pawns/driver"
	"pawns/passes/sharing"
	"pawns/testsuite/internal/generate"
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
		watched, err := watch(driver.Options{Analysis: config, Unsaved: form.Modules}, form.Root)
		if tr.judge(watched, err); errors.Is(err, driver.ErrRejected) {
			tr.fault = fmt.Errorf("it is rejected in the form %s: %v", form.Name, watched.Diagnostics)
		}
		return tr, func() string { return fmt.Sprintf("%v\n%s", tr.fault, form) }
	}}
}

// The same as TestGenerated, for closures, polymorphism, modules and both notations.
func TestWholeLanguage(t *testing.T) {
	wholeLanguage().run(t, chosenAnalysis(t), programsOr(1500))
}
