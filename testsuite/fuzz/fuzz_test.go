package fuzz

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"pawns/driver"
	"pawns/ir/core"
	"pawns/ir/low"
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes"
	"pawns/passes/compose"
	"pawns/passes/sharing"
)

func interpreter() *driver.Compiler {
	return driver.New(driver.Options{Level: 2, Backend: driver.BackendInterp})
}

// planted gives a compiler a required pass named bug, just after another.
func planted(c *driver.Compiler, after string, bug func(*passes.Unit)) *driver.Compiler {
	at := slices.IndexFunc(c.Pipeline, func(p passes.Pass) bool { return p.Name == after })
	before := c.Pipeline[at]
	c.Pipeline = slices.Insert(c.Pipeline, at+1, passes.Pass{Name: "bug", Stage: before.Stage, In: before.Out, Out: before.Out,
		Run: func(u *passes.Unit) error { bug(u); return nil }})
	return c
}

func eachProduct(change func(*core.Prim)) func(*passes.Unit) {
	return func(u *passes.Unit) {
		for _, f := range compose.Bodies(u.Core) {
			core.Walk(f.Body, func(n core.Node) {
				if let, ok := n.(*core.Let); ok {
					if prim, ok := let.Op.(*core.Prim); ok && prim.Operator == core.Multiply {
						change(prim)
					}
				}
			})
		}
	}
}

func square(prim *core.Prim) { prim.Args[0] = prim.Args[1] }

// loners is an engine for which no two variables ever share.
type loners struct{}

func (loners) Name() string { return "loners" }

func (loners) Analyse(in sharing.Input) (sharing.Analysis, error) {
	return sharing.Relation(func(_ *core.Func, _ sharing.Point, a, b sharing.Place) bool { return a.Var == b.Var }).Analysis(in)
}

func wantFinding(t *testing.T, c *driver.Compiler, pass, fault, evidence string) {
	t.Helper()
	const mostLines = 12
	report, err := Plan{Routes: []*driver.Compiler{c}, Profiles: []string{"aliasing"}, Programs: 100}.Run(t.Context())
	if err != nil || len(report.Findings) != 1 {
		t.Fatalf("want one finding, got %v and %v", report, err)
	}
	f := report.Findings[0]
	t.Logf("%v\n%s", f, f.Program.Text)
	if f.Pass != pass || !strings.Contains(f.Fault.Error(), fault) || !strings.Contains(f.Evidence, evidence) {
		t.Errorf("want the pass %s, the fault %q and the evidence %q", pass, fault, evidence)
	}
	if !f.Reduced || strings.Count(f.Program.Text, "\n") > mostLines {
		t.Errorf("want a program reduced to at most %d lines", mostLines)
	}
	if _, err := driver.New(driver.Options{}).Check(f.Program); err != nil && pass != "sharing" {
		t.Errorf("the standard checker says: %v", err)
	}
}

func TestPlantedBugsAreFoundNamedAndReduced(t *testing.T) {
	swapBranches := func(u *passes.Unit) {
		for _, f := range u.Surface.Modules[0].Funcs {
			surface.RewriteDecl(f, func(e *surface.If) surface.Expr {
				if e.Else != nil {
					e.Then, e.Else = e.Else, e.Then
				}
				return e
			})
		}
	}
	for name, c := range map[string]struct {
		compiler              *driver.Compiler
		pass, fault, evidence string
	}{
		"wrong answer": {planted(interpreter(), "inline", eachProduct(square)), "bug", "the outcome differs", "interpreter"},
		"panic":        {planted(interpreter(), "inline", eachProduct(func(*core.Prim) { panic("planted") })), "bug", "planted", "verifies"},
		"invalid code": {planted(interpreter(), "prune-late", eachProduct(func(p *core.Prim) { p.Args = p.Args[:1] })), "bug", "", "not valid"},
		"front end":    {planted(interpreter(), "remove-and-or", swapBranches), "bug", "", "optional passes"},
		"engine":       {driver.New(driver.Options{Backend: driver.BackendInterp, Analysis: sharing.Config{Engine: loners{}}}), "sharing", "fault[", "oracle"},
	} {
		t.Run(name, func(t *testing.T) {
			if t.Parallel(); testing.Short() && name != "wrong answer" {
				t.Skip("one bug is enough for -short")
			}
			wantFinding(t, c.compiler, c.pass, c.fault, c.evidence)
		})
	}
}

// The interpreter cannot show this one. Nor may the search leave its executables anywhere.
func TestBugInLowIsFoundByBisecting(t *testing.T) {
	if _, err := exec.LookPath("cc"); testing.Short() || err != nil && os.Getenv("CI") != "true" {
		t.Skip("it needs a C compiler, and too long for -short")
	}
	cache, scratch := t.TempDir(), t.TempDir()
	t.Setenv("TMPDIR", scratch)
	wantFinding(t, planted(driver.New(driver.Options{Level: 1, CacheDir: cache}), "clean-cfg", func(u *passes.Unit) {
		for _, f := range u.Low.Funcs {
			for _, block := range f.Blocks {
				for _, instr := range block.Instrs {
					if instr.Op == low.Multiply {
						instr.Op = low.Add
					}
				}
			}
		}
	}), "bug", "the outcome differs", "optional passes")
	if left, _ := os.ReadDir(scratch); len(left) > 0 {
		t.Errorf("temporary files are left: %v", left)
	}
	if entries, _ := filepath.Glob(filepath.Join(cache, "*")); len(entries) != 1 {
		t.Errorf("want only the runtime in the cache, got %v", entries)
	}
}

// Naming a pass relies on this: the Core after every sound pass can be interpreted.
func TestNoSoundPassIsBlamed(t *testing.T) {
	s, err := newSearch(t.Context(), Plan{Routes: []*driver.Compiler{interpreter()}})
	if err != nil {
		t.Fatal(err)
	}
	compared := 0
	for seed := 0; seed < len(s.profiles) && (compared == 0 || !testing.Short()); seed += 2 {
		tried := s.try(t.Context(), int64(seed))
		if tried.fault != nil {
			t.Fatal(tried.finding())
		} else if !tried.compared {
			continue
		}
		compared++
		if pass, evidence := tried.interpretAfterEach(t.Context(), len(tried.route.Pipeline)); evidence != "" {
			t.Errorf("seed %d: %s: %s", seed, pass, evidence)
		}
	}
	if compared == 0 {
		t.Error("no program ran")
	}
}

func TestASeedRepeatsAFinding(t *testing.T) {
	find := func(seed int64, programs int) *Finding {
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		report, err := Plan{Routes: []*driver.Compiler{planted(interpreter(), "inline", eachProduct(square))}, Seed: seed, Programs: programs,
			Progress: func(r Report) {
				if len(r.Findings) > 0 {
					stop()
				}
			}}.Run(ctx)
		if !errors.Is(err, context.Canceled) || len(report.Findings) != 1 || report.Findings[0].Reduced {
			t.Fatalf("want the finding as it was when the search was stopped, got %v and %v", report, err)
		}
		return report.Findings[0]
	}
	first := find(3, 100)
	if again := find(first.Seed, 1); again.Program.Text != first.Program.Text || again.Fault.Error() != first.Fault.Error() {
		t.Errorf("got %v, and then %v", first, again)
	}
}

func TestAPassThatHangsIsNamed(t *testing.T) {
	release := make(chan struct{})
	defer close(release)
	c := planted(interpreter(), "parse", func(*passes.Unit) { <-release })
	_, err := within(t.Context(), time.Second, c, func(c *driver.Compiler) (*driver.Result, error) { return c.Check(source.NewFile("a.pawns", "")) })
	if fault, ok := errors.AsType[*driver.Fault](err); !ok || fault.Pass != "bug" || !errors.Is(err, errHang) {
		t.Errorf("got %v", err)
	}
}

func TestWrongPlansAreRefused(t *testing.T) {
	good := []*driver.Compiler{interpreter()}
	for _, plan := range []Plan{
		{}, {Routes: good, Programs: -1}, {Routes: good, Profiles: []string{"none"}},
		{Routes: []*driver.Compiler{driver.New(driver.Options{Disabled: []string{"parse"}})}},
	} {
		if _, err := plan.Run(t.Context()); !errors.As(err, new(*driver.OptionError)) {
			t.Errorf("%+v: got %v", plan, err)
		}
	}
}
