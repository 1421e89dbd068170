package bench

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"pawns/driver"
	"pawns/ir/source"
)

func TestAxes(t *testing.T) {
	axes := Axes{
		Backends: []driver.Backend{driver.BackendLLVM},
		Levels:   []int{1, 2},
		GCs:      []driver.GC{driver.BoehmGC},
		Without:  [][]string{{"p", "q"}},
	}
	var got []string
	for _, config := range axes.Configs(driver.Options{Disabled: []string{"r"}}) {
		got = append(got, config.Name)
	}
	want := []string{"llvm:O1:boehm:no-r", "llvm:O1:boehm:no-r+p+q", "llvm:boehm:no-r", "llvm:boehm:no-r+p+q"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// TestRun measures a small program from a large process, and cancels a twin that never ends.
func TestRun(t *testing.T) {
	needGCC(t)
	started, temporary := filepath.Join(t.TempDir(), "started"), t.TempDir()
	t.Setenv("PAWNSC_CACHE", t.TempDir())
	t.Setenv("TMPDIR", temporary)
	ballast := slices.Repeat([]byte{1}, 64<<20)
	program := Program{Name: "small", Source: source.NewFile("small.pawns", "main :: () -> ()\nmain () = ()\n")}
	plan := Plan{Programs: []Program{program}, Configs: []Config{NewConfig(driver.Options{CC: "gcc"})}, Runs: 2}
	report, err := plan.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if r := report.Results[0]; len(r.Samples) != 2 || r.Heap == nil || r.SavedBytes == nil || *r.SavedBytes != 0 || r.PeakBytes == 0 || r.PeakBytes > int64(len(ballast)/4) {
		t.Errorf("got %+v", r)
	}

	plan.Peers = true
	plan.Programs[0].Twins = map[string][]byte{"gcc": fmt.Appendf(nil, `#include <stdio.h>
		#include <unistd.h>
		int main(void) { for (int i = 0; i < 9999; i++) { FILE *f = fopen(%q, "a"); fputc('.', f); fclose(f); usleep(1000); } }`, started)}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	beats := func() int { text, _ := os.ReadFile(started); return strings.Count(string(text), ".") }
	go func() {
		for ctx.Err() == nil && beats() == 0 {
			time.Sleep(5 * time.Millisecond)
		}
		cancel()
	}()
	if _, err := plan.Run(ctx); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want a cancellation", err)
	}
	before := beats()
	if time.Sleep(50 * time.Millisecond); beats() != before {
		t.Error("the twin still runs")
	}
	if left, err := os.ReadDir(temporary); len(left) > 0 || err != nil {
		t.Errorf("left behind: %v, %v", left, err)
	}
}
