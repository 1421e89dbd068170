package interp

import (
	"errors"

	"pawns/ir/core"
)

// Watcher follows a run. A function that it watches makes no tail calls, so
// each Enter has its Leave unless the program stops. An error from a method
// ends the run, except for ErrUnwatch.
type Watcher interface {
	// Watches is asked once for each function, before the run.
	Watches(*core.Func) bool
	// Enter is called when the parameters and state variables are bound.
	Enter(Frame) error
	// Reach is called just after a statement, or with none at the start of a block.
	Reach(frame Frame, block *core.Block, after core.Stmt) error
	// Leave is called as the function returns.
	Leave(frame Frame, exit *core.Return) error
}

// ErrUnwatch is returned by a Watcher to let the program go on without it.
var ErrUnwatch = errors.New("stop watching")

// Frame is one running call. It is valid only until the Watcher's method returns.
type Frame struct {
	frame     *frame
	transfers int64
}

// Func returns the function that is running.
func (f Frame) Func() *core.Func { return f.frame.code.fn }

// Value returns the value of a variable that is in scope.
func (f Frame) Value(v *core.Var) Value { return f.frame.slots[v.ID] }

// Transfers counts the program's reads of its input and writes to its output so far.
func (f Frame) Transfers() int64 { return f.transfers }

// Outer returns the ref by which the caller knows the function's state variable i.
// It is the function's own, unless that is a private copy.
func (f Frame) Outer(i int) Value { return f.frame.inherited[f.frame.code.states[i].index] }

func (m *machine) notify(event func(Watcher, Frame) error) {
	if m.Watcher == nil {
		return
	}
	if err := event(m.Watcher, Frame{m.top, m.transfers}); err == ErrUnwatch {
		m.Watcher = nil
	} else if err != nil {
		panic(halt{err: err})
	}
}
