package toolchain

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// LLVM turns LLVM IR into an object file: with opt and llc, or else with clang.
type LLVM struct{ opt, llc, clang *CC }

const (
	oldestLLVM = 14
	llvmAdvice = "install LLVM 14 or later, or clang (Debian and Ubuntu: apt install llvm; Fedora: dnf install llvm), " +
		"or choose one with --llvm or $PAWNSC_LLVM"
)

// FindLLVM returns the LLVM that choice names, or else $PAWNSC_LLVM: a version such
// as 19, a folder of tools, or a clang. With no choice it takes opt and llc, plain
// or else of the highest version, and failing those clang.
func FindLLVM(choice string) (*LLVM, error) {
	choice = cmp.Or(strings.TrimSpace(choice), strings.TrimSpace(os.Getenv("PAWNSC_LLVM")))
	var found *LLVM
	if choice == "" {
		if found = llvmAmong("", ""); found == nil || found.clang != nil {
			found = llvmAmong("", append([]string{""}, versionSuffixes()...)...)
		}
		if found == nil {
			return nil, errors.New("cannot find LLVM's opt and llc, or clang: " + llvmAdvice)
		}
		return found, nil
	}
	if _, err := strconv.Atoi(choice); err == nil {
		found = llvmAmong("", "-"+choice)
	} else if info, err := os.Stat(choice); err == nil && info.IsDir() {
		found = cmp.Or(llvmAmong(choice+"/", ""), llvmAmong(choice+"/bin/", ""))
	} else if clang := lookUp(choice); clang != nil && strings.Contains(filepath.Base(choice), "clang") {
		found = &LLVM{clang: clang}
	}
	if found == nil {
		return nil, fmt.Errorf("cannot find the LLVM %q, which should be a version, a folder with opt and llc, or a clang: %s", choice, llvmAdvice)
	}
	return found, nil
}

func llvmAmong(prefix string, suffixes ...string) *LLVM {
	for _, suffix := range suffixes {
		if opt, llc := lookUp(prefix+"opt"+suffix), lookUp(prefix+"llc"+suffix); opt != nil && llc != nil {
			return &LLVM{opt: opt, llc: llc}
		}
	}
	for _, suffix := range suffixes {
		if clang := lookUp(prefix + "clang" + suffix); clang != nil {
			return &LLVM{clang: clang}
		}
	}
	return nil
}

func lookUp(name string) *CC {
	path, err := exec.LookPath(name)
	if err != nil {
		return nil
	}
	return &CC{command: []string{path}}
}

// versionSuffixes lists those that llc or clang has on the PATH, the highest first.
func versionSuffixes() []string {
	versioned, suffixes := regexp.MustCompile(`^(?:llc|clang)(-?([0-9]+))$`), map[string]int{}
	for _, folder := range filepath.SplitList(os.Getenv("PATH")) {
		entries, _ := os.ReadDir(folder) // A PATH often names folders that do not exist.
		for _, entry := range entries {
			if match := versioned.FindStringSubmatch(entry.Name()); match != nil {
				if version, err := strconv.Atoi(match[2]); err == nil && version >= oldestLLVM {
					suffixes[match[1]] = version
				}
			}
		}
	}
	return slices.SortedFunc(maps.Keys(suffixes), func(a, b string) int { return cmp.Or(suffixes[b]-suffixes[a], strings.Compare(a, b)) })
}

// Version returns the path of llc or clang, and the line in which it gives its version.
func (l *LLVM) Version(ctx context.Context) (string, error) {
	tool := cmp.Or(l.llc, l.clang)
	output, err := tool.run(ctx, "--version")
	return tool.command[0] + ": " + strings.TrimSpace(regexp.MustCompile(`.*version.*`).FindString(output)), err
}

// compile makes an object file of code, and leaves nothing else beside it.
func (l *LLVM) compile(ctx context.Context, code, object string) error {
	text, optimised := object+".ll", object+".bc"
	defer os.Remove(text)
	defer os.Remove(optimised)
	if err := os.WriteFile(text, []byte(code), 0o666); err != nil {
		return err
	}
	if l.clang != nil {
		_, err := l.clang.run(ctx, "-O2", "-fPIC", "-Wno-override-module", "-c", text, "-o", object)
		return err
	}
	// The IR names no machine, and without one opt knows the cost of nothing.
	description, err := l.llc.run(ctx, "--version")
	if err != nil {
		return err
	}
	args := []string{"-O2", text, "-o", optimised}
	if target := regexp.MustCompile(`Default target: (\S+)`).FindStringSubmatch(description); target != nil {
		args = append(args, "-mtriple="+target[1])
	}
	if _, err := l.opt.run(ctx, args...); err != nil {
		return err
	}
	_, err = l.llc.run(ctx, "-O2", "-relocation-model=pic", "-filetype=obj", optimised, "-o", object)
	return err
}
