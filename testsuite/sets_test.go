package testsuite

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/passes/sharing"
)

// pairs is an alias set, each pair written "a b" with a first.
type pairs map[string]bool

func (ps pairs) addGroup(places []string) {
	for _, a := range places {
		for _, b := range places {
			if a <= b && a+b != "abstractabstract" {
				ps[a+" "+b] = true
			}
		}
	}
}

// expectedSets reads the comments for one domain, by the line of the statement above them.
func expectedSets(file *source.File, domain string) map[int]pairs {
	sets, statement := map[int]pairs{}, 0
	for i, line := range strings.Split(file.Text, "\n") {
		line = strings.TrimSpace(line)
		if !strings.HasPrefix(line, "--") {
			statement = i + 1
		} else if strings.HasPrefix(line, "-- "+domain+":") {
			if sets[statement] == nil {
				sets[statement] = pairs{}
			}
			for _, group := range regexp.MustCompile(`\{(.*?)\}`).FindAllStringSubmatch(line, -1) {
				sets[statement].addGroup(strings.Split(group[1], ", "))
			}
		}
	}
	return sets
}

// computedSets returns the sharing among named variables at the last Let or Assign of each line.
func computedSets(p *core.Program, result sharing.Result) map[int]pairs {
	sets := map[int]pairs{}
	for _, f := range p.Funcs {
		if f.Pos.IsBundled() {
			continue
		}
		all, assigned := result.Sets(f), map[int]bool{}
		core.EachBlock(f.Body, func(b *core.Block) {
			for _, stmt := range b.Stmts {
				line := stmt.At().Pos.Line()
				if assigned[line] {
					continue // what follows is only the () that an assignment gives
				}
				_, assigned[line] = stmt.(*core.Assign)
				sets[line] = namedPairs(all[sharing.Point{Block: b, After: stmt}])
			}
		})
	}
	return sets
}

func namedPairs(set *sharing.Set) pairs {
	ps := pairs{}
	for _, group := range set.Groups() {
		var places []string
		for _, place := range group {
			if place.Var == nil || place.Var.Name != "" {
				places = append(places, place.String())
			}
		}
		ps.addGroup(places)
	}
	return ps
}

// compareSets checks the sets that a file states for a domain, after adjusting each to what was computed.
func compareSets(t *testing.T, file *source.File, config sharing.Config, adjust func(want, got pairs)) {
	result, _ := checkUnder(t, config, file)
	expected, computed := expectedSets(file, config.Domain.Name()), computedSets(result.Unit.Core, result.Unit.Sharing())
	if len(expected) == 0 {
		t.Fatal("the file states no alias set")
	}
	for line, want := range expected {
		got := computed[line]
		if adjust(want, got); !maps.Equal(got, want) {
			t.Errorf("%s:%d:\nmissing %q\nextra %q", file.Name, line, lacking(want, got), lacking(got, want))
		}
	}
}

func asStated(_, _ pairs) {}

// withoutDead drops the pairs of the variables that got does not mention.
func withoutDead(want, got pairs) {
	variables := func(pair string) []string {
		return strings.Fields(regexp.MustCompile(`\.\[.*?\]`).ReplaceAllString(pair, ""))
	}
	var live []string
	for pair := range got {
		live = append(live, variables(pair)...)
	}
	maps.DeleteFunc(want, func(pair string, _ bool) bool {
		return slices.ContainsFunc(variables(pair), func(v string) bool { return !slices.Contains(live, v) })
	})
}

func TestAliasSetsOfThePaper(t *testing.T) {
	eachProgram(t, []string{"sets"}, func(t *testing.T, file *source.File) {
		if result, err := newCompiler(0).Check(file); err != nil {
			t.Fatal(err, result.Diagnostics)
		}
		compareSets(t, file, sharing.Config{Domain: sharing.Paths{}}, asStated)
	})
}

// The paper keeps dead variables in its sets. So does the analysis without liveness.
func TestFoldedGivesThePublishedSets(t *testing.T) {
	eachProgram(t, []string{"sets"}, func(t *testing.T, file *source.File) {
		compareSets(t, file, sharing.Config{Domain: sharing.Folded{}, Without: []sharing.Refinement{sharing.Liveness}}, asStated)
		compareSets(t, file, sharing.Config{Domain: sharing.Folded{}}, withoutDead)
	})
}

func lacking(from, in pairs) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(from)), func(pair string) bool { return in[pair] })
}
