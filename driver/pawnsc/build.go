package main

import (
	"context"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"

	"pawns/driver"
	"pawns/driver/internal/atomicfile"
	"pawns/ir/source"
)

func buildCommand() command {
	return command{"build", "FILE... [-o OUT]", "compile one Pawns file, with any .c and .o files", []flagGroup{outputFlags, checkFlags, dumpFlags, toolFlags}, build}
}

// bareCommand is what runs when no command is named. It has every flag.
func bareCommand() command {
	bare := buildCommand()
	bare.name, bare.run = "", dumpOrBuild
	return bare
}

func dumpOrBuild(in *invocation) error {
	if !in.printsDumps() && !in.options.DumpPage || in.output != "" || in.emit != "" {
		return build(in)
	}
	root, err := in.program()
	if err != nil {
		return err
	}
	return in.report(driver.New(in.options).Dump(root))
}

func build(in *invocation) error {
	if in.options.Backend == driver.BackendInterp {
		return usagef("the interpreter builds nothing: use `pawnsc run --backend=interp`")
	}
	root, err := in.program()
	if err != nil {
		return err
	}
	switch in.emit {
	case "", "exe":
		return buildExecutable(in, root)
	case "llvm":
		in.options.Backend = driver.BackendLLVM
		return emitText(in, root, func(result *driver.Result) string { return result.Unit.Output })
	case "c":
		in.options.Backend = driver.BackendC
		return emitText(in, root, (*driver.Result).WholeC)
	case "header":
		return emitText(in, root, func(result *driver.Result) string { return result.Unit.Side.Header })
	}
	return usagef("cannot emit %q: use --emit=exe, --emit=c, --emit=llvm or --emit=header", in.emit)
}

func buildExecutable(in *invocation, root *source.File) error {
	if in.output == "" {
		in.output = "a.out"
		if _, err := os.Stat(root.Name); err == nil {
			in.output = strings.TrimSuffix(filepath.Base(root.Name), filepath.Ext(root.Name))
		}
	}
	result, err := in.link(root)
	if err != nil {
		return err
	}
	executable, err := os.ReadFile(result.Executable)
	if err != nil {
		return err
	}
	return in.write(result, executable, 0o777)
}

func emitText(in *invocation, root *source.File, text func(*driver.Result) string) error {
	result, err := driver.New(in.options).Compile(root)
	if err := in.report(result, err); err != nil {
		return err
	}
	return in.write(result, []byte(text(result)), 0o666)
}

// link builds an executable in the cache, and reports on the program.
func (in *invocation) link(root *source.File) (*driver.Result, error) {
	compiler := driver.New(in.options)
	result, err := compiler.Compile(root)
	if err == nil {
		// Only now is there anything to clean up after an interrupt.
		ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
		defer stop()
		err = compiler.Link(ctx, result)
	}
	return result, in.report(result, err)
}

// write puts data in the output file, or else on standard output.
func (in *invocation) write(result *driver.Result, data []byte, perm os.FileMode) error {
	if in.output == "" || in.output == "-" {
		_, err := os.Stdout.Write(data)
		return err
	}
	if err := refuseOverwrite(in.output, append(result.Sources, in.operands...)); err != nil {
		return usagef("%v; name another with -o", err)
	}
	if err := atomicfile.Write(in.output, data, perm); err != nil {
		return usageError{err}
	}
	return nil
}

func refuseOverwrite(path string, inputs []string) error {
	if output, err := os.Stat(path); err == nil {
		for _, path := range inputs {
			if input, err := os.Stat(path); err == nil && os.SameFile(input, output) {
				return usagef("the output would overwrite the input %s", path)
			}
		}
	}
	return nil
}
