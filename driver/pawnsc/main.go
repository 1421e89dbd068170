// Pawnsc compiles programs in Lee Naish's Pawns language. Run `pawnsc help` for its usage.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"syscall"

	"pawns/driver"
)

// command is one verb of the command line. Each has a file of its own.
type command struct {
	name     string
	operands string // as the usage shows them
	summary  string
	flags    []flagGroup
	run      func(*invocation) error
}

func commands() []command {
	return []command{buildCommand(), runCommand(), checkCommand(), fixCommand(), fmtCommand(), explainCommand(), whyCommand(), passesCommand(), optCommand(),
		precisionCommand(), benchCommand(), profileCommand(), fuzzCommand(), reduceCommand(), lspCommand(), versionCommand(), helpCommand()}
}

func findCommand(name string) (command, bool) {
	all := commands()
	if i := slices.IndexFunc(all, func(c command) bool { return c.name == name }); i >= 0 {
		return all[i], true
	}
	return command{}, false
}

func commandNames() []string {
	var names []string
	for _, c := range commands() {
		names = append(names, c.name)
	}
	return names
}

// The exit statuses.
const (
	success     = 0
	rejected    = 1
	wrongUsage  = 2
	toolFault   = 3 // a missing tool, or a fault in pawnsc
	interrupted = 130
	brokenPipe  = 141 // as a shell reports SIGPIPE
)

// usageError is a mistake on the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func main() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(400) // Most of what a compilation allocates stays live.
	}
	os.Exit(finish(dispatch(os.Args[1:])))
}

func dispatch(args []string) error {
	if len(args) == 0 {
		return usagef("no input file\n\n%s", overview())
	}
	cmd, in, err := parseCommandLine(args)
	switch {
	case err != nil:
		return err
	case in.help:
		return printHelp(cmd)
	case in.version:
		return printVersion(in)
	}
	defer in.advise()
	return cmd.run(in)
}

// finish explains err, and returns the exit status for it.
func finish(err error) int {
	var status programStatus
	switch {
	case err == nil:
		return success
	case errors.As(err, &status):
		return int(status)
	case errors.Is(err, driver.ErrRejected):
		return rejected // The diagnostics have said why.
	case errors.Is(err, context.Canceled):
		return interrupted
	case errors.Is(err, syscall.EPIPE):
		return brokenPipe // Whoever read the output has all that they want.
	}
	fmt.Fprintln(os.Stderr, "pawnsc:", err)
	if fault, ok := errors.AsType[*driver.Fault](err); ok {
		fmt.Fprintf(os.Stderr, "This is a fault in pawnsc, not in your program.\n%s", fault.Stack)
	}
	switch {
	case errors.As(err, new(usageError)), errors.As(err, new(*driver.OptionError)):
		return wrongUsage
	case errors.Is(err, driver.ErrForeignCode):
		return rejected
	}
	return toolFault
}
