package main

import (
	"fmt"
	"os"
	"runtime/debug"
	"strconv"
	"strings"

	"pawns/driver"
	"pawns/ir/interp"
	"pawns/ir/source"
)

// programStatus is the exit status of an interpreted program, which becomes the command's.
type programStatus int

func (s programStatus) Error() string { return fmt.Sprint("exit status ", int(s)) }

func interpret(in *invocation, root *source.File) error {
	options, err := in.surroundings()
	if err != nil {
		return err
	}
	result, err := driver.New(in.options).Prepare(root)
	if err := in.report(result, err); err != nil {
		return err
	}
	return runPrepared(result, options)
}

func runPrepared(result *driver.Result, options interp.Options) error {
	status, err := result.Interpret(options)
	if err != nil {
		return err
	}
	return programStatus(status)
}

// surroundings gives an interpreted program the streams, arguments and limits of a compiled one.
func (in *invocation) surroundings() (o interp.Options, err error) {
	o = interp.Options{Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr, Args: in.programArgs}
	if o.StackBytes, err = sizeVariable("PAWNS_STACK_MAX", interp.DefaultStackBytes); err != nil {
		return o, err
	}
	if o.HeapBytes, err = sizeVariable("PAWNS_HEAP_MAX", interp.DefaultHeapBytes); err != nil {
		return o, err
	}
	debug.SetMemoryLimit(o.StackBytes + o.HeapBytes*5/4) // so that garbage does not multiply them
	return o, nil
}

func sizeVariable(name string, otherwise int64) (int64, error) {
	const smallest, largest = 64 << 10, 16384 << 30
	text := os.Getenv(name)
	if text == "" {
		return otherwise, nil
	}
	digits, shift := text, 10*(1+strings.Index("kmg", strings.ToLower(text[len(text)-1:])))
	if shift > 0 {
		digits = text[:len(text)-1]
	}
	n, err := strconv.ParseUint(digits, 10, 64)
	if err != nil || n > largest>>shift || n<<shift < smallest {
		return 0, usagef("%s must be a size from 64k to 16384g, such as 256m, not %q", name, text)
	}
	return int64(n << shift), nil
}
