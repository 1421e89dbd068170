package bench

import (
	"strings"
	"testing"

	"pawns/driver"
	"pawns/ir/source"
)

// The second configuration has the code of the first one's control, and must be timed all the same.
func TestSavedBytes(t *testing.T) {
	needGCC(t)
	const text = "main :: () -> () implicit rw io\nmain () = !print_int (sum (reverse (range 1 1000)))\n"
	base := driver.Options{Level: 2, CC: "gcc", CacheDir: t.TempDir()}
	plan := Plan{
		Programs: []Program{{Name: "reverse", Source: source.NewFile("reverse.pawns", text)}},
		Configs:  Axes{Without: [][]string{driver.New(base).SavingPasses()}}.Configs(base),
		Runs:     1,
	}
	report, err := plan.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []struct{ allocated, saved int64 }{{16000, 16000}, {32000, 0}} {
		if r := report.Results[i]; len(r.Samples) != 1 || r.Heap.AllocatedBytes != want.allocated || *r.SavedBytes != want.saved {
			t.Errorf("want %+v for %s:\n%s", want, r.Config, report.Table())
		}
	}
	if !strings.Contains(report.GoFormat(), " 16000 saved-B/op") || !strings.Contains(report.Table(), "saved MB") {
		t.Errorf("the saving is missing from:\n%s%s", report.GoFormat(), report.Table())
	}
}
