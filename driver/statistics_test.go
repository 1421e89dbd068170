package driver_test

import (
	"slices"
	"testing"

	"pawns/driver"
	"pawns/ir/source"
	"pawns/passes"
)

func TestAnOutsidePassHasCounters(t *testing.T) {
	compiler := driver.New(driver.Options{Statistics: true})
	at := slices.IndexFunc(compiler.Pipeline, func(p passes.Pass) bool { return p.Name == "check-escapes" })
	compiler.Pipeline = slices.Insert(compiler.Pipeline, at, passes.Pass{Name: "mine", Stage: passes.Analyse, Run: func(u *passes.Unit) error {
		u.Count("looks", 2)
		u.Count("finds", 1)
		u.Count("looks", 3)
		return nil
	}})
	result, err := compiler.Check(source.NewFile("empty.pawns", "main () = ()"))
	if err != nil {
		t.Fatal(err)
	}
	mine, next := result.Statistics[at], result.Statistics[at+1]
	if want := []passes.Counter{{Name: "looks", Value: 5}, {Name: "finds", Value: 1}}; mine.Pass != "mine" || !slices.Equal(mine.Counters, want) || next.Counters != nil {
		t.Errorf("got %v, and then %v", mine, next)
	}
	if mine.Before != next.Before || mine.After != mine.Before || mine.Before.Value == 0 {
		t.Errorf("a pass that states no language has the sizes %v and %v, and Core has %v", mine.Before, mine.After, next.Before)
	}
}
