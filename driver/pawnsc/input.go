package main

import (
	"bytes"
	"cmp"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"

	"pawns/driver"
	"pawns/driver/internal/report"
	"pawns/ir/limits"
	"pawns/ir/source"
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
	return in.reportOnly([]*source.Diagnostic{{Pos: tooLarge.Pos, Code: tooLarge.Code, Message: tooLarge.Message}}, driver.ErrRejected)
}

func cannotRead(path string, err error) error {
	hint := ""
	if errors.Is(err, fs.ErrNotExist) {
		hint = fileHint(path)
	}
	return usagef("cannot read %s: %v%s", report.Printable(path), cmp.Or(errors.Unwrap(err), err), hint)
}

// fileHint suggests a program near a path that does not exist.
func fileHint(path string) string {
	folder, name := filepath.Split(path)
	entries, _ := os.ReadDir(cmp.Or(folder, ".")) // With no folder there is no hint.
	programs := map[string]string{}               // by stem, since all have much the same extension
	for _, entry := range entries {
		if hasExtension(entry.Name(), ".pawns", ".pns") && entry.Name() != name {
			programs[stemOf(entry.Name())] = folder + entry.Name()
		}
	}
	if near := cmp.Or(programs[stemOf(name)], programs[source.Nearest(stemOf(name), maps.Keys(programs))]); near != "" && !hasExtension(name, ".c", ".o") {
		return "; did you mean " + report.Printable(near) + "?"
	}
	return ""
}

func stemOf(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

// checkForeign finds what a C compiler would explain badly about a .c or .o file.
func checkForeign(path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return cannotRead(path, err)
	}
	if filepath.Ext(path) == ".c" && bytes.IndexByte(text[:min(len(text), 16)], 0) >= 0 {
		return usagef("%s is binary or in UTF-16, which a C compiler does not read; save it as UTF-8", report.Printable(path))
	}
	return nil
}

// inputs sorts the operands into Pawns files, of which there is at least one, and .c and .o files.
func (in *invocation) inputs() (pawnsFiles, cFiles []string, err error) {
	for _, path := range in.operands {
		if extension := filepath.Ext(path); extension != ".c" && extension != ".o" {
			pawnsFiles = append(pawnsFiles, path)
		} else if err := checkForeign(path); err != nil {
			return nil, nil, err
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
