package precision_test

import (
	"strings"
	"testing"

	"pawns/driver/precision"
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
		if report.Files[0].Optimised != outcome || strings.Contains(report.JSON()+report.Table(), "saved") || !strings.HasSuffix(report.CSV(), ",,,,\n") {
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
