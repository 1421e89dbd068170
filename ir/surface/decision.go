package surface

import "pawns/ir/types"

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
