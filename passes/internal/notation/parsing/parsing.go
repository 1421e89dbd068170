// Package parsing holds what the readers of the two notations have in common:
// how a declaration fails, and how large one may be.
package parsing

import (
	"fmt"
	"math"

	"pawns/ir/fault"
	"pawns/ir/limits"
	"pawns/ir/source"
	"pawns/ir/surface"
)

// Failure is what a reader panics with, to unwind to the declaration.
type Failure struct{ source.Diagnostic }

// Syntax makes the failure for a syntax error.
func Syntax(at source.Pos, message, help string) *Failure {
	return &Failure{source.Diagnostic{Pos: at, Code: source.Syntax, Message: message, Help: help}}
}

// Attempt runs read, and returns the failure that stopped it, if any.
func Attempt(read func()) *Failure { return fault.Catch[*Failure](read) }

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

// FileSize holds one file within the limits past which it is not read on.
type FileSize struct {
	module       *surface.Module
	diagnostics  *source.Diagnostics
	earlier      int // the diagnostics of other files
	declarations int
}

// NewFileSize is for a module that is about to be read.
func NewFileSize(module *surface.Module, diagnostics *source.Diagnostics) *FileSize {
	return &FileSize{module: module, diagnostics: diagnostics, earlier: len(diagnostics.List)}
}

// Admits counts a declaration of so many tokens. If that is past a limit, the error
// is all that is left of the file: half of it would only have undefined names.
func (s *FileSize) Admits(offset, tokens int) bool {
	var message string
	switch s.declarations++; {
	case tokens > limits.Tokens:
		message = fmt.Sprintf("this declaration has more than %d tokens", limits.Tokens)
	case s.declarations > limits.Declarations:
		message = fmt.Sprintf("this file has more than %d declarations", limits.Declarations)
	default:
		return true
	}
	*s.module = surface.Module{Name: s.module.Name, File: s.module.File}
	s.diagnostics.List = s.diagnostics.List[:s.earlier]
	s.diagnostics.Add(s.module.File.At(offset), source.Limit, "", message).Help = "split it into smaller ones"
	return false
}

// CheckName fails if a name is too long. Types and C repeat a name many times.
func CheckName(at source.Pos, name string) {
	if len(name) > limits.Name {
		f := pastLimit(at, fmt.Sprintf("this name is longer than %d bytes", limits.Name))
		f.Help = ""
		panic(f)
	}
}

// Extent is the bytes of a token or comment, from Start up to End.
type Extent struct{ Start, End int }
