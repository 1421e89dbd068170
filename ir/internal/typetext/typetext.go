// Package typetext prints types, wherever they are shown on one line: in messages, in dumps and
// in IR text. It places the spaces, arrows and parentheses. A caller has its own tree of
// types, and its own way to spell names and contracts, which it gives as a Shape.
package typetext

import "strings"

// Shape is the outermost part of a type in a tree of T.
type Shape[T any] struct {
	Name string // of a variable or a data type; "" for a function type
	// Parts are the arguments of a data type, or the parameters and then the result of a function type.
	Parts []T
	// Clauses, unless it is nil, gives what follows a function type. It runs after the parts are printed.
	Clauses func() string
}

// Place is where a type stands, which decides whether it needs parentheses.
type Place int

const (
	Alone    Place = iota
	Operand        // beside an arrow
	Argument       // of a data type or a constructor
)

// Text prints t, of which shapeOf describes each part in turn, from left to right.
func Text[T any](t T, place Place, shapeOf func(T) Shape[T]) string {
	shape := shapeOf(t)
	if len(shape.Parts) == 0 {
		return shape.Name
	}
	var b strings.Builder
	b.Grow(usualLength)
	write(&b, shape, place, shapeOf)
	return b.String()
}

const usualLength = 32

func write[T any](b *strings.Builder, shape Shape[T], place Place, shapeOf func(T) Shape[T]) {
	isFunction := shape.Name == ""
	if len(shape.Parts) > 0 && (place == Argument || place == Operand && isFunction) {
		b.WriteByte('(')
		defer b.WriteByte(')')
	}
	b.WriteString(shape.Name)
	for i, part := range shape.Parts {
		inner := Operand
		if !isFunction {
			inner = Argument
			b.WriteByte(' ')
		} else if i > 0 {
			b.WriteString(" -> ")
		}
		write(b, shapeOf(part), inner, shapeOf)
	}
	if shape.Clauses != nil {
		b.WriteString(shape.Clauses())
	}
}
