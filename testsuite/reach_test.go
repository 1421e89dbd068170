package testsuite

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"testing"

	"pawns/driver"
	"pawns/ir/surface"
	"pawns/passes/sharing"
	"pawns/testsuite/internal/generate"
)

// acceptedForms returns generated programs that the checker accepts, some of them also in another form.
func acceptedForms(count int) (forms []generate.Form) {
	for seed := range count {
		profile := generate.Whole()
		if seed%20 == 19 {
			profile = generate.Computing()
		}
		tr := try(sharing.Config{}, programsOf(profile).Example(seed))
		if !tr.accepted {
			continue
		}
		if forms = append(forms, generate.Form{Name: "paper", Root: tr.settled.File()}); seed%4 == 0 {
			forms = append(forms, tr.settled.OtherForm(seed/4))
		}
	}
	return forms
}

// formsIn notes what a parsed module has: the forms of surface.Language, and the kinds of its other nodes.
func formsIn(m *surface.Module, seen map[string]bool) {
	note := func(form string, has bool) { seen[form] = seen[form] || has }
	note(string(surface.ImportForm), len(m.Imports) > 0)
	note(string(surface.RenamingForm), len(m.Renamings) > 0)
	v := surface.Visitor{
		Expr: func(e *surface.Expr) {
			binary, isBinary := (*e).(*surface.Binary)
			note(reflect.TypeOf(*e).Elem().Name(), true)
			note(string(surface.AndOrForm), isBinary && binary.Op == "&&")
		},
		Pattern: func(p *surface.Pattern) { note(fmt.Sprint("pattern ", p.Kind), true) },
		Spec: func(s *surface.Spec) {
			note(fmt.Sprint("spec ", s.Kind), true)
			note(string(surface.NamedSpecForm), s.Kind == surface.NamedSpec)
		},
		Type: func(t *surface.TypeExpr) {
			arrow, ok := (*t).(*surface.TypeArrow)
			if !ok {
				return
			}
			for _, use := range arrow.Implicit {
				note(use.Access, true)
			}
			if s := arrow.Sharing; s != nil {
				note("inferred", s.Inferred)
				note("closure argument", len(s.Params) > len(arrow.Params))
				note("case in a condition", s.Post != nil && slices.ContainsFunc(s.Post.Stmts, func(e surface.Expr) bool { _, is := e.(*surface.Case); return is }))
			}
		},
	}
	for _, d := range m.Decls() {
		note(reflect.TypeOf(d).Elem().Name(), true)
		v.Decl(d)
	}
}

// A clean search says nothing of what it never writes, or of what the checker always rejects.
func TestAcceptedProgramsReachEverything(t *testing.T) {
	notWhenShort(t)
	forms := acceptedForms(1200)
	t.Run("forms", func(t *testing.T) { reachEveryForm(t, forms) })
	t.Run("rules", func(t *testing.T) { reachEveryRule(t, forms) })
}

func reachEveryForm(t *testing.T, forms []generate.Form) {
	want := []string{"classic", "modules", "mixed modules", "DataDecl", "StateDecl", "ro", "rw", "wo", "inferred", "closure argument", "case in a condition"}
	for _, form := range surface.Parsed().Added {
		want = append(want, string(form))
	}
	for kind := range surface.ConPattern + 1 {
		want = append(want, fmt.Sprint("pattern ", kind))
	}
	for kind := range surface.NamedSpec + 1 {
		want = append(want, fmt.Sprint("spec ", kind))
	}
	seen, parser := map[string]bool{}, generate.WithLeanPrelude(driver.New(driver.Options{}))
	parser.Pipeline = parser.Pipeline[:1]
	for _, form := range forms {
		result, err := parser.Check(form.Root)
		if err != nil {
			t.Fatal(err, form)
		}
		seen[form.Name] = true
		formsIn(result.Unit.Surface.Modules[1], seen)
	}
	if missing := slices.DeleteFunc(want, func(form string) bool { return seen[form] }); len(missing) > 0 {
		t.Errorf("no accepted program has %q", missing)
	}
}

// noRules matches the files and functions of the engine that only an error, a dump or another setting calls for.
const noRules = `/(why|suggest|trace|equations)\.go|\.(Sets|Layout|Marks|escape|foldedWith)$|deathsOfUnnamed|onlyUnnamed`

// reachEveryRule checks the programs with a pawnsc that records coverage. A rule is a function of the engine.
func reachEveryRule(t *testing.T, forms []generate.Form) {
	needTool(t, "go")
	folder := t.TempDir()
	binary := filepath.Join(folder, "pawnsc")
	run := func(name string, args ...string) []byte {
		command := exec.CommandContext(t.Context(), name, args...)
		command.Env = append(os.Environ(), "GOCOVERDIR="+folder)
		output, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", name, err, output)
		}
		return output
	}
	const engine = "pawns/passes/internal/declared,pawns/passes/internal/contract"
	run("go", "build", "-o", binary, "-cover", "-coverpkg=pawns/driver/pawnsc,"+engine, "pawns/driver/pawnsc")
	files := []string{"check"}
	for i, form := range forms {
		if form.Name == "paper" {
			files = append(files, filepath.Join(folder, fmt.Sprint(i, ".pawns")))
			if err := os.WriteFile(files[len(files)-1], []byte(form.Root.Text), 0o666); err != nil {
				t.Fatal(err)
			}
		}
	}
	run(binary, files...)
	report := run("go", "tool", "covdata", "func", "-i", folder, "-pkg", engine)
	functions := regexp.MustCompile(`(?m)^(\S+\.go:\d+:\s+\S+)\s+([\d.]+)%$`).FindAllSubmatch(report, -1)
	if len(functions) < 100 {
		t.Fatalf("the report of coverage is too short:\n%s", report)
	}
	for _, f := range functions {
		if string(f[2]) == "0.0" && !regexp.MustCompile(noRules).Match(f[1]) {
			t.Errorf("no accepted program reaches %s", f[1])
		}
	}
}
