package page

import (
	"pawns/driver/internal/report"
	"pawns/driver/internal/sharingdump"
	"pawns/passes"
)

// model is what the script reads. assets/model.js has the same types.
type model struct {
	File        string              `json:"file"`
	Settings    string              `json:"settings"`
	Failure     string              `json:"failure,omitempty"`
	Diagnostics []diagnostic        `json:"diagnostics,omitempty"`
	Sources     []column            `json:"sources"`
	Passes      []column            `json:"passes"`
	Sections    []section           `json:"sections"`
	Globals     []string            `json:"globals,omitempty"`
	Points      map[int][]point     `json:"points"`         // by section
	Sets        [][][]int           `json:"sets,omitempty"` // groups of indexes into Places
	Places      []sharingdump.Place `json:"places,omitempty"`
}

type diagnostic struct {
	report.Object
	Text string `json:"text"`
}

// column is a source file, or a pass.
type column struct {
	Name     string       `json:"name"`
	Stage    passes.Stage `json:"stage"`
	Purpose  string       `json:"purpose"`
	Syntax   string       `json:"syntax"`
	Status   status       `json:"status"`
	Sections []int        `json:"sections,omitempty"`
	Previous []int        `json:"previous,omitempty"` // what to compare them with
}

type status string

const (
	notRun    status = "not run"
	skipped   status = "skipped"
	unchanged status = "unchanged"
	changed   status = "changed"
	findings  status = "findings" // it left the program alone, and has something else to show
)

// section is the text of one function, or of declarations. Passes that leave it alone share it.
type section struct {
	Function string `json:"function,omitempty"`
	Home     string `json:"home,omitempty"`
	Text     string `json:"text"`
	Line     int    `json:"line,omitempty"` // of its start, in a source file
	// Variables has the identities that each name may stand for. In Core it is by
	// the printed name; below Core, by the name in the source.
	Variables map[string][]string `json:"variables,omitempty"`
}

// point is a statement with an alias set.
type point struct {
	Row    int                `json:"row"` // in its section
	Kind   string             `json:"kind"`
	Line   int                `json:"line"` // in the source
	Set    int                `json:"set"`  // -1 if it is not reached
	Idle   bool               `json:"idle,omitempty"`
	Writes []int              `json:"writes,omitempty"` // indexes into Places
	Marks  []sharingdump.Mark `json:"marks,omitempty"`
}
