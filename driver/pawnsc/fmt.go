package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/spf13/pflag"

	"pawns/driver"
	"pawns/driver/internal/atomicfile"
	"pawns/ir/source"
)

// fmtChoices are the flags that only fmt has.
type fmtChoices struct {
	to           string
	write, check bool
}

func fmtCommand() command {
	return command{"fmt", "FILE...", "print in the standard layout; --to=paper converts a classic file", []flagGroup{fmtFlags}, format}
}

func fmtFlags(set *pflag.FlagSet, in *invocation) {
	set.BoolVarP(&in.format.write, "write", "w", false, "replace each file instead of printing it")
	set.BoolVar(&in.format.check, "check", false, "list the files that would change, and exit with 1 if there are any")
	set.BoolVar(&in.diff, "diff", false, "show the changes as a unified diff")
	set.StringVar(&in.format.to, "to", "", "convert to this `NOTATION`, which must be paper")
	readFlags(set, in)
}

func format(in *invocation) error {
	switch choices := in.format; {
	case choices.to != "" && choices.to != "paper":
		return usagef("--to=%s: pawnsc writes only the paper notation; use --to=paper", choices.to)
	case choices.write && (choices.check || in.diff):
		return usagef("--check and --diff change no file, so they do not go with -w")
	}
	if _, cFiles, _ := in.inputs(); len(cFiles) > 0 {
		return usagef("%s is not a Pawns file", cFiles[0])
	}
	if in.format.to != "" {
		return in.convert()
	}
	var classic []string
	err := in.eachProgram(func(path string, file *source.File) error {
		text, diagnostics, err := driver.Format(file)
		if errors.Is(err, driver.ErrClassic) {
			classic = append(classic, file.Name)
			return nil
		} else if err != nil {
			return in.reportOnly(diagnostics, err)
		}
		return in.deliverFormatted(path, file, text)
	})
	if classic != nil && (err == nil || errors.Is(err, driver.ErrRejected)) {
		return usagef("%s: the classic notation has no standard layout; convert with `pawnsc fmt --to=paper`", strings.Join(classic, ", "))
	}
	return err
}

// convert delivers all the files or none, as they may import each other.
func (in *invocation) convert() error {
	var paths []string
	var files []*source.File
	if err := in.eachProgram(func(path string, file *source.File) error {
		paths, files = append(paths, path), append(files, file)
		return nil
	}); err != nil {
		return err
	}
	conversions, diagnostics, err := driver.New(in.options).ToPaper(files...)
	if err != nil {
		return in.reportOnly(diagnostics, err)
	}
	for _, conversion := range conversions {
		if in.format.write && len(conversion.Guesses) > 0 {
			return in.reportOnly(conversion.Guesses, driver.ErrRejected)
		}
	}
	var verdict error
	for i, conversion := range conversions {
		for _, note := range conversion.Notes {
			fmt.Fprintf(os.Stderr, "%s: note: %s\n", note.Pos, note.Text)
		}
		if err := in.deliverFormatted(paths[i], files[i], conversion.Text); errors.Is(err, driver.ErrRejected) {
			verdict = err
		} else if err != nil {
			return err
		}
	}
	return verdict
}

func (in *invocation) deliverFormatted(path string, file *source.File, text string) (err error) {
	changed := text != file.Text
	switch {
	case in.diff:
		_, err = os.Stdout.Write(diff.Diff(file.Name, []byte(file.Restore(file.Text)), file.Name, []byte(file.Restore(text))))
	case in.format.check:
		if changed {
			_, err = fmt.Println(file.Name)
		}
	case !in.format.write || path == stdinOperand:
		_, err = os.Stdout.Write(file.Encode(text))
	case changed:
		if err := atomicfile.Replace(path, file.Encode(text)); err != nil {
			return usageError{err}
		}
	}
	if err == nil && in.format.check && changed {
		return driver.ErrRejected
	}
	return err
}
