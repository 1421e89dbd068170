package main

import (
	"os"
	"path/filepath"
	"slices"

	"cmp"
	"pawns/driver"
	"pawns/driver/internal/atomicfile"
)

// write puts data in the output file, or else on standard output.
func (in *invocation) write(result *driver.Result, data []byte, perm os.FileMode) error {
	path := cmp.Or(in.output, "-")
	if err := refuseOverwrite(path, in.inputsOf(result)); err != nil && path != "-" {
		return usagef("%v; name another with -o", err)
	}
	return deliver(path, data, perm)
}

// deliver puts data in a file, or for "-" on standard output.
func deliver(path string, data []byte, perm os.FileMode) error {
	if path == "-" {
		_, err := os.Stdout.Write(data)
		return err
	}
	if err := atomicfile.Write(path, data, perm); err != nil {
		return usageError{err}
	}
	return nil
}

// inputsOf lists what a compilation may have read. A flag for the C compiler may name a library.
func (in *invocation) inputsOf(result *driver.Result) []string {
	return slices.Concat(result.Sources, in.operands, in.options.CFlags)
}

// defaultOutput names the executable for the program at path.
func defaultOutput(path string) string {
	stem := stemOf(path)
	if !isRegular(path) || stem == "" || stem == "-" {
		return "a.out"
	}
	return stem
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// refuseOverwrite fails if path is one of the inputs under any name, or could be a module.
func refuseOverwrite(path string, inputs []string) error {
	for _, input := range inputs {
		if isSameFile(path, input) {
			return usagef("the output would overwrite the input %s", input)
		}
	}
	if hasExtension(path, ".pawns", ".pns") {
		return usagef("the output would be written to %s, which is the name of a program", path)
	}
	return nil
}

// isSameFile reports whether writing to path would change the file that an operand names.
func isSameFile(path, operand string) bool {
	written, _ := os.Stat(path)
	read, _ := os.Stat(operand)
	if operand == stdinOperand {
		read, _ = os.Stdin.Stat()
	}
	return os.SameFile(written, read) && written.Mode().IsRegular()
}

// isSamePath compares the names of two outputs, which need not exist yet.
func isSamePath(a, b string) bool {
	first, _ := os.Stat(filepath.Dir(a))
	second, _ := os.Stat(filepath.Dir(b))
	return os.SameFile(first, second) && filepath.Base(a) == filepath.Base(b) || isSameFile(a, b)
}

// hasExtension reports whether path, or the file that it links to, ends in one of the extensions.
func hasExtension(path string, extensions ...string) bool {
	target, _ := filepath.EvalSymlinks(path)
	return slices.Contains(extensions, filepath.Ext(path)) || slices.Contains(extensions, filepath.Ext(target))
}
