package main

import (
	"errors"
	"fmt"
	"os"
	"syscall"

	"pawns/driver"
	"pawns/driver/internal/toolchain"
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
	if in.options.Backend == driver.BackendInterp {
		return interpret(in, root)
	}
	if in.mustFallBack() {
		return fallBack(in, root)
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

// fallBack runs a program on the interpreter, and says so once it is known to run there.
func fallBack(in *invocation, root *source.File) error {
	options, err := in.surroundings()
	if err != nil {
		return err
	}
	result, err := driver.New(in.options).Prepare(root)
	if name, needed := result.NeedsC(); needed {
		return fmt.Errorf("`%s` is written in C, which the interpreter cannot run; %w", name, toolchain.ErrNoCompiler)
	}
	if err := in.report(result, err); err != nil {
		return err
	}
	fmt.Fprintln(os.Stderr, "pawnsc: no C compiler found, so using the slower interpreter (install gcc or clang, or pass --backend=interp)")
	return runPrepared(result, options)
}
