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
	"runtime"
	"slices"
	"strings"
)

// CC is a C compiler and its flags.
type CC struct {
	Warnings io.Writer // gets what the compiler says about a program that it accepts; may be nil
	Boehm    bool      // the runtime has Boehm's collector, and not the bundled one
	LLVM     *LLVM     // compiles the generated code, if that is LLVM IR; nil if it is C

	command []string
	flags   []string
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
