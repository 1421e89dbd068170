// Package driver runs the pipeline of pawnsc over a program, and turns the
// result into an executable. It prints nothing and never exits.
//
//	compiler := driver.New(driver.Options{Level: 2})
//	compiler.Pipeline = slices.Insert(compiler.Pipeline, at, myPass)
//	result, err := compiler.Build(ctx, source.NewFile("tree.pawns", text))
package driver

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"pawns/driver/internal/page"
	"pawns/ir/source"
	"pawns/passes"
	"pawns/passes/sharing"
)

// Options are the choices of one [Compiler].
type Options struct {
	Level      int      // 0, 1 or 2: a pass whose Level is higher is skipped
	Disabled   []string // optional passes to skip
	VerifyEach bool     // check the output language of each pass
	// PassLimit, unless it is nil, is how many of [Compiler.OptionalPasses] run. The rest are skipped.
	PassLimit  *int
	Statistics bool     // fill in [Result.Statistics]
	ImportPath []string // folders to search for modules, after that of the importer
	// Unsaved is text by path, which an import reads in place of what is on disk.
	Unsaved map[string]string

	DumpBefore, DumpAfter []string   // names of passes, or "all"
	DumpFunc              string     // the one function to show, with its lambdas; "" for all
	Dumps                 io.Writer  // where dumps go
	DumpFormat            DumpFormat // "" for text
	DumpVars              []string   // for DumpSource: keep only what concerns the variables of these names
	DumpColour            bool       // for DumpSource: use the colours of a terminal
	DumpPage              bool       // keep every pass for [Result.Page]

	Analysis     sharing.Config // the domain and the refinements
	DenyWarnings bool           // a warning rejects the program

	// Profile builds a program that records where its time and its cells go.
	Profile bool

	Backend Backend // "" for C
	GC      GC      // "" for the bundled collector

	LLVM     string    // a version, a folder of tools or a clang; "" for $PAWNSC_LLVM, or else what is installed
	CFiles   []string  // .c and .o files to link with the program
	CC       string    // the C compiler; "" for $CC, or else the first of cc, gcc and clang
	CFlags   []string  // further arguments for it
	CCOutput io.Writer // where its warnings go, if anywhere
	CacheDir string    // "" for $PAWNSC_CACHE, or else pawnsc in the user's cache folder
	// ProgramCacheDir keeps built programs apart from the runtime; "" for CacheDir.
	ProgramCacheDir string
}

// Compiler is a pipeline and its options. While neither is being changed,
// several goroutines may use it at once.
type Compiler struct {
	Options
	Pipeline []passes.Pass
}

// New returns a compiler with the standard pipeline, which the caller may change.
func New(options Options) *Compiler {
	return &Compiler{Options: options, Pipeline: passes.Pipeline()}
}

// Result is how far a compilation got. There is one even when there is an error.
type Result struct {
	Unit        *passes.Unit         // after Compile, its Output is the program in C or LLVM IR
	Diagnostics []*source.Diagnostic // in source order, each once
	Sources     []string             // the paths of the modules that were read from disk
	Timings     []Timing
	Statistics  []Statistics // if the options ask for them
	Executable  string       // after Build or Link, a file in the cache

	page     *page.Recorder
	hasMain  bool
	refusedC string // the function in C for which the interpreter refused the program
}

// Timing is how long one step took.
type Timing struct {
	Pass     string
	Duration time.Duration
}

// ErrRejected says that the program has errors: see [Result.Diagnostics].
var ErrRejected = errors.New("the program has errors")

// OptionError says that the options do not fit the pipeline or the program.
type OptionError struct{ Message string }

func (e *OptionError) Error() string { return e.Message }

// Fault says that a pass failed, panicked or left a program that does not verify.
type Fault struct {
	Pass     string
	Function string // that of the program which the pass was working on, or ""
	Err      error
	Stack    []byte // of the panic, if there was one
}

func (f *Fault) Error() string {
	if broken, ok := errors.AsType[*sharing.FoldError](f.Err); ok {
		return broken.Error() // The fault is the domain's, whichever pass met it.
	}
	if f.Function == "" {
		return fmt.Sprintf("internal error in pass %s: %v", f.Pass, f.Err)
	}
	return fmt.Sprintf("internal error in pass %s, in function %s: %v", f.Pass, f.Function, f.Err)
}

func (f *Fault) Unwrap() error { return f.Err }

// Check runs every static check, and makes no code.
func (c *Compiler) Check(root *source.File) (*Result, error) {
	return c.run(root, c.checkingPasses())
}

// Dump runs every static check, and as many more passes as the dumps need.
func (c *Compiler) Dump(root *source.File) (*Result, error) {
	count := c.checkingPasses()
	for i, pass := range c.Pipeline {
		if c.DumpPage || selects(c.DumpBefore, pass) || selects(c.DumpAfter, pass) {
			count = max(count, i+1)
		}
	}
	return c.run(root, count)
}

// Compile runs the whole pipeline. The program needs no main.
func (c *Compiler) Compile(root *source.File) (*Result, error) {
	return c.run(root, len(c.Pipeline))
}

// Allocations optimises a program, with no dumps, and tells where its cells go.
func (c *Compiler) Allocations(root *source.File) ([]passes.Allocation, error) {
	result, err := c.withoutDumps().run(root, slices.IndexFunc(c.Pipeline, func(pass passes.Pass) bool { return pass.Stage == passes.Lower }))
	if err != nil {
		return nil, err
	}
	return result.Unit.Allocations(), nil
}

func (c *Compiler) withoutDumps() *Compiler {
	quiet := *c
	quiet.DumpVars = nil
	quiet.DumpBefore, quiet.DumpAfter, quiet.DumpFunc, quiet.DumpFormat, quiet.DumpPage = nil, nil, "", "", false
	return &quiet
}

// SavingPasses names those of the pipeline that keep cells off the heap. What they
// save is measured against a build with them disabled.
func (c *Compiler) SavingPasses() (names []string) {
	for _, pass := range c.Pipeline {
		if pass.Name == "reuse-cells" || pass.Name == "stack-allocate" {
			names = append(names, pass.Name)
		}
	}
	return names
}

// OptionalPasses names, in order, those that the level, the back end and Disabled leave to run.
func (c *Compiler) OptionalPasses() (names []string) {
	for _, pass := range c.Pipeline {
		if pass.Optional && pass.Serves(c.Backend) && !c.isOff(pass) {
			names = append(names, pass.Name)
		}
	}
	return names
}

func (c *Compiler) isOff(pass passes.Pass) bool {
	return pass.Level > c.Level || slices.Contains(c.Disabled, pass.Name)
}

func (c *Compiler) skips(pass passes.Pass) bool {
	return c.isOff(pass) || c.PassLimit != nil && slices.Index(c.OptionalPasses(), pass.Name) >= *c.PassLimit
}

// checkingPasses returns how many passes run even on a program with errors.
func (c *Compiler) checkingPasses() int {
	count := 0
	for i, pass := range c.Pipeline {
		switch pass.Stage {
		case passes.Read, passes.Desugar, passes.Type, passes.Analyse:
			count = i + 1
		}
	}
	return count
}
