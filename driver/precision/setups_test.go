package precision_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pawns/driver"
	"pawns/driver/precision"
	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/ir/types"
	"pawns/passes"
	"pawns/passes/sharing"
)

type folding func(sharing.Path) sharing.Path

func (folding) Name() string                                        { return "mine" }
func (f folding) Fold(_ types.Type, path sharing.Path) sharing.Path { return f(path) }

type coarsest struct{}

func (coarsest) Name() string { return "coarsest" }

func (coarsest) Analyse(in sharing.Input) (sharing.Analysis, error) {
	return sharing.Relation(func(*core.Func, sharing.Point, sharing.Place, sharing.Place) bool { return true }).Analysis(in)
}

func bumping() []precision.Program {
	return []precision.Program{{Source: source.NewFile("bump.pawns", `data Tree = Tip | Fork Tree Int Tree
full n = if n == 0 then Tip else Fork (full (n - 1)) n (full (n - 1))
bump t = case t of
    Tip -> Tip
    Fork l k r -> Fork (bump l) (k + 1) (bump r)
main () =
    *p = 1; *q = 2
    *!p := 3
    bump (full (*p + *q)); ()
`)}}
}

func TestOneReportMixesEnginesDomainsAndPipelines(t *testing.T) {
	noReuse := slices.DeleteFunc(passes.Pipeline(), func(p passes.Pass) bool { return p.Name == "reuse-cells" })
	report, err := precision.Plan{Programs: bumping(),
		Analyses: []sharing.Config{{}, {Engine: coarsest{}}, {Engine: coarsest{}, Domain: sharing.Types{}}},
		Setups:   []precision.Setup{{Name: "no-reuse", Pipeline: noReuse}}}.Run()
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, row := range report.Domains {
		got = append(got, fmt.Sprint(row.Name, " ", row.Errors, " ", row.CellsReused))
	}
	if want := []string{"paths 0 31", "coarsest 1 31", "coarsest/types 1 31", "no-reuse 0 0"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	otherFront := slices.DeleteFunc(passes.Pipeline(), func(p passes.Pass) bool { return p.Name == "check-coverage" })
	if _, err := (precision.Plan{Setups: []precision.Setup{{Pipeline: otherFront}}}).Run(); !errors.As(err, new(*driver.OptionError)) {
		t.Errorf("a row with another front end gives %v", err)
	}
}

func TestADomainThatNeverFoldsHasNoFigures(t *testing.T) {
	_, err := precision.Plan{Programs: bumping(), Analyses: []sharing.Config{{Domain: folding(func(p sharing.Path) sharing.Path { return p })}}}.Run()
	if !errors.As(err, new(*sharing.FoldError)) || !strings.HasPrefix(err.Error(), "the domain mine cannot fold the path [") {
		t.Errorf("got %v", err)
	}
}

func TestTypesThatAreTooLargeAreCounted(t *testing.T) {
	lastFive := sharing.Config{Domain: folding(func(p sharing.Path) sharing.Path { return p[max(0, len(p)-5):] })}
	for limit, tooLarge := range map[int]int{50: 1, 100: 0} {
		report, err := precision.Plan{Programs: bumping(), Analyses: []sharing.Config{lastFive}, MaxComponents: limit}.Run()
		if err != nil {
			t.Fatal(err)
		}
		isTold := strings.Contains(report.Table(), "bump.pawns: Tree, under mine, by paths") && strings.Contains(report.JSON(), `"substitute":"paths"`)
		if report.Domains[0].TypesTooLarge != tooLarge || isTold != (tooLarge > 0) || !strings.HasSuffix(report.CSV(), fmt.Sprint(",", tooLarge, "\n")) {
			t.Errorf("with at most %d components:\n%s", limit, report.Table())
		}
	}
}
