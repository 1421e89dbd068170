package core

import (
	"reflect"
	"slices"
)

// Form is a kind of Node or Op.
type Form struct{ goType reflect.Type }

// FormOf returns the form of a node or op type: FormOf[*Apply]().
func FormOf[T interface{ Operands(func(**Var)) }]() Form { return Form{reflect.TypeFor[T]()} }

// Typing says how strictly types are checked.
type Typing int

const (
	// Inherited is the typing of the parent language.
	Inherited Typing = iota
	// Exact wants types to be equal, but for their contracts.
	Exact
	// Loose lets a type variable stand for anything, as it must once
	// polymorphic code has been inlined.
	Loose
	// Untyped checks arities only. No language of the pipeline is untyped.
	Untyped
)

// Language is the part of Core that may occur between two passes.
type Language struct {
	Name          string
	Parent        *Language
	Adds, Removes []Form
	Typing        Typing
	// Invariant is a further check on each function that has a body, or nil.
	// It does not pass to children.
	Invariant func(*Func) error
}

// Annotated is Core as the analysis reads it, with marks and state variables.
func Annotated() *Language {
	return &Language{Name: "Core", Typing: Exact, Adds: []Form{
		FormOf[*Let](), FormOf[*Assign](), FormOf[*Init](), FormOf[*Join](),
		FormOf[*Return](), FormOf[*Jump](), FormOf[*Case](), FormOf[*Miss](),
		FormOf[*Int](), FormOf[*String](), FormOf[*Copy](), FormOf[*Cast](),
		FormOf[*Construct](), FormOf[*Field](), FormOf[*FieldRef](), FormOf[*NewRef](), FormOf[*Deref](),
		FormOf[*Prim](), FormOf[*Call](), FormOf[*Partial](), FormOf[*Apply](),
	}}
}

// Erased is Core without what only the analysis needs.
func Erased() *Language {
	return &Language{Name: "Erased", Parent: Annotated(), Typing: Loose}
}

// Stateless has static cells in place of state variables.
func Stateless() *Language {
	return &Language{Name: "Stateless", Parent: Erased(), Adds: []Form{FormOf[*StateRef](), FormOf[*Reuse](), FormOf[*Forget]()}, Removes: []Form{FormOf[*Init]()}}
}

const closedName = "Closed"

// Closed is first order: closures are data, and there may be loops.
func Closed() *Language {
	return &Language{
		Name: closedName, Parent: Stateless(),
		Adds:    []Form{FormOf[*Closure](), FormOf[*Captured](), FormOf[*Arity](), FormOf[*Enter](), FormOf[*Loop](), FormOf[*Blank](), FormOf[*Release]()},
		Removes: []Form{FormOf[*Partial](), FormOf[*Apply]()},
	}
}

// languageNamed returns one of the four languages above, or nil.
func languageNamed(name string) *Language {
	l := Closed()
	for l != nil && l.Name != name {
		l = l.Parent
	}
	return l
}

func (l *Language) hasMarks() bool { return l.Parent == nil }

// hasContracts holds until state variables have gone: no later pass reads a contract.
func (l *Language) hasContracts() bool { return l.Has(FormOf[*Init]()) }

// Has reports whether a form is part of the language.
func (l *Language) Has(form Form) bool {
	if l == nil || slices.Contains(l.Removes, form) {
		return false
	}
	return slices.Contains(l.Adds, form) || l.Parent.Has(form)
}

func (l *Language) typing() Typing {
	if l.Typing == Inherited && l.Parent != nil {
		return l.Parent.typing()
	}
	return l.Typing
}
