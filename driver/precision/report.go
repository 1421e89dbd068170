package precision

import (
	"slices"

	"pawns/ir/source"
	"pawns/passes/sharing"
)

// Report is the result of a Plan. Its JSON is that of `pawnsc precision --json`.
type Report struct {
	Basis string `json:"basis"`
	Steps int64  `json:"steps"`
	Work  int64  `json:"watch_budget"`

	Domains       []Row          `json:"domains"` // totalled over the files
	Files         []File         `json:"files"`
	Functions     []Function     `json:"functions,omitempty"`
	Disagreements []Disagreement `json:"disagreements"`
	// Faults has what the oracle found in programs that an analysis accepted.
	// Each is a fault of the checker.
	Faults []string `json:"faults,omitempty"`
	// TooLarge has the types whose figures are not those of the row's own domain.
	TooLarge []TooLarge `json:"too_large,omitempty"`
}

// TooLarge is a type of a program that a row, or with no name the basis, left to a coarser domain.
type TooLarge struct {
	Program string `json:"program"`
	Row     string `json:"name"`
	sharing.TooLarge
}

// Row is the counts of one analysis.
type Row struct {
	Name string `json:"name"`
	Counts
	*Cells // nil if no program was optimised and run
}

// Cells are those that runs at -O2 built, bundled modules included.
type Cells struct {
	CellsAllocated   int `json:"cells_allocated"` // on the heap
	CellsReused      int `json:"cells_reused"`
	CellsOnStack     int `json:"cells_on_stack"`
	AllocationsSaved int `json:"allocations_saved"` // CellsAllocated without reuse-cells and stack-allocate, less that with them
}

// Counts are summed over the points and statements of some functions.
type Counts struct {
	Components  int `json:"components"`   // of all variables, in the analysis's own domain
	PairsNative int `json:"pairs_native"` // in its alias sets as they are, so not comparable

	// These three count pairs of components of the basis.
	PairsPredicted int `json:"pairs_predicted"`
	PairsReached   int `json:"pairs_reached"`  // those predicted at points that a run reached
	PairsObserved  int `json:"pairs_observed"` // the same for every analysis

	// The oracle's missed aliases, in programs that the analysis accepts and in those that it rejects.
	PairsMissed         int `json:"pairs_missed"`
	PairsMissedRejected int `json:"pairs_missed_in_rejected"`

	MarksRequired  int `json:"marks_required"`
	MarksUnneeded  int `json:"marks_unneeded"`  // required, but no run changed the variable there
	MarksUnreached int `json:"marks_unreached"` // unneeded, on a statement that no run completed

	Errors  int     `json:"errors"`
	Seconds float64 `json:"seconds"`

	TypesTooLarge int `json:"types_too_large"` // each is counted in the first function of a program that has it
}

// File is one program.
type File struct {
	Name    string  `json:"name"`
	Outcome Outcome `json:"outcome"`
	// Optimised is how its runs at -O2 ended, or why there were none.
	Optimised Outcome `json:"optimised_outcome"`
	Domains   []Row   `json:"domains"` // empty if it is Invalid
	// Diagnostics say why it is Invalid, and Reason is the first error among them.
	Diagnostics []*source.Diagnostic `json:"-"`
	Reason      string               `json:"reason,omitempty"`
}

// Outcome says how far a program's run got.
type Outcome string

// The outcomes. With the last four nothing ran.
const (
	Finished   Outcome = "finished"
	Failed     Outcome = "failed" // it ended with a status other than 0
	OutOfSteps Outcome = "out-of-steps"
	OutOfWork  Outcome = "out-of-watch-budget"
	Unsafe     Outcome = "unsafe"   // it was stopped at a value of the wrong shape
	Rejected   Outcome = "rejected" // by every analysis, so it was not optimised; only for File.Optimised
	NoMain     Outcome = "no-main"
	NeedsC     Outcome = "needs-c"
	Invalid    Outcome = "invalid" // it has errors that come before the analysis, and is in no count
)

// Function is a source function, with its lambdas.
type Function struct {
	Program string `json:"program"`
	File    string `json:"file"` // another than Program for an imported function
	Name    string `json:"name"`
	Domains []Row  `json:"domains"`

	cellsOnly bool // it is bundled, or the compiler's own, so its Counts are left at zero
}

// Disagreement is a claim about a statement that only some analyses make.
type Disagreement struct {
	File     string   `json:"file"`
	Line     int      `json:"line"`
	Column   int      `json:"column"`
	Function string   `json:"function"`
	Kind     Kind     `json:"kind"`
	Claim    string   `json:"claim"`
	Under    []string `json:"under"`
	NotUnder []string `json:"not_under"`
}

// Kind is what a Disagreement is about.
type Kind string

// The kinds, the weightiest first.
const (
	ErrorKind Kind = "error"
	MarkKind  Kind = "mark"
	PairKind  Kind = "pair"
)

// IsEmpty reports whether no program was counted.
func (r *Report) IsEmpty() bool {
	return !slices.ContainsFunc(r.Files, func(f File) bool { return f.Outcome != Invalid })
}

func (r *Report) names() (names []string) {
	for _, row := range r.Domains {
		names = append(names, row.Name)
	}
	return names
}

// emptyRows returns a row of zeros for each analysis.
func (r *Report) emptyRows() []Row {
	rows := make([]Row, len(r.Domains))
	for i, row := range r.Domains {
		rows[i].Name = row.Name
	}
	return rows
}
