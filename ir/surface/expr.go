package surface

import "pawns/ir/types"

// Expr is an expression or a statement.
type Expr interface {
	At() *Span
	Info() *Node
	// Children offers the slot of each child, in evaluation order.
	Children(visit func(*Expr))
}

// Node is what every expression has.
type Node struct {
	Span
	Type types.Type // set by typecheck
}

// Info returns the node, for the expressions that embed it.
func (n *Node) Info() *Node { return n }

type leaf struct{}

func (leaf) Children(func(*Expr)) {}

// Forms that the parsers make and later passes remove.
type (
	// Ident is a lower-case name. resolve-names makes it a Local, Global or StateVar.
	Ident struct {
		Node
		leaf
		Name string
		// Renamed, in a copy that a renaming made, replaces Name unless that is a local.
		Renamed *Name
	}
	// Marked is `!x` or `!x^Spec` anywhere but at the head of a call.
	// collect-marks moves the mark to the statement.
	Marked struct {
		Node
		Var  Expr
		Spec *Spec
	}
	// Marking is `(Body) !a !b`. collect-marks moves the marks to the statement.
	Marking struct {
		Node
		Body  Expr
		Marks []Expr // each a *Marked
	}
	// Binary is `L Op R` for an operator symbol; the parser makes a back-quoted name an Apply.
	Binary struct {
		Node
		Op   string
		L, R Expr
	}
	// Negate is `-X`.
	Negate struct {
		Node
		X Expr
	}
	// Operator is `(Op)`.
	Operator struct {
		Node
		leaf
		Op string
	}
	// List is `[a, b]`.
	List struct {
		Node
		Elems []Expr
	}
	// Tuple is `(First, Second)`.
	Tuple struct {
		Node
		First, Second Expr
	}
	// If may have a nil Else.
	If struct {
		Node
		Cond, Then, Else Expr
	}
	// Con is a constructor. saturate-constructors leaves only Construct.
	Con struct {
		Node
		leaf
		Name    string
		Builtin bool // from sugar or (): no declaration can shadow it
	}
)

// Forms that reach the type checker.
type (
	// Local is a parameter or a local variable.
	Local struct {
		Node
		leaf
		Name string
	}
	// Global is a function or a constant.
	Global struct {
		Node
		leaf
		Name string
	}
	// StateVar is a state variable.
	StateVar struct {
		Node
		leaf
		Name string
	}
	// Int is an integer or character literal.
	Int struct {
		Node
		leaf
		Value int64
	}
	// String is a string literal.
	String struct {
		Node
		leaf
		Value string
	}
	// Construct applies a constructor to all its arguments.
	Construct struct {
		Node
		Name string
		Args []Expr
	}
	// Prim is one of + - * / == /= < <= > >= applied to two operands.
	Prim struct {
		Node
		Op   string
		L, R Expr
	}
	// Apply is `Fn Args...`, or with Bang `!Fn Args...`.
	Apply struct {
		Node
		Bang bool
		Fn   Expr
		Args []Expr
	}
	// Deref is `*Ref`.
	Deref struct {
		Node
		Ref Expr
	}
	// Lambda is `\Params -> Body`.
	Lambda struct {
		Node
		Params []*Param
		Body   Expr
	}
	// Ascribe is `X :: As`.
	Ascribe struct {
		Node
		X  Expr
		As TypeExpr
	}
	// Case is `case Scrutinee of Alts`.
	Case struct {
		Node
		Scrutinee Expr
		Alts      []*Alt
		// Joined, which typecheck sets, is the variables that every alternative
		// binds and that are mentioned after the case.
		Joined []*Joined
	}
	// Bind is `Name = Value` with Stars stars before it. Name may be "_".
	Bind struct {
		Node
		Stars int
		Name  Name
		State bool // Name is a state variable, which this initialises
		Value Expr
		// Polymorphic, which typecheck sets, says that Value has a polymorphic type.
		// A Local that uses the variable then has the type of its own instance.
		Polymorphic bool
	}
	// Assign is `*Ref := Value`.
	Assign struct {
		Node
		Ref, Value Expr
	}
	// Block is a sequence of statements, never empty; the last gives its value.
	Block struct {
		Node
		Stmts []Expr
	}
	// Statement is a statement of a block that has marks, or that may need them.
	// collect-marks wraps in one every statement of every block of a function's body.
	Statement struct {
		Node
		Body Expr
		// Marks stand in Body, outside its nested blocks, and cover just that part.
		// Trailing stand after Body and cover its nested blocks too, but no lambda.
		Marks, Trailing []*Mark
	}
)

// Forms that only conditions have.
type (
	// Abstract is the pseudo-variable abstract.
	Abstract struct {
		Node
		leaf
	}
	// Hole is `_`.
	Hole struct {
		Node
		leaf
	}
	// Closure is `closure Args...`.
	Closure struct {
		Node
		Args []Expr
	}
)

// Mark is the `!` on a variable.
type Mark struct {
	Name  Name
	State bool // Name is a state variable
	Spec  *Spec
}

// Alt is one alternative of a case. The parsers make its Body a Block, as they do
// the branches of an If and the body of a Lambda.
type Alt struct {
	Pattern *Pattern
	Body    Expr
}

// Joined is a variable that outlives a case.
type Joined struct {
	Name        string
	Type        types.Type
	Polymorphic bool
}

// PatternKind tells the forms of Pattern apart.
type PatternKind int

const (
	AnyPattern PatternKind = iota // _
	VarPattern                    // Name
	RefPattern                    // *Name
	IntPattern                    // Value
	ConPattern                    // Name Args...; the parser expands [], x:xs, [a, b], (a, b) and ()
)

// Pattern is a possibly nested pattern. Its Type is that of the value it matches.
type Pattern struct {
	Node
	Kind    PatternKind
	Name    string
	Builtin bool // as in Con
	Value   int64
	Args    []*Pattern
}

func each(exprs []Expr, visit func(*Expr)) {
	for i := range exprs {
		visit(&exprs[i])
	}
}

func (n *Marked) Children(visit func(*Expr))    { visit(&n.Var) }
func (n *Marking) Children(visit func(*Expr))   { visit(&n.Body); each(n.Marks, visit) }
func (n *Binary) Children(visit func(*Expr))    { visit(&n.L); visit(&n.R) }
func (n *Negate) Children(visit func(*Expr))    { visit(&n.X) }
func (n *List) Children(visit func(*Expr))      { each(n.Elems, visit) }
func (n *Tuple) Children(visit func(*Expr))     { visit(&n.First); visit(&n.Second) }
func (n *Construct) Children(visit func(*Expr)) { each(n.Args, visit) }
func (n *Prim) Children(visit func(*Expr))      { visit(&n.L); visit(&n.R) }
func (n *Apply) Children(visit func(*Expr))     { visit(&n.Fn); each(n.Args, visit) }
func (n *Deref) Children(visit func(*Expr))     { visit(&n.Ref) }
func (n *Lambda) Children(visit func(*Expr))    { visit(&n.Body) }
func (n *Ascribe) Children(visit func(*Expr))   { visit(&n.X) }
func (n *Bind) Children(visit func(*Expr))      { visit(&n.Value) }
func (n *Assign) Children(visit func(*Expr))    { visit(&n.Ref); visit(&n.Value) }
func (n *Block) Children(visit func(*Expr))     { each(n.Stmts, visit) }
func (n *Statement) Children(visit func(*Expr)) { visit(&n.Body) }
func (n *Closure) Children(visit func(*Expr))   { each(n.Args, visit) }

func (n *If) Children(visit func(*Expr)) {
	visit(&n.Cond)
	visit(&n.Then)
	if n.Else != nil {
		visit(&n.Else)
	}
}

func (n *Case) Children(visit func(*Expr)) {
	visit(&n.Scrutinee)
	for _, alt := range n.Alts {
		visit(&alt.Body)
	}
}

// Forms that replace Lambda and Case once types are known.
type (
	// Enclose is the closure of a lifted function over the local variables Captured.
	Enclose struct {
		Node
		leaf
		Func     string
		Captured []string
	}
	// Match is a case whose patterns are compiled. Subject names the value, and
	// Tree takes it apart. Switch, Fork, Goto and Miss stand only at the ends of a Tree.
	Match struct {
		Node
		Subject, Tree Expr
		Joined        []*Joined
	}
	// Switch chooses by the outermost constructor, or the integer, in a local variable.
	Switch struct {
		Node
		Subject string
		Arms    []*Arm
		Default Expr // nil if Arms cover the type
	}
	// Field reads a field of a local variable that Con built, or with Ref points at it.
	Field struct {
		Node
		leaf
		Subject string
		Con     *types.Constructor
		Index   int
		Ref     bool
	}
	// Fork runs Body, in which a Goto to Label binds Params and runs Target instead.
	Fork struct {
		Node
		Label        string
		Params       []*Param
		Body, Target Expr
	}
	// Goto leaves for the Target of an enclosing Fork.
	Goto struct {
		Node
		Label string
		Args  []Expr
	}
	// Miss stops the program, because no alternative matches.
	Miss struct {
		Node
		leaf
	}
)

// Arm is the branch of a Switch for a constructor or, when Con is nil, an integer.
type Arm struct {
	Con  *types.Constructor
	Int  int64
	Body Expr
}

func (n *Match) Children(visit func(*Expr)) { visit(&n.Subject); visit(&n.Tree) }
func (n *Fork) Children(visit func(*Expr))  { visit(&n.Body); visit(&n.Target) }
func (n *Goto) Children(visit func(*Expr))  { each(n.Args, visit) }

func (n *Switch) Children(visit func(*Expr)) {
	for _, arm := range n.Arms {
		visit(&arm.Body)
	}
	if n.Default != nil {
		visit(&n.Default)
	}
}
