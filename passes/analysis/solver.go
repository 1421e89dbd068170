package analysis

import (
	"pawns/ir/core"
	"pawns/ir/fault"
)

// Solver runs tasks until none has read a fact that has changed since. So it finds a fixed
// point, over cycles of calls too, if each fact changes only finitely often. The zero value is ready.
type Solver struct {
	queue   []*Task
	running *Task
}

// Task is a piece of work that may have to be done again.
type Task struct {
	run     func()
	isStale bool
}

// Fact stands for something that tasks read, such as the summary of a function. The zero value is ready.
type Fact struct{ readers []*Task }

// Add puts a new task at the end of the queue.
func (s *Solver) Add(run func()) *Task {
	t := &Task{run: run}
	s.Again(t)
	return t
}

// Again has a task run once more.
func (s *Solver) Again(t *Task) {
	if !t.isStale {
		t.isStale, s.queue = true, append(s.queue, t)
	}
}

// Read notes that the task which is running, if one is, depends on f.
func (s *Solver) Read(f *Fact) {
	if last := len(f.readers) - 1; s.running != nil && (last < 0 || f.readers[last] != s.running) {
		f.readers = append(f.readers, s.running)
	}
}

// Changed has each task that has read f run again.
func (s *Solver) Changed(f *Fact) {
	for _, reader := range f.readers {
		s.Again(reader)
	}
	f.readers = f.readers[:0]
}

// Settle runs t, out of turn, until what it has read stands. A task may call it for one that it has just added.
func (s *Solver) Settle(t *Task) {
	defer func(outer *Task) { s.running = outer }(s.running)
	for s.running = t; t.isStale; {
		t.isStale = false
		t.run()
	}
}

// Solve runs tasks until none is left. Inside a task it does nothing, since that is under way.
func (s *Solver) Solve() {
	for s.running == nil && len(s.queue) > 0 {
		next := s.queue[0]
		s.queue = s.queue[1:]
		s.Settle(next)
	}
}

// Summaries keeps an S for each function and each context C in which it is asked for. A context is
// whatever an analysis tells calls apart by; with struct{} it has one summary of each function.
type Summaries[C comparable, S any] struct {
	Solver
	// Analyse brings a summary up to date, and reports whether it has changed. A summary starts as
	// the zero S, which recursive calls see. It is analysed again if one that it got from Of changes.
	Analyse func(f *core.Func, context C, summary *S) (changed bool)

	entries map[inContext[C]]*entry[S]
}

type inContext[C comparable] struct {
	f       *core.Func
	context C
}

type entry[S any] struct {
	summary S
	fact    Fact
	waiting *Task // until it has started
}

// Queue asks for the summary of f in a context, but leaves the work for Solve or Of.
func (s *Summaries[C, S]) Queue(f *core.Func, context C) { s.entry(f, context) }

// Of returns the summary of f in a context. Outside Analyse that is the final one.
func (s *Summaries[C, S]) Of(f *core.Func, context C) *S {
	e := s.entry(f, context)
	if e.waiting != nil {
		s.Settle(e.waiting)
	}
	s.Read(&e.fact)
	s.Solve()
	return &e.summary
}

func (s *Summaries[C, S]) entry(f *core.Func, context C) *entry[S] {
	key := inContext[C]{f, context}
	if s.entries == nil {
		s.entries = map[inContext[C]]*entry[S]{}
	}
	if s.entries[key] == nil {
		e := new(entry[S])
		s.entries[key], e.waiting = e, s.Add(func() {
			defer fault.In(f.Name)
			if e.waiting = nil; s.Analyse(f, context, &e.summary) {
				s.Changed(&e.fact)
			}
		})
	}
	return s.entries[key]
}
