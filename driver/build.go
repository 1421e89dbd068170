package driver

import (
	"context"
	"errors"
	"fmt"
	"time"

	"pawns/driver/internal/cache"
	"pawns/driver/internal/report"
	"pawns/driver/internal/toolchain"
	"pawns/ir/source"
)

// ErrForeignCode says that the C compiler rejected a program with hand-written C in it.
var ErrForeignCode = errors.New("the program's C code does not build")

// Build is Compile and then Link.
func (c *Compiler) Build(ctx context.Context, root *source.File) (*Result, error) {
	result, err := c.Compile(root)
	if err != nil {
		return result, err
	}
	return result, c.Link(ctx, result)
}

// Link makes the Executable of a result of Compile, with the runtime and CFiles.
// It does not call the C compiler for a program that is in the cache.
func (c *Compiler) Link(ctx context.Context, result *Result) error {
	unit := result.Unit
	if !result.hasMain {
		missing := unit.Diagnostics.Add(unit.Root.At(0), source.Undefined, "", "the program has no `main` to start at")
		missing.Help = "define `main :: () -> ()`, or use `pawnsc check`, which needs none"
		result.Diagnostics = report.Arrange(unit.Diagnostics.List)
		return ErrRejected
	}
	cc, err := toolchain.Find(c.CC, c.CFlags)
	if err != nil {
		return err
	}
	cc.Warnings = c.CCOutput
	store, err := cache.Open(c.CacheDir)
	if err != nil {
		return err
	}
	start := time.Now()
	runtimeDir, err := cc.Runtime(ctx, store)
	if err != nil {
		return err
	}
	result.Executable, err = cc.Executable(ctx, store, runtimeDir, unit.Output, c.CFiles)
	result.Timings = append(result.Timings, Timing{"(C compiler)", time.Since(start)})
	handWritten := len(c.CFiles) > 0 || unit.Low != nil && len(unit.Low.Foreigns) > 0
	if _, failed := errors.AsType[*toolchain.Failure](err); failed && handWritten {
		return fmt.Errorf("%w: %w", ErrForeignCode, err)
	}
	return err
}
