// Package interp is the reference interpreter. It runs every language of Core,
// from the annotated one to Closed, with the output, failures and exit statuses
// of a compiled program. A [Watcher] can follow the run statement by statement.
package interp

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"runtime"

	"pawns/ir/core"
	"pawns/ir/source"
)

// Options are the surroundings and limits of a run. The zero value has no
// input, drops the output, and runs for as long as it takes.
type Options struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	Args           []string // without the program's name

	Steps      int64 // about how many statements may run; 0 for any number
	StackBytes int64 // 0 for DefaultStackBytes
	HeapBytes  int64 // the most that the whole Go process may keep live; 0 for DefaultHeapBytes

	Watcher Watcher // may be nil
	// Built, unless nil, hears of each cell that the run builds: a constructor with
	// fields, a ref, a closure that holds something, or an array. Strings are left out.
	// The site may be invalid in code that the compiler wrote.
	Built func(site source.Pos, where Placement)
	// Live, unless nil, hears how many words are live: one for each constant, state variable
	// and variable that some call may yet read, and those that can be reached from them. A ref
	// reaches the whole of the value that it points into. Each count is exact, and the next
	// comes when the run has built an eighth as many words as the greatest so far.
	Live func(words int64)
}

// The limits on memory, unless Options gives others.
const (
	DefaultStackBytes = 1 << 30
	DefaultHeapBytes  = 4 << 30
)

// ErrSteps says that the program was still running after Options.Steps.
var ErrSteps = errors.New("the program ran out of steps")

// ErrStuck says that the program used a value as what it is not. Checked Core never does.
var ErrStuck = errors.New("the program is stuck")

// Run runs the main of p, and returns its exit status. A run-time failure is no
// error: it is a line on Stderr and the status 1. The error is a [*Refusal],
// ErrSteps, ErrStuck, ErrStale, or what the Watcher returned.
func Run(p *core.Program, options Options) (status int, err error) {
	options.StackBytes = cmp.Or(options.StackBytes, DefaultStackBytes)
	options.HeapBytes = cmp.Or(options.HeapBytes, DefaultHeapBytes)
	m := &machine{Options: options, streams: newStreams(options)}
	c := newCompiler(m, p)
	main, err := c.reachable(p.Main)
	if err != nil {
		return 0, err
	}
	defer func() { status, err = m.finish(recover()) }()
	m.run(main, c.statics)
	return 0, nil
}

// Check returns the [*Refusal] that Run would, or nil.
func Check(p *core.Program) error {
	_, err := newCompiler(&machine{}, p).reachable(p.Main)
	return err
}

// Refusal says that main can reach a function with no body in Pawns. Nothing has run.
type Refusal struct {
	Func *core.Func // nil if there is no main
	Use  source.Pos // where it is mentioned
}

func (r *Refusal) Error() string {
	switch {
	case r.Func == nil:
		return "the program has no `main` to start at"
	case r.Func.Foreign == nil:
		return fmt.Sprintf("the interpreter cannot run `%s`, which has an error", r.Func.Source)
	}
	return fmt.Sprintf("the interpreter cannot run `%s`, which is written in C", r.Func.Source)
}

// halt is the panic that ends a run from any depth.
type halt struct {
	status int
	line   string // for Stderr
	err    error
}

func failure(pos source.Pos, format string, args ...any) halt {
	line := "error: " + fmt.Sprintf(format, args...) + "\n"
	if pos.IsValid() {
		line = pos.String() + ": " + line
	}
	return halt{status: 1, line: line}
}

// finish flushes the output, and reports how the run ended.
func (m *machine) finish(cause any) (int, error) {
	var end halt
	switch cause := cause.(type) {
	case nil:
	case halt:
		end = cause
	case runtime.Error:
		end.err = fmt.Errorf("%w in %s: %v", ErrStuck, m.top.code.name(), cause)
	default:
		panic(cause)
	}
	if err := m.out.Flush(); err != nil && end.line == "" && end.err == nil {
		end = cannotWrite(err)
	}
	if end.line != "" && m.Stderr != nil {
		io.WriteString(m.Stderr, end.line)
	}
	return end.status, end.err
}
