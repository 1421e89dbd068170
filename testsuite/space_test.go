package testsuite

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"pawns/driver"
	"pawns/ir/interp"
	"pawns/ir/source"
	"pawns/testsuite/internal/generate"
)

// A compiled program may have liveFactor times the interpreter's live words, and liveSlack more.
const (
	liveFactor = 2
	liveSlack  = 256
)

const keepsTooMuch = "keeps dead data alive"

// frugal is a generated program, with the interpreter's count.
type frugal struct {
	member
	exact int64
}

func settleFrugal(seed int, program generate.Program) (frugal, error) {
	f := frugal{member: member{seed: seed}}
	var err error
	var result *driver.Result
	f.program, err = program.Settle(func(file *source.File) (_ *driver.Result, err error) {
		result, err = driver.New(driver.Options{}).Prepare(file)
		return result, err
	})
	if err != nil {
		return f, fmt.Errorf("%w %v", err, result.Diagnostics)
	}
	var stdout strings.Builder
	f.want.Status, err = result.Interpret(interp.Options{Stdout: &stdout, Live: func(words int64) { f.exact = max(f.exact, words) }})
	f.want.Stdout = stdout.String()
	return f, err
}

// judge runs what was built from the program, and returns the most words that a major collection left.
func (f frugal) judge(ctx context.Context, executable string, args ...string) (int64, error) {
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	settings := source.NewFile("", "-- ENV PAWNS_GC_STATS=2\n-- ENV PAWNS_GC_STRESS=23\n")
	got, err := route{}.execute(ctx, settings, executable, args...)
	use, unreadable := readHeapUse(got.Stderr)
	if err != nil || unreadable != nil || got.Stdout != f.want.Stdout || got.Status != f.want.Status {
		return 0, errors.Join(err, fmt.Errorf("\n got %v\nwant %v", got, f.want))
	}
	live := int64(use.live / 8)
	if live > liveFactor*f.exact+liveSlack {
		err = fmt.Errorf("it %s: %d words, where the interpreter counts %d", keepsTooMuch, live, f.exact)
	}
	return live, err
}

// shrunk returns the program with as few scenes as still have a fault on the route.
func (f frugal) shrunk(ctx context.Context, r route) generate.Program {
	return f.program.Shrink(func(p generate.Program) bool {
		smaller, err := settleFrugal(f.seed, p)
		if err != nil || !*shrinkFinds {
			return false
		}
		result, err := driver.New(r.options).Build(ctx, smaller.program.File())
		if err == nil {
			_, err = smaller.judge(ctx, result.Executable)
		}
		return err != nil
	})
}

// spaceTally sums up the runs of TestLiveDataIsBounded.
type spaceTally struct {
	sync.Mutex
	ran    map[string]int
	ratios []float64 // of compiled to exact
	faults int
}

// No route gives a generated program much more live data than the interpreter counts.
// A batch takes each level, with the back end whose turn it is.
func TestLiveDataIsBounded(t *testing.T) {
	count, counts := programsOr(18), &spaceTally{ran: map[string]int{}}
	size := min(batchSize/2, max(1, count/3))
	t.Cleanup(func() { counts.log(t) })
	for first := *firstSeed; first < *firstSeed+count; first += size {
		t.Run(fmt.Sprint("seed", first), func(t *testing.T) {
			t.Parallel()
			if counts.hasEnough() {
				t.Skip("there are enough faults to mend")
			}
			var batch []frugal
			for seed := first; seed < min(first+size, *firstSeed+count); seed++ {
				if f, err := settleFrugal(seed, drawnBy(generate.Frugal).Example(seed)); err != nil {
					t.Errorf("seed %d has no answer: %v\n%s", seed, err, f.program)
				} else {
					batch = append(batch, f)
				}
			}
			for level := range 3 {
				routes := slices.DeleteFunc(compiledRoutesAt(level), func(r route) bool { return !r.stress })
				for _, r := range sample(routes, (first-*firstSeed)/size+level) {
					t.Run(r.name, func(t *testing.T) { counts.runBatch(t, r, batch) })
				}
			}
		})
	}
}

func (c *spaceTally) runBatch(t *testing.T, r route, batch []frugal) {
	if r.need(t); len(batch) == 0 {
		return
	}
	var members []member
	for _, f := range batch {
		members = append(members, f.member)
	}
	executable, err := buildBatch(t, r.options, members)
	if err != nil {
		t.Fatal(err)
	}
	for i, f := range batch {
		live, fault := f.judge(t.Context(), executable, make([]string, i)...)
		if fault != nil && !c.hasEnough() {
			t.Errorf("seed %d: on %s, %v\n%s", f.seed, r.name, fault, f.shrunk(t.Context(), r))
		}
		c.Lock()
		c.ran[r.name]++
		if c.ratios = append(c.ratios, float64(live)/float64(f.exact)); fault != nil {
			c.faults++
		}
		c.Unlock()
	}
}

func (c *spaceTally) hasEnough() bool {
	c.Lock()
	defer c.Unlock()
	return c.faults >= *maxFinds
}

func (c *spaceTally) log(t *testing.T) {
	for _, name := range slices.Sorted(maps.Keys(c.ran)) {
		t.Logf("%s: %d", name, c.ran[name])
	}
	if slices.Sort(c.ratios); len(c.ratios) > 0 {
		t.Logf("%d runs, %d faults; compiled live data over exact: median %.2f, greatest %.2f",
			len(c.ratios), c.faults, c.ratios[len(c.ratios)/2], slices.Max(c.ratios))
	}
}
