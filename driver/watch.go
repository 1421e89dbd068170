package driver

import (
	"cmp"
	"errors"

	"pawns/ir/interp"
	"pawns/ir/source"
	"pawns/passes/oracle"
)

// WatchOptions are the choices of one watched run.
type WatchOptions struct {
	// Run has the streams and limits. Set its Steps if the program might not end.
	Run interp.Options
	// Work is the oracle's budget, after which the program goes on unwatched; 0 for DefaultWork.
	Work int64
	// DespiteErrors runs a program that the checker rejects, to show what goes
	// wrong, provided that all that main can reach is well typed.
	DespiteErrors bool
}

// DefaultWork lets the oracle watch for a few seconds.
const DefaultWork = 100_000_000

// Watched is a check and a watched run. There is one even when there is an error.
type Watched struct {
	*Result
	*oracle.Report // empty if the program did not run
	Accepted       bool
	// Finished says that the program ended by itself, with Status. Otherwise it
	// did not run, ran out of steps, or met a value of the wrong shape.
	Finished bool
	Status   int
}

// Watch checks a program, and runs it on the interpreter under the oracle. The
// error is ErrRejected if it could not run; the faults of a run are no error.
func (c *Compiler) Watch(root *source.File, options WatchOptions) (*Watched, error) {
	result, err := c.Check(root)
	if err != nil && (err != ErrRejected || !options.DespiteErrors) {
		return &Watched{Result: result, Report: &oracle.Report{}}, err
	}
	accepted := err == nil
	watcher := oracle.New(result.Unit.Sharing(), cmp.Or(options.Work, DefaultWork))
	options.Run.Watcher = watcher
	status, err := result.Interpret(options.Run)
	watched := &Watched{Result: result, Report: watcher.Report(), Accepted: accepted, Finished: err == nil, Status: status}
	if errors.Is(err, interp.ErrSteps) || errors.Is(err, oracle.ErrUnsafe) || !accepted && errors.Is(err, interp.ErrStuck) {
		err = nil
	}
	return watched, err
}
