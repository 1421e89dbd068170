package driver_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"pawns/driver"
	"pawns/ir/core"
	"pawns/ir/interp"
	"pawns/ir/source"
	"pawns/passes"
	"pawns/passes/analysis"
	"pawns/passes/compose"
	"pawns/passes/oracle"
	"pawns/passes/sharing"
)

const unmarked = "f () =\n    *p = 1; q = p\n    *!p := 2\n    *q\n"

func row(c *driver.Compiler, name string) int {
	return slices.IndexFunc(c.Pipeline, func(p passes.Pass) bool { return p.Name == name })
}

func insertBefore(c *driver.Compiler, name string, pass passes.Pass) {
	at := row(c, name)
	pass.Stage, pass.In, pass.Out = c.Pipeline[at].Stage, c.Pipeline[at].In, c.Pipeline[at].In
	c.Pipeline = slices.Insert(c.Pipeline, at, pass)
}

func TestBadPipelinesAreRefusedByName(t *testing.T) {
	swap := func(a, b string) func(*driver.Compiler) {
		return func(c *driver.Compiler) {
			i, j := row(c, a), row(c, b)
			c.Pipeline[i], c.Pipeline[j] = c.Pipeline[j], c.Pipeline[i]
		}
	}
	remove := func(name string) func(*driver.Compiler) {
		return func(c *driver.Compiler) { c.Pipeline = slices.Delete(c.Pipeline, row(c, name), row(c, name)+1) }
	}
	for want, change := range map[string]func(*driver.Compiler){
		"the pass check-updates must follow sharing":                               swap("sharing", "check-updates"),
		"the pass save-state takes Erased, but check-escapes before it gives Core": remove("erase-annotations"),
		"the pass monomorphise must follow erase-casts, which is not in":           remove("erase-casts"),
		"the pass inline has no Run":                                               func(c *driver.Compiler) { c.Pipeline[row(c, "inline")].Run = nil },
	} {
		c := driver.New(driver.Options{})
		change(c)
		_, err := c.Check(source.NewFile("a.pawns", unmarked))
		if refusal, ok := errors.AsType[*driver.OptionError](err); !ok || !strings.HasPrefix(refusal.Message, want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestRowsMayBeRemovedOrLeaveLanguagesOpen(t *testing.T) {
	c := driver.New(driver.Options{Level: 2, VerifyEach: true})
	c.Pipeline = slices.DeleteFunc(c.Pipeline, func(p passes.Pass) bool { return p.Optional || p.Name == "liveness" })
	nothing := func(*passes.Unit) error { return nil }
	c.Pipeline = slices.Insert(c.Pipeline, row(c, "closure-convert"), passes.Pass{Name: "blank", Run: nothing},
		passes.Pass{Name: "own", Run: nothing, Out: passes.Language{Name: "Mine", Family: passes.Core}})
	if _, err := c.Compile(source.NewFile("a.pawns", "f x = x + 1\n")); err != nil {
		t.Error(err)
	}
}

func TestChecksDoNotPassForLackOfTheirAnalysis(t *testing.T) {
	replaced, removed := driver.New(driver.Options{}), driver.New(driver.Options{})
	replaced.Pipeline[row(replaced, "sharing")].Run = func(*passes.Unit) error { return nil }
	removed.Pipeline = slices.Delete(removed.Pipeline, row(removed, "liveness"), row(removed, "sharing")+1)
	for _, c := range []*driver.Compiler{replaced, removed} {
		if result, err := c.Check(source.NewFile("a.pawns", unmarked)); err != driver.ErrRejected || result.Diagnostics[0].Code != source.MissingBang {
			t.Errorf("got %v and %v", err, result.Diagnostics)
		}
	}
}

// keepOld makes main read its first list again at the end, in place of the second.
func keepOld(u *passes.Unit) error {
	named := map[string]*core.Var{}
	core.Walk(u.Core.Main.Body, func(n core.Node) {
		n.Operands(func(v **core.Var) {
			if *v == named["new"] {
				*v = named["old"]
			}
		})
		if let, ok := n.(*core.Let); ok {
			named[let.Var.Name] = let.Var
		}
	})
	return nil
}

const reusing = `bump xs = case xs of
    [] -> []
    x : rest -> x + 1 : bump rest
main :: () -> () implicit rw io
main () =
    old = range 1 3
    new = bump old
    !print_int (sum new)
`

func TestAPassBeforeReuseCellsIsSeen(t *testing.T) {
	c := driver.New(driver.Options{Level: 2, VerifyEach: true, Disabled: []string{"inline", "inline-late"}})
	insertBefore(c, "reuse-cells", passes.Pass{Name: "keep-old", Run: keepOld})
	var output strings.Builder
	result, err := c.Prepare(source.NewFile("a.pawns", reusing))
	if err == nil {
		_, err = result.Interpret(interp.Options{Stdout: &output})
	}
	if err != nil || output.String() != "6\n" {
		t.Errorf("got %v and %q", err, &output)
	}
}

func TestAFalseClaimToPreserveIsAFault(t *testing.T) {
	for name, isTrue := range map[string]bool{"ownership": false, "points-to": false, "liveness": false, "call-graph": true} {
		c := driver.New(driver.Options{Level: 2, VerifyEach: true, Disabled: []string{"inline", "inline-late"}})
		insertBefore(c, "reuse-cells", passes.Pass{Name: "keep-old", Preserves: []string{name}, Run: func(u *passes.Unit) error {
			_, err := analysis.Get(u.Analyses(), analysis.Liveness)
			u.Memory()
			return errors.Join(err, keepOld(u))
		}})
		_, err := c.Compile(source.NewFile("a.pawns", reusing))
		fault, isFault := errors.AsType[*driver.Fault](err)
		if isTrue && err != nil || !isTrue && (!isFault || fault.Pass != "keep-old" || !strings.Contains(err.Error(), "preserve the analysis "+name)) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestTheChecksSeeAChangeAfterSharing(t *testing.T) {
	dropMarks := func(u *passes.Unit) error {
		for _, f := range compose.Bodies(u.Core) {
			core.Walk(f.Body, func(n core.Node) {
				if statement := n.At().Statement; statement != nil && f.Name == "f" {
					statement.Marks = nil
				}
			})
		}
		return nil
	}
	file := source.NewFile("a.pawns", strings.Replace(unmarked, ":= 2", ":= 2 !q", 1))
	for want, preserves := range map[string][]string{driver.ErrRejected.Error(): nil, "claims to preserve the analysis sharing": {analysis.All}} {
		c := driver.New(driver.Options{VerifyEach: true})
		insertBefore(c, "check-updates", passes.Pass{Name: "drop-marks", Run: dropMarks, Preserves: preserves})
		if _, err := c.Check(file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// engine lets two places share if a function of their variables' names says so.
type engine func(a, b string) bool

func (engine) Name() string { return "by-name" }

func (e engine) Analyse(in sharing.Input) (sharing.Analysis, error) {
	if e == nil {
		return nil, errors.New("no rule")
	}
	return sharing.Relation(func(_ *core.Func, _ sharing.Point, a, b sharing.Place) bool { return e(a.Var.Name, b.Var.Name) }).Analysis(in)
}

func TestAnEngineDrivesChecksRepairsDumpsAndOracle(t *testing.T) {
	under := func(e engine) *driver.Compiler {
		return driver.New(driver.Options{Analysis: sharing.Config{Engine: e}})
	}
	everything, nothing := under(func(_, _ string) bool { return true }), under(func(a, b string) bool { return a == b })

	var dump strings.Builder
	everything.DumpAfter, everything.Dumps = []string{"sharing"}, &dump
	result, err := everything.Check(source.NewFile("a.pawns", "f () =\n    *p = 1; *q = 2\n    *!p := 3\n    *q\n"))
	if err != driver.ErrRejected || len(result.Diagnostics[0].Edits) != 1 || !strings.Contains(result.Diagnostics[0].Edits[0].Text, "!q") {
		t.Errorf("a coarse engine gives %v and %v", err, result.Diagnostics)
	}
	if !strings.Contains(dump.String(), "{p.[Ref.1], q.[Ref.1]}") {
		t.Errorf("the dump is not the engine's:\n%s", &dump)
	}

	watched, err := nothing.Watch(source.NewFile("a.pawns", unmarked+"main () = f (); ()\n"), driver.WatchOptions{})
	if err != nil || !watched.Accepted || !slices.ContainsFunc(watched.Faults, func(f *oracle.Fault) bool { return f.Kind == oracle.UnmarkedChange }) {
		t.Errorf("an unsound engine gives %v, %v and %v", err, watched.Diagnostics, watched.Faults)
	}

	if _, err := under(nil).Check(source.NewFile("a.pawns", unmarked)); err == nil || !strings.Contains(err.Error(), "the engine by-name failed: no rule") {
		t.Errorf("a failing engine gives %v", err)
	}
}
