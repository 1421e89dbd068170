package sharing

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
)

// Findings is what an engine saw in one function. The checks turn it into diagnostics.
type Findings struct {
	Func           *core.Func
	Updates        []Update // in the order of the text
	Preconditions  []Excess // one for each call and two arguments
	Postconditions []Excess // one for each two formals
	Escapes        []Escape
	Mismatches     []Mismatch
	TooLarge       *core.Var // has a type with more than limits.Components in every domain
	PastLimit      string    // which other limit stopped the analysis, if one did
}

// IsResult reports whether a place of some findings is in the result of the function, which no variable of it names.
func (p Place) IsResult() bool { return p.Var != nil && p.Var.ID < 0 }

// Site is a statement or a return.
type Site struct {
	Node   core.Node
	Callee string // the function that it calls, if it is a call and that has a name
}

// Update is a statement that may change cells.
type Update struct {
	Site
	Written  []Place     // the places of its operands and state variables that it may write
	Covered  []*core.Var // the variables that the ! before a call marks
	Abstract Place       // if it has a Var: one of Written that may be abstract
	Retyped  Place       // the same for one that is also seen at another type
	Changes  []Change    // one for each live variable that may change
}

// Change is a place of a live variable that may change when Via is written.
type Change struct {
	Place, Via Place
	Fault      Fault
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

// Add notes a change. Of those to one variable, the update keeps the first with the most basic fault.
func (u *Update) Add(c Change) {
	if i := slices.IndexFunc(u.Changes, func(old Change) bool { return old.Place.Var == c.Place.Var }); i < 0 {
		u.Changes = append(u.Changes, c)
	} else if c.Fault > u.Changes[i].Fault {
		u.Changes[i] = c
	}
}

// IsMarked reports whether the statement has a mark that covers a component of v, which has that layout.
func (u *Update) IsMarked(v *core.Var, layout Layout, component int) bool {
	statement := u.Node.At().Statement
	return slices.Contains(u.Covered, v) || statement != nil && slices.ContainsFunc(statement.Marks, func(m core.Mark) bool {
		//rule:true a narrowed mark covers everything
		coversAll := m.Spec == nil
		return m.Var == v && (coversAll || layout.Covers(m.Spec, component))
	})
}

// IsFaulty reports whether the update is an error.
func (u Update) IsFaulty() bool {
	return u.Abstract.Var != nil || u.Retyped.Var != nil || slices.ContainsFunc(u.Changes, func(c Change) bool { return c.Fault != NoFault })
}

// Marks returns what [Result.Marks] does for the function. The findings may be nil.
func (f *Findings) Marks() (marks []Mark) {
	if f == nil {
		return nil
	}
	for _, u := range f.Updates {
		for _, c := range u.Changes {
			v, statement := c.Place.Var, u.Node.At().Statement
			if !slices.Contains(u.Covered, v) || statement != nil && slices.ContainsFunc(statement.Marks, func(m core.Mark) bool { return m.Var == v }) {
				marks = append(marks, Mark{u.Node, v})
			}
		}
	}
	return marks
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
	Place
	Formal  string
	Mutable bool
}

// Escape is the cell of a state variable reaching code where it is not defined.
type Escape struct {
	Site
	Cell    Place // of the state variable
	Holder  Place
	Renewed bool // the holder outlives one initialisation of the variable and meets the next
	Early   bool // the callee lacks some arguments, and code that runs by then has no state variable
}

// Mismatch is a function value that does not fit the arrow expected of it.
type Mismatch struct {
	Node       core.Node
	Name       string // of the value, if it has one
	Have, Want types.Type
	Reason     Reason
	State      *types.State // the one concerned, if the reason is about state
	Argument   int          // for UpdatesMore, which one, counting from 1; 0 if it is none of them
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
	TwoTypes      // a return gives the caller one cell at two types; Have and Want hold the two views
	TwoContracts  // the same, where the types differ only in the contract of a function in the cell
	MergesParts   // the instance Want of Have makes alike some parts that its contracts keep apart
)
