package testsuite

import (
	"testing"

	"pawns/driver/precision"
	"pawns/ir/source"
	"pawns/passes/sharing"
)

// TestPrecisionIsComparable checks what docs/precision.md promises, function by function.
func TestPrecisionIsComparable(t *testing.T) {
	finerThan := map[string]string{"paths": "types", "unfolded": "paths"}
	analyses := precision.Analyses([]sharing.Domain{sharing.Paths{}}, sharing.Refinements()...)
	analyses = append(analyses, precision.Analyses([]sharing.Domain{sharing.Types{}, sharing.Folded{}, sharing.Unfolded{}})...)
	eachProgram(t, []string{"examples", "sets"}, func(t *testing.T, file *source.File) {
		plan := precision.Plan{Programs: []precision.Program{{Source: file}}, Analyses: analyses, Steps: 5000, Work: 200_000, ByFunction: true}
		report, err := plan.Run()
		if err != nil {
			t.Fatal(err)
		}
		if len(report.Faults) > 0 || len(report.Functions) == 0 {
			t.Errorf("%d functions, and the faults %q", len(report.Functions), report.Faults)
		}
		for _, f := range report.Functions {
			rows := map[string]precision.Row{}
			for _, row := range f.Domains {
				rows[row.Name] = row
				if row.PairsObserved != f.Domains[0].PairsObserved || row.PairsObserved > row.PairsReached || row.PairsReached > row.PairsPredicted ||
					row.MarksUnreached > row.MarksUnneeded || row.MarksUnneeded > row.MarksRequired {
					t.Errorf("%s has counts that cannot all be true: %+v", f.Name, row)
				}
			}
			for fine, coarse := range finerThan {
				if rows[fine].PairsPredicted > rows[coarse].PairsPredicted {
					t.Errorf("in %s, %s predicts %d pairs and %s only %d", f.Name, fine, rows[fine].PairsPredicted, coarse, rows[coarse].PairsPredicted)
				}
			}
		}
	})
}
