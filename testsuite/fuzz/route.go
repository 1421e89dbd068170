package fuzz

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"sync/atomic"
	"time"

	"pawns/driver"
	"pawns/ir/interp"
	"pawns/ir/source"
	"pawns/passes"
	"pawns/testsuite/internal/judge"
)

// A generated program takes milliseconds, so these limits are met only by what would never end.
const (
	compileLimit = time.Minute
	runLimit     = 20 * time.Second
)

// route is a way from a program to its outcome.
type route struct {
	driver.Compiler
	given *driver.Compiler // that of the plan which it comes from
	// haste divides the limits on a run. While a hang is being reduced, many runs reach them.
	haste int64
}

// routesOf puts the interpreter before the compiled routes, since it shows a fault sooner and more exactly.
func routesOf(compilers []*driver.Compiler) []route {
	var interpreted, compiled []route
	for _, c := range compilers {
		r := route{*c, c, 1}
		if r.Backend != driver.BackendInterp {
			r.CCOutput = nil
			compiled = append(compiled, r)
			r.Backend = driver.BackendInterp
		}
		if !slices.ContainsFunc(interpreted, r.isCoveredBy) || c.Backend == driver.BackendInterp {
			interpreted = append(interpreted, r)
		}
	}
	return append(interpreted, compiled...)
}

// isCoveredBy guesses that another route gives the interpreter the same code. A wrong guess
// loses nothing, because the compiled route has the same passes.
func (r route) isCoveredBy(other route) bool {
	return r.Level == other.Level && slices.Equal(r.Disabled, other.Disabled) && len(r.Pipeline) == len(other.Pipeline)
}

func (r route) isInterpreted() bool { return r.Backend == driver.BackendInterp }

// toolError is trouble with a tool or the disk, which says nothing of the program.
type toolError struct{ error }

func (e toolError) Unwrap() error { return e.error }

// checkTools finds wrong options and missing tools, which would make every program look faulty.
func (r route) checkTools(ctx context.Context) error {
	empty := func() *source.File { return source.NewFile("empty.pawns", "main :: () -> ()\nmain u = u\n") }
	_, err := patiently(ctx, &r.Compiler, func(c *driver.Compiler) (*driver.Result, error) { return c.Check(empty()) })
	if errors.As(err, new(*driver.OptionError)) {
		return err
	} else if r.isInterpreted() {
		return nil
	}
	standard := route{Compiler: *driver.New(r.Options)}
	standard.Disabled, standard.Analysis = nil, driver.Options{}.Analysis
	result, err := standard.Compile(empty())
	if err != nil {
		return err
	}
	return standard.linked(ctx, result, func() error {
		got, err := judge.Execute(ctx, result.Executable, nil, nil)
		if err == nil && got.Status != 0 {
			err = fmt.Errorf("even an empty program fails: %v", got)
		}
		return err
	})
}

// differs says how the route departs from the wanted outcome, if it does.
func (r route) differs(ctx context.Context, file *source.File, want judge.Outcome) error {
	if r.isInterpreted() {
		return r.interpret(ctx, (*driver.Compiler).Prepare, file, want)
	}
	result, err := patiently(ctx, &r.Compiler, func(c *driver.Compiler) (*driver.Result, error) { return c.Compile(file) })
	if err != nil {
		return withDiagnostics(result, err)
	}
	linked := false
	err = r.linked(ctx, result, func() error {
		if linked = true; r.GC == driver.BoehmGC {
			return r.execute(ctx, result, want)
		} else if err := r.execute(ctx, result, want); err != nil {
			return err
		} else if err := r.execute(ctx, result, want, judge.Stress(file)); err != nil {
			return fmt.Errorf("under %s, %w", judge.Stress(file), err)
		}
		return nil
	})
	if err != nil && !linked {
		if trouble := r.checkTools(ctx); trouble != nil {
			return toolError{trouble}
		}
		return fmt.Errorf("%w: %w", errUnbuilt, err)
	}
	return err
}

var errUnbuilt = errors.New("its code does not build")

// linked calls use while the result has an executable, which never enters the user's cache.
func (r route) linked(ctx context.Context, result *driver.Result, use func() error) (err error) {
	if r.ProgramCacheDir, err = os.MkdirTemp("", "pawnsc-fuzz-"); err != nil {
		return err
	}
	defer os.RemoveAll(r.ProgramCacheDir)
	limited, cancel := context.WithTimeout(ctx, 2*compileLimit)
	defer cancel()
	if err := r.Link(limited, result); err != nil {
		return err
	}
	return use()
}

func (r route) execute(ctx context.Context, result *driver.Result, want judge.Outcome, env ...string) error {
	limit := runLimit / time.Duration(r.haste)
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	// Wrong code on every core must not take all of the machine's memory.
	got, err := judge.Execute(limited, result.Executable, nil, append(env, "PAWNS_HEAP_MAX=512m", "PAWNS_STACK_MAX=256m"))
	if errors.Is(err, context.DeadlineExceeded) {
		return hang(limit)
	} else if err != nil {
		return toolError{err}
	}
	return compare(got, want)
}

// interpret says how the Core that compile leaves departs from the wanted outcome, if it does.
func (r route) interpret(ctx context.Context, compile func(*driver.Compiler, *source.File) (*driver.Result, error), file *source.File, want judge.Outcome) error {
	result, err := patiently(ctx, &r.Compiler, func(c *driver.Compiler) (*driver.Result, error) { return compile(c, file) })
	if err != nil {
		return withDiagnostics(result, err)
	}
	got, err := judge.Interpret(result, interp.Options{Steps: judge.RouteSteps / r.haste, StackBytes: 256 << 20})
	if stuck, ok := errors.AsType[*driver.Fault](err); ok {
		return stuck.Err // Whichever pass is to blame, it is not the interpreter.
	} else if errors.Is(err, interp.ErrSteps) {
		return fmt.Errorf("%w within %d steps of the interpreter", errHang, judge.RouteSteps/r.haste)
	}
	return cmp.Or(err, compare(got, want))
}

func withDiagnostics(result *driver.Result, err error) error {
	if errors.Is(err, driver.ErrRejected) {
		return fmt.Errorf("%w: %v", err, result.Diagnostics)
	}
	return err
}

// patiently gives work a copy of a compiler, and gives up on it if ctx ends or a pass hangs.
// Go cannot stop such a pass, which spins on until the process ends.
func patiently[T any](ctx context.Context, c *driver.Compiler, work func(*driver.Compiler) (T, error)) (T, error) {
	return within(ctx, compileLimit, c, work)
}

func within[T any](ctx context.Context, limit time.Duration, c *driver.Compiler, work func(*driver.Compiler) (T, error)) (result T, err error) {
	var running atomic.Int64
	traced := &driver.Compiler{Options: c.Options, Pipeline: slices.Clone(c.Pipeline)}
	for i, pass := range c.Pipeline {
		if pass.Run != nil {
			traced.Pipeline[i].Run = func(u *passes.Unit) error {
				running.Store(int64(i))
				return pass.Run(u)
			}
		}
	}
	var value T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work(traced)
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return result, ctx.Err()
	case <-time.After(limit):
		return result, &driver.Fault{Pass: c.Pipeline[running.Load()].Name, Err: hang(limit)}
	}
}
