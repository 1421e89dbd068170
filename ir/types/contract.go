package types

import "pawns/ir/source"

// Contract is the implicit, sharing, pre and post clauses of a function type.
// The types in it are those of its declaration, whatever instance of the arrow
// points at it.
type Contract struct {
	Pos      source.Pos
	Params   []Formal // closure arguments first
	Result   Formal
	Implicit []StateUse

	// Default says that there is no sharing clause: the parameters, the result
	// and the contents of the state variables are abstract.
	Default bool
	// Inferred says that the postcondition is the sharing of the function's body.
	Inferred  bool
	Pre, Post Condition
	// The text of the postcondition is the PostLength bytes at PostPos. If it has none, `post` would go there.
	PostPos    source.Pos
	PostLength int
	// Held counts the first Params that have no arrow, and so only name what a closure holds.
	Held int
}

// Formal is a parameter or the result, as a sharing clause names it.
type Formal struct {
	Name    string // "_" if conditions cannot mention it
	Type    Type
	Mutable bool
	Spec    *Spec // the parts that are mutable; nil for all
}

// HasCells reports whether the formal's type is not atomic.
func (f Formal) HasCells() bool { return !IsAtomic(f.Type) }

// State is a state variable. Its Type is a Ref.
type State struct {
	Name string // unique in a program
	Pos  source.Pos
	Type Type
	Spec *Spec // the parts that may be updated; nil for all
}

// Access is how a function uses a state variable.
type Access int

const (
	ReadOnly  Access = iota // ro
	ReadWrite               // rw
	WriteOnly               // wo: the function initialises it
	Private                 // not declared: the function initialises a copy of its own
)

// StateUse is one item of an implicit clause.
type StateUse struct {
	State  *State
	Access Access
}

// IsDefault reports whether the contract, which may be nil, has no sharing clause.
func (c *Contract) IsDefault() bool { return c == nil || c.Default }

// Uses returns how the contract, which may be nil, uses a state variable.
func (c *Contract) Uses(s *State) (Access, bool) {
	for _, use := range c.States() {
		if use.State == s {
			return use.Access, true
		}
	}
	return 0, false
}

// States returns the implicit clause of a contract that may be nil.
func (c *Contract) States() []StateUse {
	if c == nil {
		return nil
	}
	return c.Implicit
}

// Condition is a pre- or postcondition. The empty one is nosharing.
type Condition []Clause

// Clause is an equation, Left = Right, or else a choice between Alternatives.
// A case in a condition is a choice whose alternatives each start by equating
// the scrutinee with a pattern.
type Clause struct {
	Left, Right  *Term
	Alternatives []Condition
}

// TermKind tells the forms of Term apart.
type TermKind int

const (
	NameTerm      TermKind = iota // a formal, or a name that the condition introduces
	StateTerm                     // a state variable
	AbstractTerm                  // abstract
	UnsharedTerm                  // _, or a literal
	ConstructTerm                 // Con Args...
	DerefTerm                     // *Args[0], also as a pattern
	ClosureTerm                   // closure Args...
)

// Term is one side of an equation, or part of one. Within a condition, every
// NameTerm with one Name has one Type.
type Term struct {
	Kind  TermKind
	Type  Type
	Name  string
	State *State
	Con   *Constructor
	Args  []*Term
}

// SpecKind tells the forms of Spec apart.
type SpecKind int

const (
	UpdatedSpec   SpecKind = iota // !, or (! :: Type): this cell
	KeptSpec                      // ?
	ConstructSpec                 // Con Args...
	AnywhereSpec                  // ...Args[0]
	EitherSpec                    // Args[0] / Args[1]
)

// Spec narrows an update to some of the cells of a value. Named specs are
// already replaced by their definitions.
type Spec struct {
	Kind SpecKind
	Type Type // nil for a cell of any type
	Con  *Constructor
	Args []*Spec
}
