package profile

import (
	"cmp"
	"path/filepath"
	"slices"
	"sort"
	"strings"
	"time"

	"pawns/ir/limits"
	"pawns/ir/low"
	"pawns/ir/source"
	"pawns/ir/surface"
)

// The rows that stand for no function of the source.
const (
	collectorRow = "(collector)"
	allocatorRow = "(allocator)"
	otherRow     = "(other)"
)

// event is a cost, and the lines that were running when it arose. It counts under the first.
type event struct {
	stack []Place
	Cost
}

// attributor finds the source for each thing that a run recorded.
type attributor struct {
	*record
	code     *code
	counted  []low.Counter
	defined  map[*source.File][]*surface.Func   // in the order of their text
	cFiles   map[string]*source.File            // by the last part of their names
	compiled map[string]map[string]*source.File // by the folder of a compilation, then by path
	steps    map[uint64][]step                  // by address
}

// step is what one frame means for a report: a line of the source, or else a row of the runtime's.
type step struct {
	Place
	inSource bool
}

func newAttributor(c Command, code *code, r *record) *attributor {
	a := &attributor{
		record: r, code: code, counted: c.Built.Unit.Low.Counters, defined: map[*source.File][]*surface.Func{},
		cFiles: map[string]*source.File{}, compiled: map[string]map[string]*source.File{}, steps: map[uint64][]step{},
	}
	for _, m := range c.Built.Unit.Surface.Modules {
		for _, f := range m.Funcs {
			if !f.Lifted && f.Pos.IsValid() {
				a.defined[f.Pos.File] = append(a.defined[f.Pos.File], f)
			}
		}
	}
	for _, funcs := range a.defined {
		slices.SortStableFunc(funcs, func(f, g *surface.Func) int { return f.Pos.Offset - g.Pos.Offset })
	}
	for _, path := range c.CFiles {
		if filepath.Ext(path) == ".c" {
			file, _ := source.ReadFile(path, limits.FileBytes) // With none, its lines have no text.
			a.cFiles[filepath.Base(path)] = cmp.Or(file, source.NewFile(path, ""))
		}
	}
	return a
}

func (a *attributor) events() (events []event) {
	for _, s := range a.samples {
		events = append(events, event{a.stack(s.addresses()), Cost{Samples: 1, Time: time.Duration(s.Nanoseconds)}})
	}
	allocated := func(stack []Place, cells, words uint64) {
		if cells > 0 {
			events = append(events, event{stack, Cost{Cells: int64(cells), Bytes: int64(words) * low.WordSize}})
		}
	}
	for _, counter := range a.counted {
		cells := a.counters[counter.Index]
		words := cells * uint64(counter.Words)
		if counter.Sized {
			words = a.counters[counter.Index+1]
		}
		place := a.placeIn(counter.Pos.File, counter.Pos.Line(), func(f *surface.Func) bool { return f.Pos.Offset > counter.Pos.Offset })
		allocated([]Place{place}, cells, words)
	}
	for _, c := range a.callers {
		allocated(a.stack([]uint64{c.Address}), c.Cells, c.Words)
	}
	return events
}

// stack keeps the lines of the source, after a row for the collector or the allocator if the
// innermost line had called one. So a primitive or a library counts under the line that calls it.
func (a *attributor) stack(addresses []uint64) (stack []Place) {
	callee := ""
	for _, address := range addresses {
		for _, s := range a.stepsAt(address) {
			if s.inSource {
				stack = append(stack, s.Place)
			} else if len(stack) == 0 && callee != collectorRow {
				callee = s.Function
			}
		}
	}
	if callee == "" && len(stack) > 0 {
		return stack
	}
	return slices.Insert(stack, 0, Place{Function: cmp.Or(callee, otherRow)})
}

func (a *attributor) stepsAt(address uint64) []step {
	steps, known := a.steps[address]
	if known {
		return steps
	}
	for i := range a.modules {
		if m := &a.modules[i]; m.holds(address) && m.isBoehm() {
			steps = []step{{Place: Place{Function: collectorRow}}}
		} else if m.holds(address) && i == 0 {
			for _, f := range a.code.frames(address - m.Bias) {
				if s := a.stepOf(f); s.Function != "" {
					steps = append(steps, s)
				}
			}
		}
	}
	a.steps[address] = steps
	return steps
}

// stepOf returns the zero step for a frame that counts under its caller.
func (a *attributor) stepOf(f frame) step {
	if name, ok := strings.CutPrefix(f.file, a.code.runtimeDir); ok && a.code.runtimeDir != "" {
		switch {
		case name == "gc_allocate.c" || name == "boehm/gc.c":
			return step{Place: Place{Function: allocatorRow}}
		case name == "gc_collect.c":
			return step{Place: Place{Function: collectorRow}}
		}
		return step{}
	}
	if file := a.pawnsFiles(f.folder)[f.file]; file != nil {
		return step{a.placeIn(file, f.line, func(g *surface.Func) bool { return g.Pos.Line() > f.line }), true}
	}
	if file := a.cFiles[filepath.Base(f.file)]; file != nil && !strings.HasPrefix(f.function, "pawns_") {
		return step{placeOf(f.function, file, f.line), true}
	}
	return step{}
}

// pawnsFiles has each by the path that a compilation in folder gives it. An executable
// from the cache may have been compiled in any folder.
func (a *attributor) pawnsFiles(folder string) map[string]*source.File {
	if a.compiled[folder] == nil {
		a.compiled[folder] = map[string]*source.File{}
		for file := range a.defined {
			a.compiled[folder][resolve(folder, file.Name)] = file
		}
	}
	return a.compiled[folder]
}

// placeIn gives a line to the last function that does not start later.
func (a *attributor) placeIn(file *source.File, line int, startsLater func(*surface.Func) bool) Place {
	funcs := a.defined[file]
	if len(funcs) == 0 {
		return Place{Function: otherRow}
	}
	after := sort.Search(len(funcs), func(i int) bool { return startsLater(funcs[i]) })
	f := funcs[max(after-1, 0)]
	place := placeOf(f.Source, file, line)
	place.start = f.Pos.Line()
	return place
}

func placeOf(function string, file *source.File, line int) Place {
	return Place{Function: function, File: file.Name, Line: line, source: file}
}
