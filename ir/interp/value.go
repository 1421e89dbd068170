package interp

import (
	"pawns/ir/core"
	"pawns/ir/types"
)

// Value is a value of Pawns. A cell is a *Value, and two values share a cell
// exactly when they reach equal pointers. The zero Value is the Int 0.
type Value struct {
	// n is an Int, or the index of a constructor, or for a ref the complement
	// of the index of its cell in object.
	n      int64
	object *object // nil for an Int
}

type object struct {
	*header
	cells []Value
}

// header is what objects made by one expression have in common.
type header struct {
	kind  Kind
	con   *types.Constructor
	code  *code
	arity int // of a core.Closure
	text  string

	constant bool   // it is static data
	local    bool   // it is on the stack
	ended    string // how it was retired, if it was
}

// Kind is the outermost form of a value.
type Kind int

const (
	Int Kind = iota
	String
	Data
	Ref
	Array
	Function
	Unset // the contents of a state variable that is not initialised
)

// Kind returns the form of v.
func (v Value) Kind() Kind {
	switch {
	case v.object == nil:
		return Int
	case v.n < 0:
		return Ref
	}
	return v.object.kind
}

// Constructor returns what built v, or nil. A ref and an array have the one
// constructor of types.Ref and types.Array.
func (v Value) Constructor() *types.Constructor {
	switch v.Kind() {
	case Ref:
		return types.Ref.Constructors[0]
	case Data, Array:
		return v.object.con
	}
	return nil
}

// Cells returns the fields of data, the elements of an array, the one cell of a
// ref, or what a closure holds. They are v's own, and not a copy.
func (v Value) Cells() []Value {
	switch v.Kind() {
	case Int:
		return nil
	case Ref:
		return v.object.cells[^v.n:][:1]
	}
	return v.object.cells
}

// Func returns the function of which v, a Function, holds the first arguments.
func (v Value) Func() *core.Func { return v.object.code.fn }

// Resembles reports whether two values are the same but for the contents of their cells.
func (v Value) Resembles(w Value) bool {
	switch {
	case v.Kind() != w.Kind():
		return false
	case v.Kind() == Int:
		return v.n == w.n
	case v.Kind() == String:
		return v.text() == w.text()
	case v.Kind() == Function:
		return v.Func() == w.Func()
	}
	return v.Constructor() == w.Constructor()
}

func (v Value) target() *Value { return &v.object.current().cells[^v.n] }
func (v Value) text() string   { return v.object.text }

func refTo(o *object, index int64) Value { return Value{^index, o} }

func newRef(contents Value) Value {
	o := newObject(nil, 1)
	o.cells[0] = contents
	return refTo(o, 0)
}

func newString(text string) Value {
	return Value{object: &object{header: &header{kind: String, text: text}}}
}

// newObject makes the commonest sizes in one allocation.
func newObject(h *header, size int) *object {
	switch size {
	case 1:
		o := new(struct {
			object
			own [1]Value
		})
		o.object = object{h, o.own[:]}
		return &o.object
	case 2:
		o := new(struct {
			object
			own [2]Value
		})
		o.object = object{h, o.own[:]}
		return &o.object
	}
	return &object{h, make([]Value, size)}
}
