package bench

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"pawns/driver"
)

// buildControls gives each compiled Pawns entry its control: the same without the saving passes.
// They are built last, so that no timed entry has its code, and so its runs, from an untimed one.
func (s *session) buildControls(ctx context.Context, entries []*entry) (controls []*entry, err error) {
	for _, e := range entries {
		at := slices.IndexFunc(s.Configs, func(c Config) bool { return c.Name == e.Config })
		if at < 0 || !cmp.Or(e.sameAs, e).reportsHeap {
			continue
		}
		options := s.Configs[at].Options
		saving := driver.New(options).SavingPasses()
		options.Disabled = slices.Concat(options.Disabled, saving)
		name := e.Config + " without " + strings.Join(saving, " and ")
		s.progress("making controls: %s, %s", e.Program, name)
		e.control = &entry{Result: &Result{Program: e.Program, Config: name}, program: e.program, untimed: true}
		if err := s.buildPawns(ctx, e.control, options); err != nil || ctx.Err() != nil {
			return nil, cmp.Or(ctx.Err(), err)
		}
		controls = append(controls, e.control)
	}
	return controls, nil
}

// countSavings sets each entry's allocation against its control's.
func (s *session) countSavings(entries []*entry) {
	for _, e := range entries {
		switch control := e.control; {
		case control == nil || e.Failure != "":
		case control.Failure != "":
			why, _, _ := strings.Cut(control.Failure, "\n")
			s.report.note("the bytes saved are unknown for %s, since %s failed: %s", e.Program, control.Config, why)
		case e.Heap != nil && control.Heap != nil:
			e.SavedBytes = new(control.Heap.AllocatedBytes - e.Heap.AllocatedBytes)
		}
	}
}
