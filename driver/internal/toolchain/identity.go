package toolchain

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// identity changes when the object files that the C compiler makes may: with the
// compiler, its flags, the files that they name and the variables that it reads.
func (cc *CC) identity(ctx context.Context) ([]string, error) {
	// With -### a compiler prints the programs that it would run, and their flags.
	identity, err := cc.toolIdentity(ctx, []string{"--version"}, []string{"-###", "-E", "-xc", os.DevNull})
	compiler := cc.forCompiling()
	identity = append(identity, compiler.withFlags()...)
	for _, flag := range compiler.flags {
		if path := flag[strings.IndexAny(flag, "=@")+1:]; isRegular(path) {
			contents, _ := os.ReadFile(path) // The compiler will report a file that it cannot read.
			identity = append(identity, string(contents))
		}
	}
	for _, name := range []string{"CPATH", "C_INCLUDE_PATH", "COMPILER_PATH", "GCC_EXEC_PREFIX", "CCC_OVERRIDE_OPTIONS", "SDKROOT"} {
		identity = append(identity, os.Getenv(name))
	}
	return identity, err
}

// identity changes when the tools do. It is empty if there is no LLVM.
func (l *LLVM) identity(ctx context.Context) ([]string, error) {
	switch {
	case l == nil:
		return nil, nil
	case l.clang != nil:
		return l.clang.identity(ctx)
	}
	opt, err1 := l.opt.toolIdentity(ctx, []string{"--version"})
	llc, err2 := l.llc.toolIdentity(ctx, []string{"--version"})
	return append(opt, llc...), errors.Join(err1, err2)
}

// toolIdentity has the stamps of a command's programs. Since it may be a wrapper, which
// picks the real tool in any way that it likes, it is also asked some questions.
func (cc *CC) toolIdentity(ctx context.Context, questions ...[]string) ([]string, error) {
	var programs stamps
	for _, word := range cc.command {
		programs.add(word)
		if path, err := exec.LookPath(word); err == nil {
			programs.add(path)
		}
	}
	identity := slices.Clone(cc.command)
	if cc.isPlainLLVMTool() {
		questions = nil
	}
	workingFolder := regexp.MustCompile(`"-f\w+-compilation-dir(=|" ")(\\.|[^"\\])*"`)
	for _, question := range questions {
		answer, err := cc.run(ctx, question...)
		if failure, refused := errors.AsType[*Failure](err); refused {
			answer = failure.Output
		} else if err != nil {
			return nil, err
		}
		identity = append(identity, workingFolder.ReplaceAllString(answer, ""))
		for _, match := range regexp.MustCompile(`(?m)^ (?:"(/[^"]+)"|(/\S+))`).FindAllStringSubmatch(answer, -1) {
			programs.add(match[1] + match[2])
		}
	}
	return append(identity, programs...), nil
}

// isPlainLLVMTool picks out the tools that are no wrappers, and take longer to start than a cached build does.
func (cc *CC) isPlainLLVMTool() bool {
	path, err := filepath.EvalSymlinks(cc.command[0])
	return err == nil && len(cc.command) == 1 && scriptText(path) == "" &&
		regexp.MustCompile(`^(clang|opt|llc)(-?[0-9.]+)?$`).MatchString(filepath.Base(path))
}

// stamps tell files apart, and a file from its earlier self, by path, size and time.
type stamps []string

// add stamps a file and, if that is a script, the programs that it names.
func (s *stamps) add(path string) {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return
	}
	target, _ := filepath.EvalSymlinks(path) // Stat has followed them.
	stamp := fmt.Sprintln(target, info.Size(), info.ModTime().UnixNano())
	if slices.Contains(*s, stamp) {
		return
	}
	*s = append(*s, stamp)
	code := regexp.MustCompile(`(?m)^\s*#.*`).ReplaceAllString(scriptText(path), "")
	words := regexp.MustCompile(`[\w./+-]+`).FindAllString(code, -1)
	slices.Sort(words)
	for _, word := range slices.Compact(words) {
		for _, name := range []string{word, filepath.Dir(target) + "/" + word} {
			if program, err := exec.LookPath(name); err == nil {
				s.add(program)
			}
		}
	}
}

// scriptText returns a file that starts with #!, and nothing for any other.
func scriptText(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	var start [2]byte
	if _, err := io.ReadFull(file, start[:]); err != nil || string(start[:]) != "#!" {
		return ""
	}
	rest, _ := io.ReadAll(file) // Whatever can be read is of use.
	return "#!" + string(rest)
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}
