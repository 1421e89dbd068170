package alias

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
)

// Findings is what the analysis saw in one function. The checks turn it into diagnostics.
type Findings struct {
	Func           *core.Func
	Updates        []Update
	Preconditions  []Excess // one for each call and two arguments
	Postconditions []Excess // one for each two formals
	Escapes        []Escape
	Mismatches     []Mismatch
	TooLarge       *core.Var // has a type with more than limits.Components
	PastLimit      string    // which other limit stopped the analysis, if one did

	loose     bool     // the result does not keep the tight reading of the contract
	inferred  []pair   // what an inferred postcondition must gain
	uncovered [][]pair // for each pair that a declared one lacks, those of the summary that would allow it
	widens    bool
}

// Part is a component of a variable. The zero Part is the pseudo-variable abstract.
type Part struct {
	Var       *core.Var
	layout    *layout
	component int
}

// Site is a statement or a return.
type Site struct {
	Node   core.Node
	Callee string // the function that it calls, if it is a call and that has a name
}

// Update is a statement that may change cells.
type Update struct {
	Site
	Abstract Part     // if it has a Var: a part that may be written and may be abstract
	Retyped  Part     // the same for a part that is also seen at another type
	Changes  []Change // one for each live variable that may change
}

// Change is a part of a live variable that may change when Via is written.
type Change struct {
	Part, Via Part
	Fault     Fault
}

// Fault is what is wrong with a Change. The later ones are the more basic.
type Fault int

const (
	NoFault        Fault = iota
	Immutable            // the variable is marked, but the contract does not let this part change
	Unmarked             // no mark covers the part
	PartOfAbstract       // the part is abstract
	Retyped              // the part is also seen at another type
)

// IsFaulty reports whether the update is an error.
func (u Update) IsFaulty() bool {
	return u.Abstract.Var != nil || u.Retyped.Var != nil ||
		slices.ContainsFunc(u.Changes, func(c Change) bool { return c.Fault != NoFault })
}

// Excess is sharing that a condition does not allow.
type Excess struct {
	Site
	Contract *types.Contract
	A, B     Side
	Within   bool // both sides are in one argument
	Harmless bool // B is abstract, and the function only reads A
}

// Side is one half of an Excess, and the formal that it stands for.
type Side struct {
	Part
	Formal  string
	Mutable bool
}

// addExcess keeps one report for two variables at a call, or at all the returns.
func addExcess(list []Excess, e Excess) []Excess {
	_, atReturn := e.Node.(*core.Return)
	for i := len(list) - 1; i >= 0 && (atReturn || list[i].Node == e.Node); i-- {
		if old := list[i]; old.A.Var == e.A.Var && old.B.Var == e.B.Var {
			return list
		}
	}
	return append(list, e)
}

// Escape is the cell of a state variable reaching code where it is not defined.
type Escape struct {
	Site
	State   *core.Var
	Cell    Part // of State
	Holder  Part
	Renewed bool // the holder outlives one initialisation of the variable and meets the next
}

func (f *Findings) escape(e Escape) {
	if !slices.ContainsFunc(f.Escapes, func(old Escape) bool { return old.Node == e.Node && old.State == e.State }) {
		f.Escapes = append(f.Escapes, e)
	}
}

// Mismatch is a function value that does not fit the arrow expected of it.
type Mismatch struct {
	Node       core.Node
	Name       string // of the value, if it has one
	Have, Want types.Type
	Reason     Reason
	State      *types.State
	Inner      *Findings // of a function of type Want that calls one of type Have
}

// Reason is why a Mismatch is one.
type Reason int

const (
	UpdatesMore Reason = iota + 1
	NeedsLessSharing
	AddsMoreSharing
	UsesMoreState
	SkipsInitialising
	ActsEarly     // it has an effect before it has all the arguments of the expected contract
	NotExact      // it is in a cell that may be updated
	TakesAbstract // only a warning: it is given abstract values that it merely reads
)

func (f *Findings) mismatch(m Mismatch) {
	if last := len(f.Mismatches) - 1; last < 0 || f.Mismatches[last].Node != m.Node || f.Mismatches[last].Name != m.Name ||
		(f.Mismatches[last].Reason == TakesAbstract && m.Reason != TakesAbstract) {
		f.Mismatches = append(f.Mismatches, m)
	}
}

// IsClean reports whether nothing that was found is an error.
func (f *Findings) IsClean() bool {
	reason := f.reason()
	return f.TooLarge == nil && f.PastLimit == "" && (reason == 0 || reason == TakesAbstract)
}
