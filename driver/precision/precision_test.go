package precision_test

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pawns/driver/precision"
	"pawns/ir/source"
	"pawns/passes"
	"pawns/passes/sharing"
)

const mainHead = "main :: () -> () implicit rw io\nmain () =\n"

func run(t *testing.T, plan precision.Plan, texts ...string) *precision.Report {
	t.Helper()
	for i, text := range texts {
		plan.Programs = append(plan.Programs, precision.Program{Source: source.NewFile(fmt.Sprintf("p%d.pawns", i), text)})
	}
	report, err := plan.Run()
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func onlyPaths() precision.Plan { return precision.Plan{Analyses: []sharing.Config{{}}} }

// The figures are worked out from the definitions. Each variable has one component.
func TestCounts(t *testing.T) {
	const program = `main :: () -> ()
main () =
    *p = 1
    q = p
    *!p := 2 !q
    *!p := 2 !q
    if *q + *p == 4 then ()
    else
        *!p := 3 !q
        check *q
check n = if n == 3 then () else ()
`
	report := run(t, onlyPaths(), program)
	got := report.Domains[0].Counts
	// {p} after its binding; {p}, {q} and {p,q} after the copy, each update and the start of the last branch.
	want := precision.Counts{Components: 2, PairsPredicted: 16, PairsReached: 10, PairsObserved: 10,
		MarksRequired: 5, MarksUnneeded: 3, MarksUnreached: 1, PairsNative: got.PairsNative, Seconds: got.Seconds}
	if got != want || got.Seconds <= 0 || got.PairsNative < got.PairsPredicted {
		t.Errorf("want %+v, got:\n%s", want, report.Table())
	}
}

const falsePostcondition = `same :: Ref Int -> Ref Int
    sharing same p = q
    post nosharing
same p = p
` + mainHead + `    *p = 1
    q = same p
    !print_int (*p + *q)
`

func TestMissedPairsComeFromTheOracle(t *testing.T) {
	plan := onlyPaths()
	report := run(t, plan, falsePostcondition)
	if row := report.Domains[0]; row.Errors != 1 || row.PairsMissed != 0 || row.PairsMissedRejected != 1 || len(report.Faults) > 0 {
		t.Errorf("with the program rejected: %+v, faults %q", row, report.Faults)
	}
	plan.Pipeline = slices.DeleteFunc(passes.Pipeline(), func(p passes.Pass) bool { return p.Name == "check-conditions" })
	report = run(t, plan, falsePostcondition)
	if row := report.Domains[0]; row.Errors != 0 || row.PairsMissed != 1 || len(report.Faults) != 1 {
		t.Errorf("with a checker that trusts conditions: %+v, faults %q", row, report.Faults)
	}
}

const deadAlias = mainHead + `    *p = 1
    q = p
    !print_int *q
    *!p := 2
    !print_int *p
`

func TestDisagreements(t *testing.T) {
	report := run(t, precision.Plan{Analyses: precision.Analyses([]sharing.Domain{sharing.Paths{}}, sharing.Liveness)}, deadAlias)
	var got []string
	for _, d := range report.Disagreements {
		got = append(got, fmt.Sprintf("%s:%d %s %s %v %v", d.File, d.Line, d.Function, d.Kind, d.Under, d.NotUnder))
	}
	want := []string{"p0.pawns:6 main error [paths-no-liveness] [paths]", "p0.pawns:6 main mark [paths-no-liveness] [paths]"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if rows := report.Domains; rows[1].Errors != 1 || rows[1].PairsObserved == 0 || rows[1].PairsPredicted != rows[0].PairsPredicted {
		t.Errorf("a rejected program must run, and be counted over the same variables: %+v", rows)
	}
}

func TestOutcomes(t *testing.T) {
	const spin = "spin :: Int -> ()\nspin n = spin n\n" + mainHead + "    spin 0\n"
	for outcome, program := range map[precision.Outcome]string{
		precision.Finished:   deadAlias,
		precision.Failed:     mainHead + "    !print_int (1 / 0)\n",
		precision.OutOfSteps: spin,
		precision.NoMain:     "twice n = n + n\n",
		precision.NeedsC:     "seven :: Int -> Int\nseven n = as_C \"{ return 7; }\"\n" + mainHead + "    !print_int (seven 0)\n",
		precision.Invalid:    "twice n = n + True\n",
	} {
		report := run(t, precision.Plan{Steps: 1000}, program)
		if file := report.Files[0]; file.Outcome != outcome || !strings.Contains(report.Table(), ": p0.pawns") {
			t.Errorf("want %s, got %+v in:\n%s", outcome, file, report.Table())
		}
	}
	if got := run(t, precision.Plan{Steps: 1000, Work: 10}, spin).Files[0].Outcome; got != precision.OutOfWork {
		t.Errorf("with a small budget for the oracle, got %s", got)
	}
}

func TestTotalsDoNotDependOnTheOtherRowsOrFiles(t *testing.T) {
	alone := run(t, onlyPaths(), deadAlias).Domains[0]
	rows := run(t, precision.Plan{}, deadAlias, deadAlias).Domains
	twice := rows[slices.IndexFunc(rows, func(row precision.Row) bool { return row.Name == "paths" })]
	if twice.PairsPredicted != 2*alone.PairsPredicted || twice.PairsObserved != 2*alone.PairsObserved || twice.MarksRequired != 2*alone.MarksRequired {
		t.Errorf("%+v is not twice %+v", twice, alone)
	}
}

// A field that the list of columns lacked would be in no total.
func TestCSVAgreesWithJSON(t *testing.T) {
	report := run(t, onlyPaths(), falsePostcondition, deadAlias)
	var object struct{ Domains []map[string]json.RawMessage }
	if err := json.Unmarshal([]byte(report.JSON()), &object); err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(strings.NewReader(report.CSV())).ReadAll()
	if err != nil || len(records) != 2 || len(records[0]) != len(object.Domains[0]) {
		t.Fatalf("%v: %q against %s", err, records, report.JSON())
	}
	for i, key := range records[0] {
		if value := strings.Trim(string(object.Domains[0][key]), `"`); value != records[1][i] && key != "seconds" {
			t.Errorf("%s is %s in JSON and %s in CSV", key, value, records[1][i])
		}
	}
}
