package bench

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"hash"
	"slices"
	"strconv"
	"strings"
)

// reference is what a program must print, and who says so.
type reference struct {
	*output
	origin string
}

// measure runs everything once in each round, so that a slow spell of the machine
// falls on all alike. Round 0 is not timed: it has the collector read the clock.
func (s *session) measure(ctx context.Context, entries []*entry) error {
	references := map[*Program]reference{}
	for _, e := range entries {
		if e.program.Output != nil {
			references[e.program] = reference{newOutput(e.program.Output), stem(e.program.Source.Name) + ".out"}
		}
	}
	for round := 0; round <= s.Runs; round++ {
		for _, e := range turns(entries, round) {
			if err := s.sample(ctx, e, round, references); ctx.Err() != nil {
				return ctx.Err()
			} else if err != nil {
				e.Failure, e.Samples = err.Error(), nil
			}
		}
	}
	for _, e := range entries {
		if first := e.sameAs; first != nil {
			e.Failure, e.Samples, e.Heap = first.Failure, first.Samples, first.Heap
		}
	}
	return nil
}

// turns lists what runs in a round. Whatever follows another program may find its memory
// cold, so each round starts a program with a different executable.
func turns(entries []*entry, round int) (order []*entry) {
	rest := slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool {
		return e.sameAs != nil || e.Failure != "" || round == 0 && !e.reportsHeap || round > 0 && e.untimed
	})
	for len(rest) > 0 {
		count := 1
		for count < len(rest) && rest[count].program == rest[0].program {
			count++
		}
		first := max(round-1, 0) % count
		order, rest = append(append(order, rest[first:count]...), rest[:first]...), rest[count:]
	}
	return order
}

func (s *session) sample(ctx context.Context, e *entry, round int, references map[*Program]reference) error {
	step, gcStats := fmt.Sprintf("run %d/%d", round, s.Runs), "0"
	if round == 0 {
		step, gcStats = "checking", "1"
	}
	s.progress("%s: %s, %s", step, e.Program, e.Config)
	run, err := s.execute(ctx, e, gcStats)
	if err != nil {
		return err
	}
	if want, known := references[e.program]; !known {
		references[e.program] = reference{run.stdout, "the first run of " + e.Config}
	} else if difference := run.stdout.difference(want.output); difference != "" {
		return fmt.Errorf("the output differs from %s: %s", want.origin, difference)
	}
	if round == 0 {
		e.Heap = parseHeap(string(run.stderr))
	} else {
		e.Samples = append(e.Samples, Sample{run.cpuSeconds, run.peakBytes})
	}
	return nil
}

const heapLinePrefix = "pawns-gc:"

// parseHeap reads the line that PAWNS_GC_STATS asks for. It returns nil if there is none.
func parseHeap(stderr string) *Heap {
	at := strings.LastIndex(stderr, heapLinePrefix)
	if at < 0 {
		return nil
	}
	figures := map[string]float64{}
	for field := range strings.FieldsSeq(stderr[at:]) {
		name, text, _ := strings.Cut(field, "=")
		if figure, err := strconv.ParseFloat(text, 64); err == nil {
			figures[name] = figure
		}
	}
	return &Heap{int64(figures["minor"]), int64(figures["major"]), figures["gc_seconds"], int64(figures["allocated_bytes"])}
}

// output takes all that a program prints, in bounded memory.
type output struct {
	start  []byte
	digest hash.Hash
}

func newOutput(text []byte) *output {
	o := &output{digest: sha256.New()}
	o.Write(text)
	return o
}

func (o *output) Write(text []byte) (int, error) {
	const kept = 1 << 20
	o.start = append(o.start, text[:min(len(text), kept-len(o.start))]...)
	return o.digest.Write(text)
}

// difference says where o departs from want, or is "" if it does not.
func (o *output) difference(want *output) string {
	if bytes.Equal(o.digest.Sum(nil), want.digest.Sum(nil)) {
		return ""
	}
	got, wanted := strings.SplitAfter(string(o.start), "\n"), strings.SplitAfter(string(want.start), "\n")
	for i := range min(len(got), len(wanted)) {
		if got[i] != wanted[i] {
			return fmt.Sprintf("line %d is %.80q, not %.80q", i+1, got[i], wanted[i])
		}
	}
	return "after the first megabyte"
}

// tail keeps the end of a stream.
type tail []byte

func (t *tail) Write(text []byte) (int, error) {
	const kept = 2048
	*t = append(*t, text...)
	*t = (*t)[max(0, len(*t)-kept):]
	return len(text), nil
}
