package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/pflag"

	"pawns/driver"
	"pawns/driver/internal/atomicfile"
	"pawns/driver/internal/report"
	"pawns/ir/source"
)

func fixCommand() command {
	return command{"fix", "FILE...", "insert the ! marks that are missing", []flagGroup{fixFlags, checkFlags}, fix}
}

func fixFlags(set *pflag.FlagSet, in *invocation) {
	set.BoolVar(&in.diff, "diff", false, "show the marks as a unified diff, and change no file")
}

// fix takes each file as a program of its own, and reports the errors that remain.
func fix(in *invocation) error {
	compiler := driver.New(in.options)
	return in.eachProgram(func(path string, root *source.File) error {
		result, err := compiler.Fix(root)
		if err == nil || errors.Is(err, driver.ErrRejected) {
			if err := in.deliverFixed(path, root, result.Unit.Root); err != nil {
				return err
			}
		}
		return in.report(result, err)
	})
}

func (in *invocation) deliverFixed(path string, old, fixed *source.File) (err error) {
	switch {
	case in.diff:
		_, err = fmt.Print(report.Diff(old, fixed))
	case path == stdinOperand || !isRegular(path):
		_, err = os.Stdout.Write(old.Encode(fixed.Text))
	case fixed.Text != old.Text:
		if err := atomicfile.Replace(path, old.Encode(fixed.Text)); err != nil {
			return usageError{err}
		}
		fmt.Fprintf(os.Stderr, "pawnsc: inserted marks in %s\n", path)
	}
	return err
}
