package core

import "pawns/ir/types"

// Op is the right side of a Let.
type Op interface {
	// Operands offers the slot of each variable that the op reads.
	Operands(visit func(**Var))
}

type (
	// Int is an integer.
	Int struct{ Value int64 }
	// String is a string literal.
	String struct{ Value string }
	// Copy is X itself.
	Copy struct{ X *Var }
	// Cast is X, a polymorphic value, at another type: that of the Let's variable.
	Cast struct{ X *Var }
	// Construct builds a value; it allocates if there are Args.
	Construct struct {
		Con     *types.Constructor
		Args    []*Var
		Storage Storage
	}
	// Field reads a field of X, which Con built. Index counts from 0.
	Field struct {
		X     *Var
		Con   *types.Constructor
		Index int
	}
	// FieldRef points at a field of X, which Con built.
	FieldRef struct {
		X     *Var
		Con   *types.Constructor
		Index int
	}
	// NewRef allocates a cell that holds Value.
	NewRef struct {
		Value   *Var
		Storage Storage
	}
	// Deref reads the cell that Ref points at.
	Deref struct{ Ref *Var }
	// Prim applies an operator of the compiler to all its arguments.
	Prim struct {
		Operator Operator
		Args     []*Var
	}
	// Call runs Func with one argument for each parameter. With none it reads a constant.
	Call struct {
		Func *Func
		Type types.Type // the instance of Func.Type that is used; Closed does not keep it
		Args []*Var
		Bang bool // the source has ! before the call
	}
	// Partial is a closure of Func that holds its first arguments: all that it
	// captures, and fewer than it has parameters. With none it is the function itself.
	Partial struct {
		Func *Func
		Type types.Type // the instance of Func.Type that is used
		Args []*Var
	}
	// Apply gives one or more arguments to a function value, which may take fewer
	// or more. Until annotations are erased, only the last of the arrows applied
	// may complete a types.Contract, though any may have none.
	Apply struct {
		Fn   *Var
		Args []*Var
		Bang bool // the source has ! before the call
	}
)

// Storage says where a new cell is put. Until the optimiser chooses, it is the heap.
type Storage int

const (
	Heap   Storage = iota
	Static         // constant memory: its fields are constants, and nothing updates it
	// Stack is the frame of the function, in Closed only. The cell ends when the function
	// returns or builds it again. A function that has such a cell makes no tail calls.
	Stack
)

func (*Int) Operands(func(**Var))               {}
func (*String) Operands(func(**Var))            {}
func (o *Copy) Operands(visit func(**Var))      { visit(&o.X) }
func (o *Cast) Operands(visit func(**Var))      { visit(&o.X) }
func (o *Construct) Operands(visit func(**Var)) { each(o.Args, visit) }
func (o *Field) Operands(visit func(**Var))     { visit(&o.X) }
func (o *FieldRef) Operands(visit func(**Var))  { visit(&o.X) }
func (o *NewRef) Operands(visit func(**Var))    { visit(&o.Value) }
func (o *Deref) Operands(visit func(**Var))     { visit(&o.Ref) }
func (o *Prim) Operands(visit func(**Var))      { each(o.Args, visit) }
func (o *Call) Operands(visit func(**Var))      { each(o.Args, visit) }
func (o *Partial) Operands(visit func(**Var))   { each(o.Args, visit) }
func (o *Apply) Operands(visit func(**Var))     { visit(&o.Fn); each(o.Args, visit) }
