package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"pawns/driver/internal/cache"
	"pawns/driver/internal/report"
	"pawns/driver/internal/toolchain"
	"pawns/ir/low"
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
// It does not compile a program that is in the cache.
func (c *Compiler) Link(ctx context.Context, result *Result) error {
	unit := result.Unit
	if unit.Output == "" {
		return &OptionError{fmt.Sprintf("the back end %q builds nothing", c.Backend)}
	}
	if !result.hasMain && len(c.CFiles) == 0 {
		return rejectUndefined(result, []string{"main"})
	}
	cc, err := toolchain.Find(c.CC, c.CFlags)
	if err != nil {
		return err
	}
	cc.Warnings = c.CCOutput
	cc.Boehm = c.GC == BoehmGC
	mixed := unit.Side != nil && unit.Side.Unit != ""
	if unit.Profiled {
		cc.Profile(unit.Low.CounterWords(), mixed)
	}
	step := "(C compiler)"
	if c.Backend == BackendLLVM {
		if cc.LLVM, err = toolchain.FindLLVM(c.LLVM); err != nil {
			return err
		}
		step = "(LLVM and linker)"
	}
	store, err := cache.Open(c.CacheDir)
	if err != nil {
		return err
	}
	start := time.Now()
	runtimeDir, err := cc.Runtime(ctx, store)
	if err != nil {
		return err
	}
	if c.ProgramCacheDir != "" {
		if store, err = cache.Open(c.ProgramCacheDir); err != nil {
			return err
		}
	}
	defer func() { result.Timings = append(result.Timings, Timing{step, time.Since(start)}) }()
	if !mixed {
		result.Executable, err = cc.Executable(ctx, store, runtimeDir, unit.Output)
		return err
	}
	result.Executable, err = cc.MixedExecutable(ctx, store, runtimeDir, toolchain.Mixed{
		Code: unit.Output, Side: unit.Side, Files: c.CFiles, Modules: append([]string{unit.Root.Name}, result.Sources...),
	})
	if missing, ok := errors.AsType[*toolchain.Undefined](err); ok {
		return rejectUndefined(result, missing.Names)
	}
	if _, failed := errors.AsType[*toolchain.Failure](err); failed {
		return fmt.Errorf("%w: %w", ErrForeignCode, err)
	}
	return err
}

// WholeC returns the result of Compile for [BackendC] as one file of C, the side unit included.
func (r *Result) WholeC() string {
	text, side := r.Unit.Output, r.Unit.Side
	for _, name := range toolchain.Hidden(side, side.Bodies) {
		text += "#define PAWNS_HIDE_" + name + " 1\n"
	}
	return text + side.Unit
}

// rejectUndefined reports that nothing defines main, or some extern functions.
func rejectUndefined(result *Result, names []string) error {
	unit := result.Unit
	if slices.Contains(names, "main") {
		missing := unit.Diagnostics.Add(unit.Root.At(0), source.Undefined, "", "the program has no `main` to start at")
		missing.Help = "define `main :: " + missing.Pos.Spell("() -> ()", "void -> void") + "`, give a C file that has a `main`, or use `pawnsc check`, which needs none"
	}
	for _, extern := range cmp.Or(unit.Side, &low.Side{}).Externs {
		if slices.Contains(names, extern.Name) {
			message := fmt.Sprintf("`%s` is extern, but no C file or library defines it", extern.Name)
			missing := unit.Diagnostics.Add(extern.Pos, source.Undefined, extern.Name, message)
			missing.Help = "add the .c or .o file that defines it, without `static`, to the command line"
		}
	}
	result.Diagnostics = report.Arrange(unit.Diagnostics.List)
	return ErrRejected
}
