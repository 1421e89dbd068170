package main

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"pawns/ir/source"
)

// stdinOperand is the file name that stands for standard input.
const stdinOperand = "-"

// stdinName is what messages call it.
const stdinName = "<stdin>"

func (in *invocation) readSource(path string) (*source.File, error) {
	if path == stdinOperand {
		text, err := io.ReadAll(os.Stdin)
		return in.syntax.applyTo(source.Decode(stdinName, text)), err
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, cannotRead(path, err)
	}
	return in.syntax.applyTo(source.Decode(path, text)), nil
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
