package testsuite

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"pawns/driver"
	"pawns/testsuite/internal/generate"
	"pawns/testsuite/internal/judge"
)

// batchSize is how many seeds share an executable, which saves starting the tools for each.
const batchSize = 40

// batchProfile gives one seed in four to the general profiles, and the rest to the aimed ones.
func batchProfile(seed int) generate.Profile {
	if aims := aims(); seed%4 < len(aims) {
		return aims[seed%4].profile
	}
	return generalProfile(seed)
}

// member is a generated program in a batch.
type member struct {
	seed    int
	program generate.Program
	want    outcome
}

// tally counts the programs that ran on each route, and those with a fault.
type tally struct {
	sync.Mutex
	ran      map[string]int
	programs int
	faults   int
}

func (c *tally) update(change func()) {
	c.Lock()
	defer c.Unlock()
	change()
}

// Generated programs agree with the interpreter, many to an executable. Each is compiled by
// pawnsc on its own, as a whole program, and runs in a process of its own.
func TestBatchesAgree(t *testing.T) {
	var plain, stressed []route
	for _, r := range compiledRoutesAt(0, 1, 2) {
		if r.stress {
			stressed = append(stressed, r)
		} else if r.options.GC != driver.BoehmGC {
			plain = append(plain, r)
		}
	}
	count, counts := programsOr(4*len(plain)), &tally{ran: map[string]int{}}
	t.Cleanup(func() {
		for _, name := range slices.Sorted(maps.Keys(counts.ran)) {
			t.Logf("%s: %d", name, counts.ran[name])
		}
		t.Logf("%d generated, %d compared; %d faults", count, counts.programs, counts.faults)
	})
	size := min(batchSize, max(1, count/len(plain)))
	for first := 0; first < count; first += size {
		turn := first / size % len(plain)
		t.Run(fmt.Sprint("seed", *firstSeed+first), func(t *testing.T) {
			t.Parallel()
			plain[turn].need(t)
			enough := false
			if counts.update(func() { enough = counts.faults >= *maxFinds }); enough {
				t.Skip("there are enough faults to mend")
			}
			counts.runBatch(t, drawBatch(t, *firstSeed+first, min(size, count-first)), plain[turn], stressed[turn])
		})
	}
}

func drawBatch(t *testing.T, first, count int) (members []member) {
	for seed := first; seed < first+count; seed++ {
		program, want, err := answer(programsOf(batchProfile(seed)).Example(seed))
		if err == nil {
			members = append(members, member{seed, program, want})
		} else if !errors.Is(err, judge.ErrNoAnswer) {
			t.Errorf("seed %d: %v\n%s", seed, err, program)
		}
	}
	if count >= batchSize && len(members) < count*3/4 {
		t.Error("too few programs ran for the test to mean much")
	}
	return members
}

// runBatch takes the programs along routes that differ only in how the executable is run.
func (c *tally) runBatch(t *testing.T, members []member, routes ...route) {
	if len(members) == 0 {
		return
	}
	executable, err := buildBatch(t, routes[0].options, members)
	if err != nil {
		t.Errorf("the batch does not build on %s: %v", routes[0].name, err)
		for _, m := range members {
			if fault := routes[0].differs(t.Context(), m.program, m.want); fault != nil {
				c.reportFault(t, routes[0], m, fault)
				break
			}
		}
		return
	}
	c.update(func() { c.programs += len(members) })
	for i, m := range members {
		for _, r := range routes {
			ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
			got, err := r.execute(ctx, m.program.File(), executable, make([]string, i)...)
			cancel()
			c.update(func() { c.ran[r.name]++ })
			if err != nil || got != m.want {
				c.reportFault(t, r, m, errors.Join(err, got.Differs(m.want)))
				break
			}
		}
	}
}

func (c *tally) reportFault(t *testing.T, r route, m member, fault error) {
	c.update(func() { c.faults++ })
	alone := func(p generate.Program, want outcome) error { return r.differs(t.Context(), p, want) }
	t.Errorf("seed %d on %s: %s", m.seed, r.name, report(m.program, alone, fault))
}

// buildBatch returns an executable that runs the nth member if it is given n arguments.
func buildBatch(t *testing.T, options driver.Options, members []member) (string, error) {
	options.ProgramCacheDir = t.TempDir()
	var result *driver.Result
	var codes []string
	var err error
	for _, m := range members {
		options.VerifyEach = m.seed%7 == 0 // Verifying takes longer than compiling.
		if result, err = driver.New(options).Compile(m.program.File()); err != nil {
			return "", err
		}
		codes = append(codes, result.Unit.Output)
	}
	if options.Backend != driver.BackendLLVM {
		result.Unit.Output = joinC(codes)
	} else if result.Unit.Output, err = joinLLVM(t, codes); err != nil {
		return "", err
	}
	err = driver.New(options).Link(t.Context(), result)
	return result.Executable, err
}

// joinC numbers the names that each program defines. The compiler reports any that this misses.
func joinC(codes []string) string {
	defined := regexp.MustCompile(`\b(pawns_[a-z]+_\w+|pw_roots|pw_this_program|pw_entry|main)\b`)
	var text, cases strings.Builder
	for i, code := range codes {
		text.WriteString(defined.ReplaceAllString(code, fmt.Sprintf("p%d_$1", i)))
		fmt.Fprintf(&cases, "case %d: return p%d_main(1, argv);\n", i+1, i)
	}
	return fmt.Sprintf("%sint main(int argc, char **argv) { switch (argc) {\n%s} return 99; }\n", &text, &cases)
}

// joinLLVM leaves all but main to llvm-link, which keeps internal names apart.
func joinLLVM(t *testing.T, codes []string) (string, error) {
	needTool(t, "llvm-link")
	var declarations, cases, blocks strings.Builder
	for i, code := range codes {
		codes[i] = strings.Replace(code, "@main(", fmt.Sprintf("@p%d_main(", i), 1)
		fmt.Fprintf(&declarations, "declare i32 @p%d_main(i32, i8**)\n", i)
		fmt.Fprintf(&cases, "i32 %d, label %%p%d\n", i+1, i)
		fmt.Fprintf(&blocks, "p%d:\ncall i32 @p%[1]d_main(i32 1, i8** %%argv)\nunreachable\n", i)
	}
	main := fmt.Sprintf("%sdefine i32 @main(i32 %%argc, i8** %%argv) {\nstart:\nswitch i32 %%argc, label %%none [\n%s]\n%snone:\nret i32 99\n}\n",
		&declarations, &cases, &blocks)
	link, folder := exec.CommandContext(t.Context(), "llvm-link", "-S"), t.TempDir()
	for i, code := range append(codes, main) {
		path := filepath.Join(folder, fmt.Sprint(i, ".ll"))
		if err := os.WriteFile(path, []byte(code), 0o600); err != nil {
			return "", err
		}
		link.Args = append(link.Args, path)
	}
	link.Stderr = t.Output()
	joined, err := link.Output()
	return string(joined), err
}
