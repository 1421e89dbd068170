package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"pawns/driver/internal/interrupt"
	"pawns/driver/reduce"
	"pawns/ir/source"
)

type reduceChoices struct{ timeout time.Duration }

func reduceCommand() command {
	return command{"reduce", "FILE -- COMMAND", "shrink a program while a command still succeeds on it", []flagGroup{reduceFlags}, reduceProgram}
}

func reduceFlags(set *pflag.FlagSet, in *invocation) {
	set.StringVarP(&in.output, "output", "o", "", "write the small program to `FILE`")
	for _, flag := range flagsOf(in, readFlags) {
		if flag.Name == "syntax" {
			set.AddFlag(flag)
		}
	}
	durationFlag(set, &in.reduce.timeout, "timeout", "stop a run of the command after this `DURATION` (default: ten times the first run, and at least 2s)")
}

func reduceProgram(in *invocation) error {
	if len(in.operands) != 1 || len(in.programArgs) == 0 {
		return usagef("reduce takes one file, and after -- a command, as in `pawnsc reduce big.pawns -- sh still-fails.sh`")
	}
	file, err := in.readSource(in.operands[0])
	if err != nil {
		return err
	}
	return interrupt.Guard(func(ctx context.Context) error {
		command, err := reduce.NewCommand(file, in.programArgs)
		if err != nil {
			return err
		}
		defer command.Close()
		command.Timeout = in.reduce.timeout
		if err := in.checkReducedOutput(command.Inputs); err != nil {
			return err
		}
		return in.shrink(ctx, file, command)
	})
}

// checkReducedOutput finds out before the work is done that -o will not serve.
func (in *invocation) checkReducedOutput(modules []string) error {
	if in.output == "" || in.output == "-" {
		return nil
	}
	for _, input := range slices.Concat(in.operands, modules, in.programArgs) {
		if isSameFile(in.output, input) {
			return usagef("the output would overwrite the input %s; name another with -o", input)
		}
	}
	if isFolder(in.output) {
		return usagef("cannot write %s: it is a folder", in.output)
	} else if !isFolder(filepath.Dir(in.output)) {
		return usagef("cannot write %s: there is no folder %s", in.output, filepath.Dir(in.output))
	}
	return nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func (in *invocation) shrink(ctx context.Context, file *source.File, command *reduce.Command) error {
	status, hangs := newStatusLine(), 0
	result, err := reduce.Shrink(ctx, file, command.Test, func(r reduce.Result) {
		if command.TimedOut > 0 && hangs == 0 {
			status.say("the command did not end in %v on a candidate, which counts as failing; --timeout sets the limit", command.Timeout)
		}
		hangs = command.TimedOut
		status.show("%s after %s", counted(lineCount(r.File), "line"), counted(r.Tests, "run"))
	})
	switch {
	case errors.Is(err, reduce.ErrOriginal) && command.TimedOut > 0:
		return usagef("the command must succeed on %s, and --timeout allows it longer, but %v", file.Name, command.Failure)
	case errors.Is(err, reduce.ErrOriginal):
		return usagef("the command must succeed on %s as it is, but ended with %v", file.Name, command.Failure)
	case result.File == nil && ctx.Err() != nil:
		status.say("interrupted before the command had succeeded on %s", file.Name)
		return err
	case result.File == nil:
		return err
	case ctx.Err() != nil:
		status.say("interrupted, so this is the smallest program so far")
	case strings.TrimSpace(result.File.Text) == "":
		status.say("the command succeeds even on an empty file, so it may not test what you meant")
	}
	stopped := ""
	if hangs > 0 {
		stopped = fmt.Sprintf(", of which %d timed out", hangs)
	}
	status.say("reduced %s to %d in %s%s", counted(lineCount(file), "line"), lineCount(result.File), counted(result.Tests, "run"), stopped)
	data := file.Encode(result.File.Text)
	if in.output != "" && in.output != "-" {
		unwritten := deliver(in.output, data, 0o666)
		if unwritten == nil {
			return err
		}
		err = fmt.Errorf("%w; the result is on standard output instead", unwritten)
	}
	return errors.Join(err, deliver("-", data, 0o666))
}

func lineCount(file *source.File) int { return len(slices.Collect(strings.Lines(file.Text))) }
