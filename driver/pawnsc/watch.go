package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/pflag"

	"pawns/driver"
	"pawns/ir/source"
)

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
