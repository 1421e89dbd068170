package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Code names a kind of diagnostic. Codes never change.
type Code string

// The errors.
const (
	Syntax          Code = "syntax"
	Undefined       Code = "undefined"
	Redefined       Code = "redefined"
	Type            Code = "type"
	FunctionType    Code = "function-type"
	MissingBang     Code = "missing-bang"
	NotMutable      Code = "not-mutable"
	AbstractUpdate  Code = "abstract-update"
	Precondition    Code = "precondition"
	Postcondition   Code = "postcondition"
	MissingCallBang Code = "missing-call-bang"
	State           Code = "state"
	StateEscape     Code = "state-escape"
	Import          Code = "import"
	Limit           Code = "limit"
)

// The warnings.
const (
	Instantiated     Code = "instantiated"
	IncompleteCase   Code = "incomplete-case"
	AbstractArgument Code = "abstract-argument"
)

// IsWarning reports whether a program may be built in spite of c.
func (c Code) IsWarning() bool {
	return c == Instantiated || c == IncompleteCase || c == AbstractArgument
}

// Diagnostic is one error or warning about a program.
type Diagnostic struct {
	Pos      Pos
	End      int // the byte offset after the text at fault, or 0 for one word
	Code     Code
	Message  string
	Function string // the source function it is in, if any
	Notes    []Note // why it arose
	Help     string // how to repair it
	Edits    []Edit // the repair, where it is mechanical
}

// Note is one step in the explanation of a diagnostic.
type Note struct {
	Pos  Pos // may be the zero Pos
	Text string
}

// Edit replaces Length bytes at Pos with Text.
type Edit struct {
	Pos    Pos
	Length int
	Text   string
}

// String returns the first line of the diagnostic.
func (d *Diagnostic) String() string {
	severity := "error"
	if d.Code.IsWarning() {
		severity = "warning"
	}
	return fmt.Sprintf("%s: %s[%s]: %s", d.Pos, severity, d.Code, d.Message)
}

// Diagnostics collects what the passes find, in the order they find it.
type Diagnostics struct {
	List []*Diagnostic
}

// Add records a diagnostic inside the named function ("" for none) and returns
// it, so that the caller can attach notes.
func (ds *Diagnostics) Add(pos Pos, code Code, function, message string) *Diagnostic {
	d := &Diagnostic{Pos: pos, Code: code, Function: function, Message: message}
	ds.List = append(ds.List, d)
	return d
}

// HasErrors reports whether any diagnostic is more than a warning.
func (ds *Diagnostics) HasErrors() bool {
	for _, d := range ds.List {
		if !d.Code.IsWarning() {
			return true
		}
	}
	return false
}

// Edited returns a copy of f with edits made, which must be in f and not overlap.
// Insertions at one place keep their order. To save the result, give its Text to f.Encode.
func (f *File) Edited(edits []Edit) *File {
	edits = slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b Edit) int { return cmp.Compare(a.Pos.Offset, b.Pos.Offset) })
	var text strings.Builder
	from := 0
	for _, edit := range edits {
		text.WriteString(f.Text[from:edit.Pos.Offset])
		text.WriteString(edit.Text)
		from = edit.Pos.Offset + edit.Length
	}
	text.WriteString(f.Text[from:])
	edited := indexed(f.Name, text.String())
	edited.Notation, edited.NotationGiven, edited.Bundled = f.Notation, f.NotationGiven, f.Bundled
	return edited
}

// Error is a fault in a piece of IR, found by a reader or a verifier.
type Error struct {
	Pos     Pos // may be the zero Pos
	Code    Code
	Message string
}

func (e *Error) Error() string {
	if !e.Pos.IsValid() {
		return e.Message
	}
	return e.Pos.String() + ": " + e.Message
}
