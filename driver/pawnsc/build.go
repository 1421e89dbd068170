package main

import (
	"context"
	"os"

	"pawns/driver"
	"pawns/driver/internal/interrupt"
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
	if !in.printsDumps() && !in.options.DumpPage && !in.explainReuse || in.output != "" || in.emit != "" {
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
	return usagef("cannot emit %q: %v", in.emit, noneOf("kinds", in.emit, "exe", "c", "llvm", "header"))
}

func buildExecutable(in *invocation, root *source.File) error {
	if in.output == "" {
		in.output = defaultOutput(root.Name)
	}
	// Which headers and other C files the C includes is not known here.
	if isRegular(in.output) && hasExtension(in.output, ".c", ".h") {
		return usagef("the executable would overwrite the C file %s; name another with -o", in.output)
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
	result, err := compileAndLink(root, in.options)
	return result, in.report(result, err)
}

func compileAndLink(root *source.File, options driver.Options) (*driver.Result, error) {
	compiler := driver.New(options)
	result, err := compiler.Compile(root)
	if err == nil {
		// Only now is there anything to clean up after an interrupt.
		err = interrupt.Guard(func(ctx context.Context) error { return compiler.Link(ctx, result) })
	}
	return result, err
}
