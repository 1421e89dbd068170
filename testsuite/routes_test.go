package testsuite

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"pawns/driver"
	"pawns/ir/interp"
	"pawns/ir/source"
	"pawns/testsuite/internal/judge"
)

var fullMatrix = flag.Bool("matrix", false, "take every route with every program, and not just a sample")

// route is one way to get from a program to its output.
type route struct {
	name    string
	options driver.Options
	tool    string // what must be installed
	stress  bool   // collect as often as the program can bear
}

func interpreterRoute(level int) route {
	return route{name: fmt.Sprint("interp-O", level), options: driver.Options{Level: level, Backend: driver.BackendInterp, VerifyEach: true}}
}

// compiledRoutes is those at the lowest and the highest level.
func compiledRoutes() []route { return compiledRoutesAt(0, 2) }

// everyCompiledRoute adds those at -O1.
func everyCompiledRoute() []route { return append(compiledRoutes(), compiledRoutesAt(1)...) }

// compiledRoutesAt is every back end, at each of the levels, with each way of collecting.
func compiledRoutesAt(levels ...int) (routes []route) {
	for _, heap := range []route{{name: "pawns"}, {name: "stress", stress: true}, {name: "boehm", options: driver.Options{GC: driver.BoehmGC}}} {
		for _, back := range []route{
			{name: "gcc", tool: "gcc", options: driver.Options{CC: "gcc"}},
			{name: "clang", tool: "clang", options: driver.Options{CC: "clang"}},
			{name: "llvm", tool: "clang", options: driver.Options{CC: "clang", Backend: driver.BackendLLVM}},
		} {
			for _, level := range levels {
				r := back
				r.name, r.stress = fmt.Sprintf("%s-O%d-%s", back.name, level, heap.name), heap.stress
				r.options.Level, r.options.GC, r.options.VerifyEach = level, heap.options.GC, true
				routes = append(routes, r)
			}
		}
	}
	return routes
}

// sample returns all the routes under -matrix, and otherwise the one whose turn it is.
func sample(routes []route, turn int) []route {
	if *fullMatrix {
		return routes
	}
	return routes[turn%len(routes):][:1]
}

// routesFor returns the routes of the nth program, the reference first.
func routesFor(n int) []route {
	return append([]route{interpreterRoute(0), interpreterRoute(2)}, sample(everyCompiledRoute(), n)...)
}

// including adds to some routes the named ones that they lack.
func including(t *testing.T, routes []route, names ...string) []route {
	all := append(everyCompiledRoute(), interpreterRoute(1), interpreterRoute(2))
	for _, name := range names {
		named := func(r route) bool { return r.name == name }
		if i := slices.IndexFunc(all, named); i < 0 {
			t.Fatalf("no route is called %q", name)
		} else if !slices.ContainsFunc(routes, named) {
			routes = append(routes, all[i])
		}
	}
	return routes
}

// need skips a test if the route lacks a tool, or fails it in CI.
func (r route) need(t *testing.T) {
	t.Helper()
	if r.tool != "" {
		needTool(t, r.tool)
	}
	if r.options.GC == driver.BoehmGC {
		if installed, _ := isInstalled("libgc"); !installed {
			t.Skip("libgc is not installed")
		}
	}
}

type outcome = judge.Outcome

// run takes a program along the route. The interpreter may stop early, with interp.ErrSteps.
func (r route) run(ctx context.Context, file *source.File, steps int64) (outcome, error) {
	compiler := driver.New(r.options)
	if r.options.Backend == driver.BackendInterp {
		input, _ := companion(file, ".in")
		env := judge.Stated(file, "ENV")
		result, err := compiler.Prepare(file)
		if err != nil {
			return outcome{}, fmt.Errorf("%w %v", err, result.Diagnostics)
		}
		return judge.Interpret(result, interp.Options{
			Stdin: bytes.NewReader(input), Steps: steps,
			StackBytes: megabytes(env, "PAWNS_STACK_MAX") << 20, HeapBytes: megabytes(env, "PAWNS_HEAP_MAX") << 20,
		})
	}
	ctx, cancel := context.WithTimeout(ctx, 2*time.Minute)
	defer cancel()
	result, err := compiler.Build(ctx, file)
	if err != nil {
		return outcome{}, fmt.Errorf("%w %v", err, result.Diagnostics)
	}
	return r.execute(ctx, file, result.Executable)
}

// execute runs what was built from file, with the input and the settings that the file asks for.
func (r route) execute(ctx context.Context, file *source.File, executable string, args ...string) (outcome, error) {
	input, _ := companion(file, ".in")
	env := judge.Stated(file, "ENV")
	if r.stress {
		env = append(env, judge.Stress(file))
	}
	return judge.Execute(ctx, executable, input, env, args...)
}

// megabytes reads a setting such as NAME=16m. It is 0 if there is none.
func megabytes(env []string, name string) int64 {
	i := slices.IndexFunc(env, func(setting string) bool { return strings.HasPrefix(setting, name+"=") })
	if i < 0 {
		return 0
	}
	n, _ := strconv.ParseInt(strings.TrimSuffix(env[i][len(name)+1:], "m"), 10, 64)
	return n
}

// agree checks that each route gives the wanted output and status, and all the same failure line.
func agree(t *testing.T, routes []route, file *source.File, stdout string) {
	steps := int64(3_000_000) // The longest programs take the interpreter many seconds.
	if *fullMatrix {
		steps = 0
	}
	var want *outcome
	for _, r := range routes {
		t.Run(r.name, func(t *testing.T) {
			r.need(t)
			got, err := r.run(t.Context(), file, steps)
			if errors.Is(err, interp.ErrSteps) && strings.HasPrefix(stdout, got.Stdout) {
				return
			} else if err != nil {
				t.Fatalf("%v: %v", err, got)
			}
			if want == nil {
				want = &outcome{Stdout: stdout, Stderr: got.Stderr, Status: expectedStatus(file)}
			}
			if got != *want {
				t.Errorf("\n got %v\nwant %v", got, want)
			}
			if failure := judge.Stated(file, "FAILURE"); failure != nil && (!strings.Contains(got.Stderr, failure[0]) || strings.Count(got.Stderr, "\n") != 1) {
				t.Errorf("want one line that says %q, got %q", failure[0], got.Stderr)
			}
		})
	}
}
