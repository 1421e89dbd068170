package testsuite

import (
	"errors"
	"path/filepath"
	"slices"
	"testing"

	"pawns/driver"
	"pawns/ir/core"
	"pawns/ir/interp"
	"pawns/ir/source"
	"pawns/passes/oracle"
	"pawns/passes/sharing"
)

func TestOracleFindsNoFault(t *testing.T) {
	eachRunnable(t, func(t *testing.T, file *source.File, level int) {
		if level > 0 {
			return // The oracle watches Core as it was checked.
		}
		var run interpreted
		watched, err := newCompiler(0).Watch(file, driver.WatchOptions{Run: run.options(file, 1_000_000), Work: 1_000_000})
		if err != nil {
			t.Fatal(err, watched.Diagnostics)
		}
		for _, fault := range watched.Faults {
			t.Error(fault)
		}
		run.check(t, file, watched.Finished, watched.Status)
	})
}

func TestOracleShowsTheHoles(t *testing.T) {
	illTyped := []string{"equality_on_lists.pns", "polymorphic_ref_through_call.pns",
		"type_fixed_late.pawns", "type_fixed_by_join.pawns", "type_fixed_after_state.pawns", "type_fixed_after_copy.pawns"}
	// It initialises a state variable that it does not declare, which here makes a private copy.
	const harmless = "local_named_like_state.pns"
	eachProgram(t, []string{"check/holes"}, func(t *testing.T, file *source.File) {
		watched, err := newCompiler(0).Watch(file, driver.WatchOptions{Run: interp.Options{Steps: 100_000}, DespiteErrors: true})
		switch name := filepath.Base(file.Name); {
		case watched.Unit.Core.Main == nil:
		case slices.Contains(illTyped, name):
			if !errors.Is(err, driver.ErrRejected) {
				t.Errorf("an ill-typed program ran: %v", err)
			}
		case err != nil || watched.Accepted:
			t.Errorf("accepted: %v, error: %v", watched.Accepted, err)
		case (len(watched.Faults) == 0) != (name == harmless):
			t.Errorf("faults: %v", watched.Faults)
		}
	})
}

// What a search once faulted is now rejected, or clean.
func TestOracleAgreesOnWhatWasFound(t *testing.T) {
	eachProgram(t, []string{"check/found", "check/safe"}, func(t *testing.T, file *source.File) {
		if checked, err := newCompiler(0).Check(file); errors.Is(err, driver.ErrRejected) || checked.Unit.Core.Main == nil {
			return
		}
		watched, err := newCompiler(0).Watch(file, driver.WatchOptions{Run: interp.Options{Steps: 100_000}})
		if err != nil || len(watched.Faults) > 0 {
			t.Error(err, watched.Faults)
		}
	})
}

const aliasedRefs = `
main () =
    *p = 1
    q = p
    *r = 2
    *!p := 3 !q!r
    case *p + *q + *r of _ -> ()
`

func TestOracleRecordsTheMarksNeeded(t *testing.T) {
	watched, err := newCompiler(0).Watch(source.NewFile("refs.pawns", aliasedRefs), driver.WatchOptions{})
	if err != nil || len(watched.Faults) > 0 {
		t.Fatal(err, watched.Diagnostics, watched.Faults)
	}
	seen := watched.Observed[watched.Unit.Core.Main]
	var changed, paired []string
	for stmt, places := range seen.Changed {
		for place := range places {
			changed = append(changed, place.Var.Name)
		}
		for pair := range seen.Pairs[sharing.Point{Block: watched.Unit.Core.Main.Body, After: stmt}] {
			paired = append(paired, pair[0].Var.Name+pair[1].Var.Name)
		}
	}
	slices.Sort(changed)
	slices.Sort(paired)
	if !slices.Equal(changed, []string{"p", "q"}) || !slices.Equal(paired, []string{"pp", "pq", "qq", "rr"}) {
		t.Errorf("changed %v, paired %v", changed, paired)
	}
}

// forgetful is an analysis that pairs each place only with itself.
type forgetful struct{ sharing.Result }

func (r forgetful) Sets(f *core.Func, assumed ...[2]sharing.Place) map[sharing.Point]*sharing.Set {
	sets := r.Result.Sets(f, assumed...)
	for _, set := range sets {
		for i := range set.Aliases {
			set.Aliases[i] = []int{i}
		}
	}
	return sets
}

func TestOracleFindsAMissedAlias(t *testing.T) {
	result, err := newCompiler(0).Check(source.NewFile("refs.pawns", aliasedRefs))
	if err != nil {
		t.Fatal(err)
	}
	watcher := oracle.New(forgetful{result.Unit.Sharing()}, 1000)
	if _, err := result.Interpret(interp.Options{Watcher: watcher}); err != nil {
		t.Fatal(err)
	}
	const want = "refs.pawns:4:9: fault[missed-alias]: in `main`, [Ref.1] of `p` and [Ref.1] of `q` share a cell, but the analysis does not pair them"
	if faults := watcher.Report().Faults; len(faults) != 1 || faults[0].String() != want {
		t.Errorf("faults: %v", faults)
	}
}

func BenchmarkWatch(b *testing.B) {
	compiler, file := driver.New(driver.Options{}), source.NewFile("refs.pawns", aliasedRefs)
	for b.Loop() {
		if _, err := compiler.Watch(file, driver.WatchOptions{}); err != nil {
			b.Fatal(err)
		}
	}
}
