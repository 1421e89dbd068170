// Package fault ties a failure inside the compiler to the function of the program
// that was being worked on. The driver reports both that and the pass.
package fault

import (
	"fmt"
	"iter"
)

// Error is a panic or an error that arose in the work on one function.
type Error struct {
	Function string
	Err      error
}

func (e *Error) Error() string { return fmt.Sprintf("in %s: %v", e.Function, e.Err) }

func (e *Error) Unwrap() error { return e.Err }

// In, when deferred, turns a panic into one with an [*Error] for the named function.
// Of nested uses the innermost counts, and a name of "" does not count.
func In(function string) {
	if cause := recover(); cause != nil {
		panic(wrap(function, cause))
	}
}

// Each ranges over items as over a slice. A panic in the body of the loop is
// treated as [In] does, with the name of the item at hand.
func Each[T any](items []T, name func(T) string) iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		var function string
		defer func() {
			if cause := recover(); cause != nil {
				panic(wrap(function, cause))
			}
		}()
		for i, item := range items {
			if function = name(item); !yield(i, item) {
				return
			}
		}
	}
}

// Catch runs work, which may give up by panicking with a T. It returns that T, or the
// zero T if work finishes. Any other panic goes on.
func Catch[T any](work func()) (thrown T) {
	defer func() {
		cause := recover()
		if ours, ok := cause.(T); ok {
			thrown = ours
		} else if cause != nil {
			panic(cause)
		}
	}()
	work()
	return thrown
}

func wrap(function string, cause any) any {
	if _, named := cause.(*Error); named || function == "" {
		return cause
	}
	if err, ok := cause.(error); ok {
		return &Error{function, err}
	}
	return &Error{function, fmt.Errorf("%v", cause)}
}
