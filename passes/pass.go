// Package passes holds the pipeline: one table whose rows take a program from
// text to C or LLVM IR. The driver runs the rows; a researcher can add one.
package passes

import (
	"slices"

	"pawns/passes/analysis"
)

// Pass is one row of the pipeline.
type Pass struct {
	Name     string
	Stage    Stage
	In, Out  Language
	Purpose  string
	Optional bool    // it may be disabled, so In is a part of Out
	Level    int     // the least -O level at which it runs
	After    []Need  // what it must follow
	Backend  Backend // the one back end that it belongs to; "" for all
	// Run changes the unit in place. What is wrong with the program goes into
	// the unit's Diagnostics; an error is a fault of the pass.
	Run func(*Unit) error
	// Dump shows the result of a pass that leaves more than a program, for the
	// functions that keep accepts by name. If it is nil, the program is shown.
	Dump func(u *Unit, keep func(function string) bool) string
	// Preserves names the analyses whose results still hold afterwards, or has analysis.All.
	// All others are dropped, so a pass that says nothing is never wrong.
	Preserves []string
}

// ChangesNothing reports whether the pass says that it preserves every analysis.
func (p Pass) ChangesNothing() bool { return slices.Contains(p.Preserves, analysis.All) }

// Need names a pass that must come earlier, and why.
type Need struct{ Pass, Because string }

// Stage is a run of neighbouring passes. Those up to Analyse run even on a
// program with errors, and pass over the functions that have them.
type Stage string

// The stages, in order.
const (
	Read     Stage = "read"
	Desugar  Stage = "desugar"
	Type     Stage = "type"
	Analyse  Stage = "analyse"
	Optimise Stage = "optimise"
	Close    Stage = "close"
	Lower    Stage = "lower"
	Emit     Stage = "emit"
)

// Family says which field of a Unit holds a program.
type Family string

// The families, in order.
const (
	Text    Family = "Text"    // Unit.Root
	Surface Family = "Surface" // Unit.Surface
	Core    Family = "Core"    // Unit.Core
	Low     Family = "Low"     // Unit.Low
	Target  Family = "Target"  // Unit.Output
)

// Language is the forms and invariants that hold between two passes.
type Language struct {
	Name   string
	Family Family
	Verify func(*Unit) error // nil if there is nothing to check
}
