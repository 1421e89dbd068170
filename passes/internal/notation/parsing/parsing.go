// Package parsing holds what the readers of the two notations have in common:
// how a declaration fails, and how large one may be.
package parsing

import (
	"fmt"
	"math"

	"pawns/ir/limits"
	"pawns/ir/source"
)

// Failure is what a reader panics with, to unwind to the declaration.
type Failure struct{ source.Diagnostic }

// Syntax makes the failure for a syntax error.
func Syntax(at source.Pos, message, help string) *Failure {
	return &Failure{source.Diagnostic{Pos: at, Code: source.Syntax, Message: message, Help: help}}
}

// Attempt runs read, and returns the failure that stopped it, if any.
func Attempt(read func()) (f *Failure) {
	defer func() {
		if thrown := recover(); thrown != nil {
			var ours bool
			if f, ours = thrown.(*Failure); !ours {
				panic(thrown)
			}
		}
	}()
	read()
	return nil
}

// Size holds one declaration within the limits.
type Size struct{ Nesting, links int }

// Nest counts one more level of nesting, until Unnest.
func (s *Size) Nest(at source.Pos) {
	if s.Nesting++; s.Nesting > limits.Nesting {
		panic(pastLimit(at, fmt.Sprintf("this is nested more than %d deep", limits.Nesting)))
	}
}

// Unnest undoes Nest.
func (s *Size) Unnest() { s.Nesting-- }

// Link counts one more link of a chain.
func (s *Size) Link(at source.Pos) {
	if s.links++; s.links > limits.Links {
		panic(pastLimit(at, fmt.Sprintf("this declaration has more than %d operators and list elements", limits.Links)))
	}
}

func pastLimit(at source.Pos, message string) *Failure {
	f := Syntax(at, message, "split it into smaller definitions")
	f.Code = source.Limit
	return f
}

// Integer gives a literal its sign, and fails if it is then no Int.
func Integer(at source.Pos, magnitude uint64, negative bool) int64 {
	switch {
	case negative && magnitude <= -math.MinInt64:
		return -int64(magnitude)
	case magnitude <= math.MaxInt64:
		return int64(magnitude)
	}
	panic(Syntax(at, "this number does not fit in an Int", "an Int has 64 bits: the largest is 9223372036854775807"))
}
