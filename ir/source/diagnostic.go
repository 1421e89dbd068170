package source

import "fmt"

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
