package runtime_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"pawns/runtime"
)

// A program is the scenarios in testdata, linked with the embedded runtime.
type program string

// build compiles the program. Any warning or undefined behaviour is fatal.
func build(t *testing.T, compiler string) program {
	t.Helper()
	if _, err := exec.LookPath(compiler); err != nil {
		if os.Getenv("CI") == "true" {
			t.Fatal(err)
		}
		t.Skipf("%s is not installed", compiler)
	}
	folder := t.TempDir()
	if err := os.CopyFS(folder, runtime.C()); err != nil {
		t.Fatal(err)
	}
	sources, err := filepath.Glob("testdata/*.c")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range runtime.Sources() {
		sources = append(sources, filepath.Join(folder, name))
	}
	path := filepath.Join(folder, "scenarios")
	// Trapping needs no sanitizer library, and no address space for one.
	flags := []string{"-O2", "-Wall", "-Wextra", "-Werror", "-fsanitize=undefined",
		"-fsanitize-undefined-trap-on-error", "-I", folder, "-o", path}
	if output, err := exec.Command(compiler, append(flags, sources...)...).CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", compiler, err, output)
	}
	return program(path)
}

// An invocation is one way to run the program.
type invocation struct {
	args  string // the scenario's name first
	env   string // NAME=value, separated by spaces
	setup string // a shell command to run first
	stdin string
}

type outcome struct {
	stdout, stderr string
	status         int
}

func (p program) run(t *testing.T, how invocation) outcome {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	command := exec.CommandContext(ctx, "/bin/sh", "-c", how.setup+"\nexec \"$0\" "+how.args, string(p))
	command.Env = append([]string{}, strings.Fields(how.env)...)
	var stdout, stderr strings.Builder
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(how.stdin), &stdout, &stderr
	if err := command.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	return outcome{stdout.String(), stderr.String(), command.ProcessState.ExitCode()}
}

func (p program) expect(t *testing.T, how invocation, want outcome) {
	t.Helper()
	if got := p.run(t, how); got != want {
		t.Errorf("%s %s %s:\n got %.200q %q status %d\nwant %.200q %q status %d", how.setup, how.env, how.args,
			got.stdout, got.stderr, got.status, want.stdout, want.stderr, want.status)
	}
}

type statistics struct {
	minor, major, allocated, peak int
	seconds                       float64
}

// measure runs a scenario that must succeed, and reads its statistics.
func (p program) measure(t *testing.T, how invocation) statistics {
	t.Helper()
	how.env += " PAWNS_GC_STATS=1"
	got := p.run(t, how)
	var s statistics
	_, err := fmt.Sscanf(got.stderr, "pawns-gc: minor=%d major=%d allocated_bytes=%d gc_seconds=%f peak_heap_bytes=%d\n",
		&s.minor, &s.major, &s.allocated, &s.seconds, &s.peak)
	if err != nil || got.status != 0 {
		t.Fatalf("%s %s: status %d, %q", how.env, how.args, got.status, got.stderr)
	}
	t.Logf("%s %s: %+v", how.env, how.args, s)
	return s
}
