package surface

import "pawns/ir/types"

// TypeExpr is a type as it is written.
type TypeExpr interface {
	At() *Span
	isType()
}

// TypeVar is a type variable.
type TypeVar struct {
	Span
	Name string
}

// TypeApp applies a data type or an alias. The parser reads (), [a] and (a, b)
// as the types named "()", "List" and "Pair", with Builtin set so that no
// declaration can shadow them.
type TypeApp struct {
	Span
	Name    string
	Builtin bool
	Args    []TypeExpr
}

// TypeArrow is `Params[0] -> Params[1] -> ... -> Result`, with the clauses that
// follow it. Result is an arrow only if it is in parentheses or is an alias.
type TypeArrow struct {
	Span
	Params   []TypeExpr
	Result   TypeExpr
	Implicit []*Implicit
	Sharing  *Sharing // nil for the default
}

func (*TypeVar) isType()   {}
func (*TypeApp) isType()   {}
func (*TypeArrow) isType() {}

// Implicit is one item of an implicit clause.
type Implicit struct {
	Access string // "ro", "rw" or "wo"
	State  Name
}

// Sharing is a sharing clause with its conditions. In a condition every name is
// a Local or a StateVar, `abstract` is an Abstract, `_` is a Hole and `closure a b`
// is a Closure.
type Sharing struct {
	Span
	Params    []*Param
	Result    Name
	Pre, Post *Block // nil for nosharing
	Inferred  bool
	PostAt    Span // the text of the postcondition, or the empty span where `post` would go
}

// SpecKind tells the forms of Spec apart.
type SpecKind int

const (
	UpdatedSpec   SpecKind = iota // !, or (! :: Type)
	KeptSpec                      // ?
	ConstructSpec                 // Name Args...
	AnywhereSpec                  // ...Args[0]
	EitherSpec                    // Args[0] / Args[1]
	NamedSpec                     // Name, until expand-aliases
)

// Spec narrows an update to some of the cells of a value.
type Spec struct {
	Span
	Kind SpecKind
	Name string
	Type TypeExpr
	Args []*Spec

	Typed *types.Spec // set by typecheck, on the whole spec of a mark
}
