package precision_test

import (
	"strings"
	"testing"

	"pawns/driver/precision"
	"pawns/passes/sharing"
)

// The array, the ref in it and 10 list cells all stay live to the end.
const everyKind = `import array
` + mainHead + `    n = 10 - !get_char () - 1
    numbers = range 1 n
    *p = n
    refs = array_new n p
    !print_int (length numbers + array_size refs + sum numbers)
`

func built(cells *precision.Cells) int { return cells.CellsAllocated + cells.AllocationsSaved }

func TestCellsAreCountedByFunction(t *testing.T) {
	plan := onlyPaths()
	plan.ByFunction = true
	report := run(t, plan, everyKind)
	got := map[string]int{}
	for _, f := range report.Functions {
		got[f.Name] = built(f.Domains[0].Cells)
	}
	if total := built(report.Domains[0].Cells); total != 12 || got["range_onto"] != 10 || got["main"] != 2 {
		t.Errorf("want a list of 10, a ref and an array; got %d in all, and %v", total, got)
	}
}

func TestNoCellsWithoutARunThatCanBeTrusted(t *testing.T) {
	for outcome, program := range map[precision.Outcome]string{
		precision.Rejected: falsePostcondition,
		precision.NoMain:   "twice n = n + n\n",
		precision.NeedsC:   "seven :: Int -> Int\nseven n = as_C \"{ return 7; }\"\n" + mainHead + "    !print_int (seven 0)\n",
	} {
		report := run(t, precision.Plan{}, program)
		if report.Files[0].Optimised != outcome || strings.Contains(report.JSON()+report.Table(), "saved") || !strings.HasSuffix(report.CSV(), ",,,,,0\n") {
			t.Errorf("want %s and no figures, got %s%s", outcome, report.JSON(), report.CSV())
		}
	}
}

func TestARowThatRejectsHasCellsIfAnotherAccepts(t *testing.T) {
	const program = mainHead + `    kept = range 3 4
    pair = ([1, 2], [3])
    case pair of
    (Cons *first _, other) ->
        *!first := 9
        !print_int (length kept + length other)
    _ -> ()
`
	report := run(t, precision.Plan{}, program)
	types := report.Domains[0]
	if types.Errors == 0 || types.Cells == nil || !strings.Contains(report.Table(), "despite errors, since another analysis accepts it: p0.pawns (types") {
		t.Errorf("got:\n%s", report.Table())
	}
}

// A pair holds two lists of one type. One stays live, and the other dies each time it is mapped.
const twoLists = `advance :: Int -> ([Int], [Int]) -> ([Int], [Int])
advance rounds lists =
    if rounds == 0 then lists
    else
        case lists of
        (steps, places) -> advance (rounds - 1) (steps, map (\place -> place + sum steps) places)
` + mainHead + `    steps = range 1 3
    case advance 10 (steps, range 1 100) of
    (_, places) -> !print_int (sum places + length steps)
`

func typesAndPaths(steps int64) precision.Plan {
	return precision.Plan{Analyses: precision.Analyses([]sharing.Domain{sharing.Types{}, sharing.Paths{}}), Steps: steps}
}

func TestAFinerDomainSavesMore(t *testing.T) {
	report := run(t, typesAndPaths(0), twoLists)
	types, paths := report.Domains[0], report.Domains[1]
	if paths.CellsReused-types.CellsReused != 10*100 || built(paths.Cells) != built(types.Cells) {
		t.Errorf("only paths should reuse the 100 cells in each of 10 rounds:\n%s", report.Table())
	}
}

func TestRunsThatAreCutShortCountTheSameCells(t *testing.T) {
	for steps := int64(2000); steps < 8000; steps += 1500 {
		report := run(t, typesAndPaths(steps), twoLists)
		types, paths := report.Domains[0], report.Domains[1]
		if report.Files[0].Optimised != precision.OutOfSteps || built(paths.Cells) != built(types.Cells) || paths.CellsReused <= types.CellsReused {
			t.Errorf("after %d steps:\n%s", steps, report.Table())
		}
	}
}

// The literal could be static, but for the reuse of its cells: two are allocated to save two.
func TestSavingsAreNet(t *testing.T) {
	row := run(t, onlyPaths(), mainHead+"    !print_int (sum (reverse [1, 2]))\n").Domains[0]
	if row.CellsAllocated+row.AllocationsSaved != 2 {
		t.Errorf("without reuse only the 2 cells of the result are allocated, but got %+v", *row.Cells)
	}
}
