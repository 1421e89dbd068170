// Package core is the typed IR in which every intermediate value has a name.
// Its statements are those of "Sharing analysis in the Pawns compiler" (Lee Naish),
// section 3, with join points in place of variables bound in every branch.
// The analysis, the optimiser and closure conversion all work on it.
package core

import (
	"iter"

	"pawns/ir/fault"
	"pawns/ir/source"
	"pawns/ir/types"
)

// Program is a whole program, the prelude and imported modules included.
type Program struct {
	DataTypes []*types.DataType // those that are not built in
	States    []*types.State
	Funcs     []*Func
	Main      *Func // nil if the root module has no main
}

// Func is a function, or with no Params a constant. It has a Body, or is
// Foreign, a Primitive or Omitted, or has none of these because it had an error.
type Func struct {
	Name   string // unique in the program
	Source string // the source function that messages name; a lambda has that of its host
	Pos    source.Pos

	// A lambda's first Captured parameters are the variables it closes over.
	// Type is the type of the function without them.
	Captured int
	Type     types.Type
	Params   []*Var
	States   []*StateVar

	Body      *Block
	Foreign   *Foreign
	Primitive Operator
	// Entry says that C calls it: it must stay, with all its parameters.
	Entry bool
	// Omitted says that it was read from a dump that only declares it.
	Omitted bool

	vars int
}

// Foreign is a body written in C.
type Foreign struct {
	Pos    source.Pos // of the first character of Code
	Extern bool       // there is no Code: a C file defines the function
	Code   string
}

// StateVar is the variable by which a function knows a state variable. A function
// has one for each that its contract declares, and a types.Private one for each
// other that it or a call in it mentions. Var is in scope throughout the body.
type StateVar struct {
	types.StateUse
	Var *Var
}

// Var is a variable. Each is bound in one place.
type Var struct {
	ID   int    // unique in its function, and below Func.VarCount
	Name string // as in the source; "" for a temporary
	Type types.Type
	Pos  source.Pos
	// Polymorphic says that the source bound it with a polymorphic type, which
	// keeps it live to the end of its scope.
	Polymorphic bool
}

// NewVar makes a variable for use in f.
func (f *Func) NewVar(name string, t types.Type, pos source.Pos) *Var {
	f.vars++
	return &Var{ID: f.vars - 1, Name: name, Type: t, Pos: pos}
}

// VarCount is one more than the largest ID of a variable of f.
func (f *Func) VarCount() int { return f.vars }

// State returns f's variable for s, or nil.
func (f *Func) State(s *types.State) *StateVar {
	for _, v := range f.States {
		if v.State == s {
			return v
		}
	}
	return nil
}

// Each ranges over funcs, so that a panic in the loop names the function at hand.
func Each(funcs []*Func) iter.Seq2[int, *Func] {
	return fault.Each(funcs, func(f *Func) string { return f.Name })
}
