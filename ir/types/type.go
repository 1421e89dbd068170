// Package types holds the types of Pawns, and the contracts on their arrows
// that say what a function may update, share and do to state variables.
package types

import (
	"slices"

	"pawns/ir/source"
)

// Type is a *Var, a *Data or an *Arrow. Types are never changed once built.
// The type checker adds its own unknowns, and removes them before it ends.
type Type interface {
	// Parts returns the types directly inside this one.
	Parts() []Type
}

// Var is a type variable. Two are the same if their names are.
type Var struct {
	Name string
}

// Data is a data type applied to all its arguments: Int, List a, Ref (List Int).
type Data struct {
	Decl *DataType
	Args []Type
}

// Arrow is a function type. A contract that names n parameters spans the last
// arrows that supply them: each points at the same Contract, and only the one
// with Index n-1 runs the function. A first arrow whose Index is above 0 is a
// closure that already holds the earlier parameters.
type Arrow struct {
	Param, Result Type
	Contract      *Contract // nil for the default sharing with no state variables
	Index         int       // which of Contract.Params is Param
}

func (*Var) Parts() []Type     { return nil }
func (t *Data) Parts() []Type  { return t.Args }
func (t *Arrow) Parts() []Type { return []Type{t.Param, t.Result} }

// Names reports whether the contract speaks of the closure's argument at a position, counting
// back from 1. It cannot if it gives that an atomic type, whatever the closure really holds.
func (t *Arrow) Names(position int) bool {
	if t.Contract.IsDefault() || position < 1 || position > t.Index {
		return false
	}
	//rule:true a closure holds what its arrow says
	return t.Contract.Params[t.Index-position].HasCells()
}

// Completes reports whether applying the arrow supplies the last parameter of
// its contract, and not just one more for a closure to hold.
func (t *Arrow) Completes() bool {
	return t.Contract == nil || t.Index == len(t.Contract.Params)-1
}

// Arrows builds the type of a function of params. If it has a contract, the
// first of them is that contract's parameter number first.
func Arrows(params []Type, result Type, contract *Contract, first int) Type {
	for i, param := range slices.Backward(params) {
		arrow := &Arrow{Param: param, Result: result, Contract: contract}
		if result = arrow; contract != nil {
			arrow.Index = first + i
		}
	}
	return result
}

// After returns the type of a t that is given some arguments. It must have that many arrows.
func After(t Type, arguments int) Type {
	for range arguments {
		t = t.(*Arrow).Result
	}
	return t
}

// DataType is the declaration of a data type.
type DataType struct {
	Name         string // unique in a program
	Pos          source.Pos
	Params       []*Var
	Constructors []*Constructor // none for Int, String and World
}

// Constructor is one alternative of a data type.
type Constructor struct {
	Name   string // unique in a program
	Owner  *DataType
	Index  int    // in Owner.Constructors
	Fields []Type // in terms of Owner.Params
}

// SourceName returns the name without the module prefix that may have made it unique.
func (c *Constructor) SourceName() string { return source.WithoutModule(c.Name) }

// Of applies the data type to its arguments.
func (d *DataType) Of(args ...Type) *Data { return &Data{d, args} }

// Add appends a constructor to the declaration.
func (d *DataType) Add(name string, fields ...Type) *Constructor {
	c := &Constructor{name, d, len(d.Constructors), fields}
	d.Constructors = append(d.Constructors, c)
	return c
}

// Field returns the type of field i of c, one of the constructors of t.
func (t *Data) Field(c *Constructor, i int) Type {
	if len(t.Args) == 0 {
		return c.Fields[i]
	}
	return Substitute(c.Fields[i], func(v *Var) Type {
		for j, param := range t.Decl.Params {
			if param.Name == v.Name {
				return t.Args[j]
			}
		}
		return v
	})
}

// IsAtomic reports whether no value of type t holds a cell that could be updated.
func IsAtomic(t Type) bool {
	data, ok := t.(*Data)
	if !ok {
		return false
	}
	for _, c := range data.Decl.Constructors {
		if len(c.Fields) > 0 {
			return false
		}
	}
	return true
}

// Is reports whether t is an application of decl.
func Is(t Type, decl *DataType) bool {
	data, ok := t.(*Data)
	return ok && data.Decl == decl
}
