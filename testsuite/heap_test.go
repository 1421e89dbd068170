package testsuite

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pawns/driver"
	"pawns/ir/source"
	"pawns/testsuite/internal/judge"
)

// heapUse is what PAWNS_GC_STATS reports.
type heapUse struct {
	minor, major, allocated, peak, live int
	seconds                             float64
}

func readHeapUse(line string) (use heapUse, err error) {
	_, err = fmt.Sscanf(line, "pawns-gc: minor=%d major=%d allocated_bytes=%d gc_seconds=%f peak_heap_bytes=%d peak_live_bytes=%d\n",
		&use.minor, &use.major, &use.allocated, &use.seconds, &use.peak, &use.live)
	return use, err
}

func (r route) measure(t *testing.T, file *source.File) (use heapUse) {
	t.Helper()
	got, err := r.run(t.Context(), source.NewFile(file.Name, file.Text+"-- ENV PAWNS_GC_STATS=2\n"), 0)
	if err == nil {
		use, err = readHeapUse(got.Stderr)
	}
	if err != nil {
		t.Fatalf("%v: %v", err, got)
	}
	return use
}

func TestStaleFramesKeepLittleAlive(t *testing.T) {
	file := readProgram(t, "heap/deep_copy.pawns")
	for _, r := range thinned(compiledRoutes()) {
		if r.stress || r.options.GC == driver.BoehmGC {
			continue
		}
		t.Run(r.name, func(t *testing.T) {
			t.Parallel()
			r.need(t)
			if use := r.measure(t, file); use.peak > 24<<20 || use.allocated < 400<<20 {
				t.Errorf("with 128 KB live: %+v", use)
			}
		})
	}
}

// Each program has little live data, and a heap that its dead data would overflow.
func TestDeadValuesAreLetGo(t *testing.T) {
	routes := slices.DeleteFunc(everyCompiledRoute(), func(r route) bool { return r.stress || r.options.GC == driver.BoehmGC })
	for turn, path := range thinned(programPaths(t, "heap/space")) {
		t.Run(path, func(t *testing.T) {
			t.Parallel()
			file := readProgram(t, path)
			want, _ := companion(file, ".out")
			agree(t, including(t, slices.Clone(sample(routes, 2*turn+1)), judge.Stated(file, "ROUTE")...), file, string(want))
		})
	}
}

// The time is only logged: on a busy machine it proves nothing.
func TestHeapScalesWithLiveData(t *testing.T) {
	notWhenShort(t)
	r, file := compiledRoutes()[1], readProgram(t, "heap/live_data.pawns")
	r.need(t)
	keeping := func(trees int) heapUse {
		return r.measure(t, source.NewFile(file.Name, strings.ReplaceAll(file.Text, "COUNT", strconv.Itoa(trees))))
	}
	small, large := keeping(1000), keeping(10000)
	t.Logf("25 MB live: %+v\n250 MB live: %+v", small, large)
	if large.peak > 12*small.peak || large.major > small.major+4 {
		t.Error("ten times the live data took over 12 times the heap, or over 4 more major collections")
	}
}
