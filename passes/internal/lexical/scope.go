// Package lexical keeps what the local names mean at one point of a function, for the passes over Surface.
package lexical

import (
	"iter"
	"maps"
	"slices"
)

// Scope is the bindings in force at that point. The zero Scope has none.
type Scope[T any] struct {
	meanings map[string]T
	trail    []shadowed[T] // one for each binding in force, oldest first
}

// shadowed is what a name meant before it was bound.
type shadowed[T any] struct {
	name    string
	meaning T
	existed bool
}

// Bind gives a name a meaning until the innermost scope ends.
func (s *Scope[T]) Bind(name string, meaning T) {
	if s.meanings == nil {
		s.meanings = map[string]T{}
	}
	old, existed := s.meanings[name]
	s.meanings[name], s.trail = meaning, append(s.trail, shadowed[T]{name, old, existed})
}

// Find returns the zero T for a name that is not bound.
func (s *Scope[T]) Find(name string) T { return s.meanings[name] }

// Names yields those that are bound, in no order.
func (s *Scope[T]) Names() iter.Seq[string] { return maps.Keys(s.meanings) }

// Within runs inner in a scope of its own. Then it shows each binding of that scope
// to ended, newest first, unless ended is nil.
func (s *Scope[T]) Within(inner func(), ended func(name string, meaning T)) {
	start := len(s.trail)
	inner()
	for _, old := range slices.Backward(s.trail[start:]) {
		if ended != nil {
			ended(old.name, s.meanings[old.name])
		}
		if old.existed {
			s.meanings[old.name] = old.meaning
		} else {
			delete(s.meanings, old.name)
		}
	}
	s.trail = s.trail[:start]
}
