package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strconv"
	"strings"
	"syscall"

	"github.com/spf13/pflag"

	"pawns/driver"
	"pawns/driver/internal/toolchain"
	"pawns/ir/interp"
	"pawns/ir/source"
)

func runCommand() command {
	return command{"run", "FILE... [-- ARGS]", "build into the cache and run", []flagGroup{checkFlags, dumpFlags, toolFlags, watchFlags}, run}
}

// run becomes the program, so that streams, signals and the exit status are its own.
func run(in *invocation) error {
	root, err := in.program()
	if err != nil {
		return err
	}
	if in.watch.on || in.watch.Work != 0 || in.watch.DespiteErrors {
		return watch(in, root)
	}
	if fallsBack := in.mustFallBack(); fallsBack || in.options.Backend == driver.BackendInterp {
		return interpret(in, root, fallsBack)
	}
	result, err := in.link(root)
	if err != nil {
		return err
	}
	err = syscall.Exec(result.Executable, append([]string{root.Name}, in.programArgs...), os.Environ())
	return fmt.Errorf("cannot run %s: %w", result.Executable, err)
}

// mustFallBack reports whether there is no C compiler, and nothing asks for one.
func (in *invocation) mustFallBack() bool {
	o := in.options
	if o.Backend != "" || o.GC == driver.BoehmGC || len(o.CFiles) > 0 {
		return false
	}
	_, err := toolchain.Find(o.CC, nil)
	return errors.Is(err, toolchain.ErrNoCompiler)
}

// programStatus is the exit status of an interpreted program, which becomes the command's.
type programStatus int

func (s programStatus) Error() string { return fmt.Sprint("exit status ", int(s)) }

// interpret runs a program on the interpreter. If that is for want of a C compiler, it says
// so once the program is known to run there.
func interpret(in *invocation, root *source.File, fallsBack bool) error {
	options, err := in.surroundings()
	if err != nil {
		return err
	}
	result, err := driver.New(in.options).Prepare(root)
	if name, needed := result.NeedsC(); needed && fallsBack {
		return fmt.Errorf("`%s` is written in C, which the interpreter cannot run; %w", name, toolchain.ErrNoCompiler)
	}
	if err := in.report(result, err); err != nil {
		return err
	}
	if fallsBack {
		fmt.Fprintln(os.Stderr, "pawnsc: no C compiler found, so using the slower interpreter (install gcc or clang, or pass --backend=interp)")
	}
	status, err := result.Interpret(options)
	if err != nil {
		return err
	}
	return programStatus(status)
}

// surroundings gives an interpreted program the streams, arguments and limits of a compiled one.
func (in *invocation) surroundings() (o interp.Options, err error) {
	o = interp.Options{Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr, Args: in.programArgs}
	if o.StackBytes, err = sizeVariable("PAWNS_STACK_MAX", interp.DefaultStackBytes); err != nil {
		return o, err
	}
	if o.HeapBytes, err = sizeVariable("PAWNS_HEAP_MAX", interp.DefaultHeapBytes); err != nil {
		return o, err
	}
	debug.SetMemoryLimit(o.StackBytes + o.HeapBytes*5/4) // so that garbage does not multiply them
	return o, nil
}

func sizeVariable(name string, otherwise int64) (int64, error) {
	const smallest, largest = 64 << 10, 16384 << 30
	text := os.Getenv(name)
	if text == "" {
		return otherwise, nil
	}
	digits, shift := text, 10*(1+strings.Index("kmg", strings.ToLower(text[len(text)-1:])))
	if shift > 0 {
		digits = text[:len(text)-1]
	}
	n, err := strconv.ParseUint(digits, 10, 64)
	if err != nil || n > largest>>shift || n<<shift < smallest {
		return 0, usagef("%s must be a size from 64k to 16384g, such as 256m, not %q", name, text)
	}
	return int64(n << shift), nil
}

// watchChoices are the flags of a watched run.
type watchChoices struct {
	on bool
	driver.WatchOptions
}

func watchFlags(set *pflag.FlagSet, in *invocation) {
	set.BoolVar(&in.watch.on, "watch", false, "interpret, and compare the real sharing and changes with the analysis")
	set.Int64Var(&in.watch.Work, "watch-budget", 0, fmt.Sprintf("stop watching after this much `WORK` (default %d)", driver.DefaultWork))
	set.BoolVar(&in.watch.DespiteErrors, "despite-errors", false, "with --watch, run a well-typed program that the checker rejects")
}

func watch(in *invocation, root *source.File) (err error) {
	switch {
	case !in.watch.on:
		return usagef("--watch-budget and --despite-errors need --watch")
	case in.watch.Work < 0:
		return usagef("--watch-budget cannot be negative")
	case in.options.Backend != "" && in.options.Backend != driver.BackendInterp:
		return usagef("--watch runs on the interpreter, not on --backend=%s", in.options.Backend)
	case len(in.options.CFiles) > 0:
		return usagef("--watch cannot run C files")
	}
	if in.watch.Run, err = in.surroundings(); err != nil {
		return err
	}
	watched, err := driver.New(in.options).Watch(root, in.watch.WatchOptions)
	if err := in.report(watched.Result, err); err != nil {
		return err
	}
	for _, fault := range watched.Faults {
		fmt.Fprintln(os.Stderr, fault)
	}
	if watched.Exhausted {
		fmt.Fprintln(os.Stderr, "pawnsc: only the start of the run was watched; --watch-budget allows more")
	}
	switch {
	case !watched.Accepted:
		return driver.ErrRejected
	case len(watched.Faults) > 0:
		return brokenPromise()
	}
	return programStatus(watched.Status)
}

func brokenPromise() error {
	return &driver.Fault{Pass: "sharing", Err: errors.New("the checker accepted a program that broke its promise")}
}
