// Package oracle tests the sharing analysis against a run. It watches the
// reference interpreter, finds at each statement which cells the live variables
// really share and which of them really changed, and reports what the analysis
// or the marks did not allow for. docs/oracle.md gives the rules.
package oracle

import (
	"errors"

	"pawns/ir/core"
	"pawns/ir/interp"
	"pawns/ir/types"
	"pawns/passes/sharing"
)

// Oracle is an [interp.Watcher] for one run of a program as it was analysed.
type Oracle struct {
	static    sharing.Result
	work      int64 // what is left of the budget
	functions map[*core.Func]*function
	calls     []*call
	constants map[*interp.Value]*core.Func // the cells of those evaluated so far
	walker    walker
	reported  map[faultKey]bool
	report    Report
}

// call is a running function.
type call struct {
	*function
	// sets is what the analysis says, given the sharing that this call started with.
	sets *variant
	// last is the cells of the live variables at the last point examined.
	last   snapshot
	lastAt sharing.Point

	used      []types.StateUse // by the functions that the statement at hand has run
	transfers int64            // of input and output, before that statement
	answers   []answer
}

// ErrUnsafe ends a run that has met a value of the wrong shape. The report has the fault.
var ErrUnsafe = errors.New("a value does not have the shape of its type")

// New returns an oracle that stops watching when it has done so much work.
// A unit of work is about one cell visited, or one pair of components compared.
func New(static sharing.Result, work int64) *Oracle {
	return &Oracle{static: static, work: work, functions: map[*core.Func]*function{},
		constants: map[*interp.Value]*core.Func{}, reported: map[faultKey]bool{},
		report: Report{Observed: map[*core.Func]*Observations{}}}
}

// Report returns what the oracle has seen so far.
func (o *Oracle) Report() *Report { return &o.report }

// Watches leaves out the bundled library, whose effects show in its callers.
func (o *Oracle) Watches(f *core.Func) bool { return !f.Pos.IsValid() || !f.Pos.File.Bundled }

// Enter implements [interp.Watcher].
func (o *Oracle) Enter(frame interp.Frame) error {
	f := frame.Func()
	c := &call{function: o.function(f), lastAt: sharing.Point{Block: f.Body}, transfers: frame.Transfers()}
	if len(o.calls) > 0 {
		o.calls[len(o.calls)-1].noteUses(f)
	}
	o.calls = append(o.calls, c)
	c.observed.Calls++
	if err := o.checkShapes(c, frame, f.Pos, f.Params...); err != nil {
		return err
	}
	if err := o.photograph(&c.last, c, frame, f.Pos, c.live[c.lastAt]); err != nil {
		return err
	}
	o.checkBorrowedCells(c, frame)
	c.sets = o.variantFor(c)
	return nil
}

// Reach implements [interp.Watcher].
func (o *Oracle) Reach(frame interp.Frame, block *core.Block, after core.Stmt) error {
	c, at := o.calls[len(o.calls)-1], sharing.Point{Block: block, After: after}
	if err := o.spend(1); err != nil {
		return err
	}
	if mayWrite(after) {
		o.checkChanges(c, frame, after)
		o.checkEffects(c, frame, after)
		o.checkAnswer(c, frame, after)
	}
	pos := position(at)
	if err := o.checkShapes(c, frame, pos, core.Bound(after)...); err != nil {
		return err
	}
	if changesNoSharing(after) {
		return nil
	}
	if at != c.lastAt { // Enter has seen the first point.
		if err := o.photograph(&c.last, c, frame, pos, c.live[at]); err != nil {
			return err
		}
	}
	c.lastAt = at
	o.noteConstant(c, after)
	return o.checkAliases(c, at)
}

// Leave implements [interp.Watcher].
func (o *Oracle) Leave(frame interp.Frame, exit *core.Return) error {
	c := o.calls[len(o.calls)-1]
	o.calls = o.calls[:len(o.calls)-1]
	o.checkPrivateCells(c, frame, exit)
	return nil
}

func (o *Oracle) spend(work int) error {
	if o.work -= int64(work); o.work < 0 {
		o.report.Exhausted = true
		return interp.ErrUnwatch
	}
	return nil
}
