package core

import "pawns/ir/types"

// This file has the forms that passes add to Core after the analysis.
//
// The code that serves closures of every type gives its variables the type Word.
// A closure keeps the type of the function value that it stands for.

// Word is the type of a value about which nothing is known.
func Word() types.Type { return &types.Var{Name: "word"} }

type (
	// StateRef is the Ref to the static cell of State, one of Program.States.
	// It replaces Func.States, and reaches the cells that passes add for themselves.
	StateRef struct{ State *types.State }
	// Blank stands for a field that is filled later. Nothing reads it.
	Blank struct{}
	// Closure is a function value that holds Args and waits for Arity more.
	// Code takes those, and then the closure itself.
	Closure struct {
		Code    *Func
		Arity   int
		Args    []*Var
		Storage Storage
	}
	// Captured reads one of the values that a closure holds. Index counts from 0.
	Captured struct {
		Closure *Var
		Index   int
	}
	// Arity is the Int that says how many arguments a closure waits for.
	Arity struct{ Closure *Var }
	// Enter runs the code of a closure, with one of Args for each of its parameters.
	Enter struct {
		Closure *Var
		Args    []*Var
	}
)

func (*StateRef) Operands(func(**Var))         {}
func (*Blank) Operands(func(**Var))            {}
func (o *Closure) Operands(visit func(**Var))  { each(o.Args, visit) }
func (o *Captured) Operands(visit func(**Var)) { visit(&o.Closure) }
func (o *Arity) Operands(visit func(**Var))    { visit(&o.Closure) }
func (o *Enter) Operands(visit func(**Var))    { visit(&o.Closure); each(o.Args, visit) }

// Loop is an Exit. It binds the parameters of Label to Args and runs Body.
// A Jump to Label, from any depth of Body, binds them anew and runs Body again.
type Loop struct {
	Origin
	Label *Label
	Args  []*Var
	Body  *Block
}

func (*Loop) isExit()                      {}
func (n *Loop) Operands(visit func(**Var)) { each(n.Args, visit) }
func (n *Loop) Blocks(visit func(*Block))  { visit(n.Body) }
