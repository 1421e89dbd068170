package core

import (
	"pawns/ir/source"
	"pawns/ir/types"
)

// Block is statements, then one way out.
type Block struct {
	Stmts []Stmt
	Exit  Exit
}

// Node is a statement or an exit.
type Node interface {
	// At returns where in the source the node comes from.
	At() *Origin
	// Operands offers the slot of each variable that the node itself reads.
	Operands(visit func(**Var))
	// Blocks offers each block directly inside the node.
	Blocks(visit func(*Block))
}

// Stmt is a *Let, *Assign, *Init or *Join.
type Stmt interface {
	Node
	isStmt()
}

// Exit is a *Return, *Jump, *Case or *Miss.
type Exit interface {
	Node
	isExit()
}

// Origin ties a node to the source.
type Origin struct {
	Pos       source.Pos
	Statement *Statement // nil once annotations are erased
}

// At returns the origin, for the nodes that embed it.
func (o *Origin) At() *Origin { return o }

// Statement is a statement of the source. All the nodes made from it share it.
type Statement struct {
	Pos   source.Pos
	End   int    // the byte offset just after it, trailing marks included
	Marks []Mark // all that cover it
}

// Mark is the `!` on a variable.
type Mark struct {
	Var  *Var
	Pos  source.Pos
	Spec *types.Spec // nil for the whole value
}

// Let is `Var = Op`.
type Let struct {
	Origin
	Var *Var
	Op  Op
}

// Assign is `*Ref := Value`.
type Assign struct {
	Origin
	Ref, Value *Var
	Kind       AssignKind
}

// AssignKind tells the source's updates from those of the optimiser, which can cost less.
type AssignKind int

const (
	Update AssignKind = iota
	Fill              // of a Blank in a new cell, which Ref has pointed at since before the last call
	Relink            // of a Blank in a cell that may be a reused one, and may hold Value already
	Linked            // of a field that does hold Value already, as an address, so it needs no code
)

// Init gives a state variable its first Value.
type Init struct {
	Origin
	State, Value *Var
}

// Join runs Body. A Jump to its Label, from any depth of Body, binds the label's
// parameters and goes on with the statement after the Join.
type Join struct {
	Origin
	Label *Label
	Body  *Block
}

// Label is the target of jumps.
type Label struct {
	Params []*Var
}

// Return leaves the function. After `Value = call` it makes that a tail call.
type Return struct {
	Origin
	Value *Var
}

// Jump goes to the label of an enclosing node.
type Jump struct {
	Origin
	Label *Label
	Args  []*Var
}

// Case runs the alternative that Scrutinee matches. It binds nothing: the
// alternatives take the value apart with Field and FieldRef.
type Case struct {
	Origin
	Scrutinee *Var
	Alts      []*Alt
	Default   *Block // nil if Alts cover the type
}

// Alt matches a constructor or, when Con is nil, an integer.
type Alt struct {
	Con  *types.Constructor
	Int  int64
	Body *Block
}

// Miss stops the program because no alternative of a source case matched.
type Miss struct {
	Origin
}

func (*Let) isStmt()    {}
func (*Assign) isStmt() {}
func (*Init) isStmt()   {}
func (*Join) isStmt()   {}
func (*Return) isExit() {}
func (*Jump) isExit()   {}
func (*Case) isExit()   {}
func (*Miss) isExit()   {}

func (n *Let) Operands(visit func(**Var))    { n.Op.Operands(visit) }
func (n *Assign) Operands(visit func(**Var)) { visit(&n.Ref); visit(&n.Value) }
func (n *Init) Operands(visit func(**Var))   { visit(&n.State); visit(&n.Value) }
func (*Join) Operands(func(**Var))           {}
func (n *Return) Operands(visit func(**Var)) { visit(&n.Value) }
func (n *Jump) Operands(visit func(**Var))   { each(n.Args, visit) }
func (n *Case) Operands(visit func(**Var))   { visit(&n.Scrutinee) }
func (*Miss) Operands(func(**Var))           {}

func (*Let) Blocks(func(*Block))          {}
func (*Assign) Blocks(func(*Block))       {}
func (*Init) Blocks(func(*Block))         {}
func (n *Join) Blocks(visit func(*Block)) { visit(n.Body) }
func (*Return) Blocks(func(*Block))       {}
func (*Jump) Blocks(func(*Block))         {}
func (*Miss) Blocks(func(*Block))         {}

func (n *Case) Blocks(visit func(*Block)) {
	for _, alt := range n.Alts {
		visit(alt.Body)
	}
	if n.Default != nil {
		visit(n.Default)
	}
}

func each(vars []*Var, visit func(**Var)) {
	for i := range vars {
		visit(&vars[i])
	}
}
