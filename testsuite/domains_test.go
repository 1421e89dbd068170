package testsuite

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pawns/driver"
	"pawns/ir/interp"
	"pawns/ir/source"
	"pawns/passes/oracle"
	"pawns/passes/sharing"
	"pawns/testsuite/internal/generate"
)

// analyses has each domain under its name, and paths without each refinement under the name of that.
func analyses() map[string]sharing.Config {
	all := map[string]sharing.Config{}
	for _, domain := range sharing.Domains() {
		all[domain.Name()] = sharing.Config{Domain: domain}
	}
	for _, r := range sharing.Refinements() {
		all[string(r)] = sharing.Config{Without: []sharing.Refinement{r}}
	}
	return all
}

func eachAnalysis(t *testing.T, test func(t *testing.T, name string, config sharing.Config)) {
	for name, config := range analyses() {
		t.Run(name, func(t *testing.T) { test(t, name, config) })
	}
}

func compilerFor(config sharing.Config) *driver.Compiler {
	return driver.New(driver.Options{Analysis: config, VerifyEach: true})
}

func checkUnder(t *testing.T, config sharing.Config, file *source.File) (result *driver.Result, accepted bool) {
	t.Helper()
	result, err := driver.New(driver.Options{Analysis: config}).Check(file)
	if err != nil && !errors.Is(err, driver.ErrRejected) {
		t.Fatal(err)
	}
	return result, err == nil
}

// A line `-- rejected by: a b` above a signature names all the analyses that reject that function.
func TestVerdictsOfEachAnalysis(t *testing.T) {
	verdict := regexp.MustCompile(`(?m)^-- rejected by: (.*)\n(\w+)`)
	eachProgram(t, []string{"domains"}, func(t *testing.T, file *source.File) {
		eachAnalysis(t, func(t *testing.T, name string, config sharing.Config) {
			want, got := map[string]bool{}, map[string]bool{}
			for _, m := range verdict.FindAllStringSubmatch(file.Text, -1) {
				if m[1] == "all" || slices.Contains(strings.Fields(m[1]), name) {
					want[m[2]] = true
				}
			}
			result, _ := checkUnder(t, config, file)
			for _, d := range result.Diagnostics {
				if got[d.Function] = got[d.Function] || !d.Code.IsWarning(); got[d.Function] && !want[d.Function] {
					t.Errorf("unexpected %v", d)
				}
			}
			if accepted := lacking(want, got); len(accepted) > 0 {
				t.Errorf("it accepts %q", accepted)
			}
		})
	})
}

// The oracle faults just those functions that every analysis rejects, so the others are safe.
func TestUnfoldedAgainstTheOracle(t *testing.T) {
	unsafe := regexp.MustCompile(`(?m)^-- rejected by: all\n(\w+)`)
	eachProgram(t, []string{"domains"}, func(t *testing.T, file *source.File) {
		options := driver.WatchOptions{Run: interp.Options{Steps: 100_000}, DespiteErrors: true}
		watched, err := compilerFor(sharing.Config{Domain: sharing.Unfolded{}}).Watch(file, options)
		if err != nil || !watched.Finished {
			t.Fatal(err, watched.Diagnostics)
		}
		want, got := pairs{}, pairs{}
		for _, m := range unsafe.FindAllStringSubmatch(file.Text, -1) {
			want[m[1]] = true
		}
		for _, fault := range watched.Faults {
			if got[fault.Function] = true; !want[fault.Function] || fault.Kind == oracle.MissedAlias {
				t.Error(fault)
			}
		}
		if clean := lacking(want, got); len(clean) > 0 {
			t.Errorf("no fault in %q", clean)
		}
	})
}

func TestEveryAnalysisRejectsTheHoles(t *testing.T) {
	eachProgram(t, []string{"check/holes"}, func(t *testing.T, file *source.File) {
		for name, config := range analyses() {
			if _, accepted := checkUnder(t, config, file); accepted {
				t.Errorf("%s accepts it", name)
			}
		}
	})
}

// Each of these programs also has the whole bundled library checked.
func TestEveryAnalysisAcceptsPureCode(t *testing.T) {
	files := []*source.File{source.NewFile("imports.pawns", "import array\nimport io\nimport random\n")}
	impure := regexp.MustCompile(`:=|sharing|array_|import`)
	for _, path := range programPaths(t, "run") {
		if file := readProgram(t, path); !impure.MatchString(file.Text) && filepath.Dir(path) == "run" {
			files = append(files, file)
		}
	}
	eachAnalysis(t, func(t *testing.T, _ string, config sharing.Config) {
		for _, file := range files {
			if result, accepted := checkUnder(t, config, file); !accepted {
				t.Error(result.Diagnostics)
			}
		}
	})
}

// Rarely, unfolded sees a breach of a precondition that folding hides: docs/domains.md has the case.
func TestUnfoldedAcceptsWhatPathsDoes(t *testing.T) {
	count, rejected := max(1, *programCount/10), 0
	programs, paths := programsOf(generate.Aliasing()), driver.New(driver.Options{})
	for n := range count {
		settled, err := programs.Example(*firstSeed + n).Settle(paths.Check)
		if err != nil {
			continue
		}
		if result, accepted := checkUnder(t, sharing.Config{Domain: sharing.Unfolded{}}, settled.File()); !accepted {
			rejected++
			t.Logf("seed %d: %v\n%s", *firstSeed+n, result.Diagnostics, settled)
		}
	}
	if rejected > count/50 {
		t.Errorf("unfolded rejects %d of %d", rejected, count)
	}
}

// Unfolding twelve types that all hold each other would give billions of components.
func TestLargeTypesGiveWay(t *testing.T) {
	const count = 12
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, "data T%d = End%[1]d | Node%[1]d", i)
		for j := range count {
			fmt.Fprintf(&text, " T%d", j)
		}
		text.WriteString("\n")
	}
	text.WriteString("put :: Ref T0 -> T0 -> ()\n    sharing put !p x = _\n    post *p = x\nput p x = *!p := x\n")
	eachAnalysis(t, func(t *testing.T, _ string, config sharing.Config) {
		if result, accepted := checkUnder(t, config, source.NewFile("large.pawns", text.String())); !accepted {
			t.Error(result.Diagnostics)
		}
	})
}

type trackingPaths struct{ sharing.Paths }

func (trackingPaths) TracksParameters() bool { return true }

// Path copying needs both the components of unfolded and the rule that it asks for.
func TestPathCopyingNeedsComponentsAndRule(t *testing.T) {
	accepts := func(config sharing.Config) bool {
		result, _ := checkUnder(t, config, readProgram(t, "domains/path_copying.pawns"))
		return !slices.ContainsFunc(result.Diagnostics, func(d *source.Diagnostic) bool { return d.Function == "copy_with" })
	}
	if accepts(sharing.Config{Domain: trackingPaths{}}) {
		t.Error("paths accepts it with the rule")
	}
	if accepts(sharing.Config{Domain: sharing.Unfolded{}, Without: []sharing.Refinement{sharing.StrongUpdate}}) {
		t.Error("unfolded accepts it without the rule")
	}
}
