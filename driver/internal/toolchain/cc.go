// Package toolchain finds the C compiler and LLVM, and builds the runtime and programs with them.
package toolchain

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"
)

// CC is a C compiler and its flags.
type CC struct {
	Warnings io.Writer // gets what the compiler says about a program that it accepts; may be nil
	Boehm    bool      // the runtime has Boehm's collector, and not the bundled one
	LLVM     *LLVM     // compiles the generated code, if that is LLVM IR; nil if it is C

	command  []string
	flags    []string
	profiled bool // the runtime has the recorder
}

const installAdvice = "install gcc or clang (Debian and Ubuntu: apt install gcc; Fedora: dnf install gcc), " +
	"or name a C compiler with --cc or $CC"

// ErrNoCompiler says that no C compiler was named, and that none of the usual ones is installed.
var ErrNoCompiler = errors.New("cannot find a C compiler: " + installAdvice)

// Find returns the named compiler, or else $CC, or else the first of cc, gcc and
// clang. A name may carry arguments, as in "ccache gcc".
func Find(name string, flags []string) (*CC, error) {
	name = cmp.Or(strings.TrimSpace(name), strings.TrimSpace(os.Getenv("CC")))
	candidates := [][]string{{"cc"}, {"gcc"}, {"clang"}}
	if name != "" {
		candidates = [][]string{{name}, strings.Fields(name)}
	}
	for _, command := range candidates {
		if path, err := exec.LookPath(command[0]); err == nil {
			return &CC{command: append([]string{path}, command[1:]...), flags: flags}, nil
		}
	}
	if name != "" {
		return nil, fmt.Errorf("cannot find the C compiler %q: %s", name, installAdvice)
	}
	return nil, ErrNoCompiler
}

// Version returns the compiler's path and the first line of its own description.
func (cc *CC) Version(ctx context.Context) (string, error) {
	output, err := cc.run(ctx, "--version")
	first, _, _ := strings.Cut(output, "\n")
	return cc.command[0] + ": " + first, err
}

// withFlags surrounds args with the flags of every compilation. Tail calls need
// the first two at every level of pawnsc. Packing a cell's fields into vectors only
// delays them. The user's flags come last, so that they can override
// those and name libraries.
func (cc *CC) withFlags(args ...string) []string {
	return slices.Concat([]string{"-O2", "-foptimize-sibling-calls", "-fno-tree-slp-vectorize"}, args, cc.flags)
}

// stackProbes returns the flags that make a large frame touch each of its pages, so that it
// cannot step over the stack's guard. Only hand-written C has such frames.
func (cc *CC) stackProbes(ctx context.Context) []string {
	if runtime.GOOS != "linux" || runtime.GOARCH != "amd64" { // Elsewhere clang may warn that it has no such thing.
		return nil
	}
	if version, _ := cc.run(ctx, "--version"); strings.Contains(version, "clang version") {
		// LLVM 14 may move a prologue with probes between a comparison and its branch, which it then spoils.
		return []string{"-fstack-clash-protection", "-mllvm", "-enable-shrink-wrap=false"}
	}
	return []string{"-fstack-clash-protection"}
}

// Failure says that the C compiler ran and did not succeed.
type Failure struct {
	Compiler string
	Output   string
	Err      error
}

func (f *Failure) Error() string {
	return strings.TrimSpace(fmt.Sprintf("%s failed (%v)\n%s", f.Compiler, f.Err, f.Output))
}

// run returns what the tool says. If ctx ends first, neither the tool, nor a process that
// it started, nor a temporary file of theirs is left.
func (cc *CC) run(ctx context.Context, args ...string) (output string, err error) {
	command := exec.CommandContext(ctx, cc.command[0], slices.Concat(cc.command[1:], args)...)
	command.Env = append(os.Environ(), "LANGUAGE=C")   // The linker's messages are read.
	if scratch, err := temporaryFolder(); err == nil { // If there is none, the tool has its own ways.
		defer os.RemoveAll(scratch)
		command.Env = append(command.Env, "TMPDIR="+scratch)
	}
	// gcc does not pass a signal on to cc1, so all of a tool's processes are one group.
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGTERM) }
	command.WaitDelay = time.Second
	said, err := command.CombinedOutput()
	if ctx.Err() != nil {
		if command.Process != nil {
			_ = syscall.Kill(-command.Process.Pid, syscall.SIGKILL) // Most often none is left.
		}
		return "", ctx.Err()
	}
	if _, exited := errors.AsType[*exec.ExitError](err); exited {
		return "", &Failure{cc.command[0], string(said), err}
	}
	return string(said), err
}

// temporaryFolder makes one, and returns a path that no tool takes for a flag.
func temporaryFolder() (string, error) {
	parent, err := filepath.Abs(os.TempDir())
	if err != nil {
		return "", err
	}
	dir, err := os.MkdirTemp(parent, "pawnsc-")
	if err != nil {
		return "", fmt.Errorf("cannot make a temporary folder; check $TMPDIR: %w", err)
	}
	return dir, nil
}
