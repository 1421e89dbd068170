// Package layout divides the cells of a type into components, as a sharing.Domain says. It has
// the one automaton of a type's cells, which the sharing and ownership analyses both read.
package layout

import (
	"slices"

	"pawns/ir/types"
	"pawns/passes/internal/bitset"
	"pawns/passes/internal/meter"
	"pawns/passes/sharing"
)

// Layout is the components of a type, as an automaton that reads a path and ends
// at the component of the cell that the path reaches.
type Layout struct {
	Meter    *meter.Meter
	ID       int
	Type     types.Type
	Top      []Edge // from the value itself
	Parts    []Component
	HasArrow bool // in the type as it is written, and so not only in a declaration that it names
	TooLarge bool // it has one opaque component in place of too many

	substitute string  // the domain that folded it, if the table's own gave too many
	folded     *Layout // if this is from [Table.Rooted], the one in which the first cell is among the others
}

// Component is the cells whose paths fold to one.
type Component struct {
	Name  string
	Class *Class
	Next  []Edge // an opaque component has one, to itself
}

// Edge is a step. One into a closure has no constructor, and for its index the
// position of the argument counting back from 1, or 0 for the hidden ones.
type Edge struct {
	Field
	To int
}

// A position is a component, or Whole for the value itself.
const Whole = sharing.Whole

// inside labels the edge to the inside of a value whose shape is unknown.
var inside = Field{Index: -1}

// Edges returns the steps from the value at a position.
func (l *Layout) Edges(position int) []Edge {
	if position == Whole {
		return l.Top
	}
	return l.Parts[position].Next
}

// Step returns the component of a field of the value at a position, if it has such a field.
func (l *Layout) Step(position int, f Field) (int, bool) {
	for _, e := range l.Edges(position) {
		if e.Field == f || e.Field == inside {
			return e.To, true
		}
	}
	return 0, false
}

// HoldsClosure reports whether a function value may lie anywhere in the value.
func (l *Layout) HoldsClosure() bool {
	return slices.ContainsFunc(l.Parts, func(c Component) bool { return c.Class.InClosure() })
}

// Folded returns the component with which the type's own layout folds c. That is c, but for the first cell of a rooted layout.
func (l *Layout) Folded(c int) int {
	if l.folded != nil && c == l.Top[0].To {
		return l.folded.Top[0].To
	}
	return c
}

// Below returns the components that paths starting with these edges reach.
func (l *Layout) Below(edges []Edge) bitset.Set {
	reached := bitset.New(len(l.Parts))
	var visit func([]Edge)
	visit = func(edges []Edge) {
		l.Meter.Spend(len(edges))
		for _, e := range edges {
			if !reached.Has(e.To) {
				reached.Add(e.To)
				visit(l.Parts[e.To].Next)
			}
		}
	}
	visit(edges)
	return reached
}
