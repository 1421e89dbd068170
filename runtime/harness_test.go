package runtime_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"pawns/runtime"
)

// A program is the scenarios in testdata, linked with the embedded runtime.
type program struct {
	path  string
	boehm bool
}

// unavailable skips a test whose tool is missing, or fails it in CI.
func unavailable(t *testing.T, tool string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("%s is not installed", tool)
	}
	t.Skipf("%s is not installed", tool)
}

// A builder has compiled all that does not depend on the collector.
type builder struct{ compiler, folder string }

func newBuilder(t *testing.T, compiler string) builder {
	t.Helper()
	if _, err := exec.LookPath(compiler); err != nil {
		unavailable(t, compiler)
	}
	b := builder{compiler, t.TempDir()}
	if err := errors.Join(os.CopyFS(b.folder, runtime.C()), os.CopyFS(b.folder, os.DirFS("testdata"))); err != nil {
		t.Fatal(err)
	}
	b.compile(t, append([]string{"-r", "-nostdlib", "-o", "common.o", "main.c", "collector.c", "failures.c", "host.c", "primitives.c"},
		without(runtime.Sources(), without(runtime.Sources(), runtime.BoehmSources()))...)...)
	return b
}

func without(names, others []string) []string {
	return slices.DeleteFunc(names, func(name string) bool { return slices.Contains(others, name) })
}

// compile makes any warning or undefined behaviour fatal.
func (b builder) compile(t *testing.T, args ...string) {
	t.Helper()
	// Trapping needs no sanitizer library, and no address space for one.
	flags := []string{"-O2", "-Wall", "-Wextra", "-Werror", "-fsanitize=undefined", "-fsanitize-undefined-trap-on-error"}
	command := exec.Command(b.compiler, append(flags, args...)...)
	command.Dir = b.folder
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", b.compiler, err, output)
	}
}

func (b builder) link(t *testing.T, collector string) program {
	t.Helper()
	p := program{filepath.Join(b.folder, "with-"+collector), collector == "boehm"}
	sources := without(runtime.Sources(), runtime.BoehmSources())
	if p.boehm {
		if exec.Command(b.compiler, "-E", "-include", "gc/gc.h", "-xc", os.DevNull).Run() != nil {
			unavailable(t, "libgc-dev")
		}
		sources = []string{runtime.BoehmSource, "-lgc"}
	}
	b.compile(t, append([]string{"-o", p.path, "common.o"}, sources...)...)
	return p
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
	command := exec.CommandContext(ctx, "/bin/sh", "-c", how.setup+"\nexec \"$0\" "+how.args, p.path)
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
