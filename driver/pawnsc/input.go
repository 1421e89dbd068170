package main

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"pawns/driver"
	"pawns/ir/limits"
	"pawns/ir/source"
	"pawns/passes"
)

// stdinOperand is the file name that stands for standard input.
const stdinOperand = "-"

// stdinName is what messages call it.
const stdinName = "<stdin>"

func (in *invocation) readSource(path string) (file *source.File, err error) {
	most := cmp.Or(in.largestInput, limits.FileBytes)
	if path == stdinOperand {
		file, err = source.Read(stdinName, os.Stdin, most)
	} else {
		file, err = source.ReadFile(path, most)
	}
	if err != nil {
		return nil, in.unread(path, err)
	}
	return in.syntax.applyTo(file), nil
}

// unread reports why a file could not be had: one that is too large is an error of the program.
func (in *invocation) unread(path string, err error) error {
	tooLarge, ok := errors.AsType[*source.Error](err)
	if !ok {
		return cannotRead(path, err)
	}
	unit := &passes.Unit{}
	unit.Diagnostics.Add(tooLarge.Pos, tooLarge.Code, "", tooLarge.Message)
	return in.report(&driver.Result{Unit: unit, Diagnostics: unit.Diagnostics.List}, driver.ErrRejected)
}

func cannotRead(path string, err error) error {
	return usagef("cannot read %s: %v", path, errors.Unwrap(err))
}

// inputs sorts the operands into Pawns files, of which there is at least one, and .c and .o files.
func (in *invocation) inputs() (pawnsFiles, cFiles []string, err error) {
	for _, path := range in.operands {
		if extension := filepath.Ext(path); extension != ".c" && extension != ".o" {
			pawnsFiles = append(pawnsFiles, path)
		} else if _, err := os.Stat(path); err != nil {
			return nil, nil, cannotRead(path, err)
		} else {
			cFiles = append(cFiles, path)
		}
	}
	if len(pawnsFiles) == 0 {
		return nil, nil, usagef("no Pawns file given; see `pawnsc help`")
	}
	return pawnsFiles, cFiles, nil
}

// program reads the one Pawns file among the operands, and makes the rest options.
func (in *invocation) program() (*source.File, error) {
	pawnsFiles, cFiles, err := in.inputs()
	if err != nil {
		return nil, err
	}
	if len(pawnsFiles) > 1 {
		return nil, usagef("more than one Pawns file given (%s): a program imports its other modules, and its arguments go after --",
			strings.Join(pawnsFiles, ", "))
	}
	in.options.CFiles = cFiles
	return in.readSource(pawnsFiles[0])
}
