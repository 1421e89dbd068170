package main

import (
	"fmt"
	"os"
	"syscall"

	"pawns/driver"
)

func runCommand() command {
	return command{"run", "FILE... [-- ARGS]", "build into the cache and run", []flagGroup{checkFlags, toolFlags, watchFlags}, run}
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
	result, err := in.link(root)
	if err != nil {
		return err
	}
	err = syscall.Exec(result.Executable, append([]string{root.Name}, in.programArgs...), os.Environ())
	return fmt.Errorf("cannot run %s: %w", result.Executable, err)
}
