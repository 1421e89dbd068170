package testsuite

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"pawns/ir/source"
	"pawns/testsuite/internal/judge"
)

// companion returns the contents of the file beside a program that has another extension.
func companion(file *source.File, extension string) (content []byte, exists bool) {
	content, err := os.ReadFile(strings.TrimSuffix(file.Name, filepath.Ext(file.Name)) + extension)
	return content, err == nil
}

func expectedStatus(file *source.File) (status int) {
	if m := regexp.MustCompile(`\bEXIT (\d+)`).FindStringSubmatch(file.Text); m != nil {
		status, _ = strconv.Atoi(m[1])
	}
	return status
}

// eachRunnable runs test on each program that has an expected output, without and with the optimiser.
func eachRunnable(t *testing.T, test func(t *testing.T, file *source.File, level int)) {
	somePrograms(t, []string{"examples", "run"}, func(t *testing.T, file *source.File) {
		if _, ok := companion(file, ".out"); !ok {
			return // It is a module of another program.
		}
		for _, level := range []int{0, 2} {
			t.Run(fmt.Sprint("O", level), func(t *testing.T) { test(t, file, level) })
		}
	})
}

// Each program with an expected output gives it on every route.
func TestRun(t *testing.T) {
	turn := 0
	for _, path := range thinned(programPaths(t, "examples", "run")) {
		file := readProgram(t, path)
		if want, ok := companion(file, ".out"); ok {
			routes := including(t, routesFor(turn), judge.Stated(file, "ROUTE")...)
			turn++
			t.Run(path, func(t *testing.T) {
				t.Parallel()
				agree(t, routes, file, string(want))
			})
		}
	}
}

func TestEmittedCHasNoWarnings(t *testing.T) {
	for _, cc := range []string{"gcc", "clang"} {
		t.Run(cc, func(t *testing.T) {
			needTool(t, cc)
			eachRunnable(t, func(t *testing.T, file *source.File, level int) {
				result, err := newCompiler(level).Compile(file)
				if err != nil {
					t.Fatal(err, result.Diagnostics)
				}
				// Some of gcc's warnings come from its optimiser, so this is more than a syntax check.
				compile := exec.Command(cc, "-Wall", "-Wextra", "-O2", "-I../runtime/c", "-S", "-o", "-", "-xc", "-")
				var warnings bytes.Buffer
				compile.Stdin, compile.Stderr = strings.NewReader(result.Unit.Output), &warnings
				if err := compile.Run(); err != nil || warnings.Len() > 0 {
					t.Errorf("%v\n%s", err, &warnings)
				}
			})
		})
	}
}
