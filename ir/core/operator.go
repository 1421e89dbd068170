package core

// Operator is an operation that the compiler or its runtime provides. One with
// a name, not a symbol, is declared in the prelude as an extern function of that
// name, which gives it its type and contract.
type Operator string

// Arithmetic wraps, comparisons give a Bool, and a shift uses the low six bits of its count.
const (
	Add          Operator = "+"
	Subtract     Operator = "-"
	Multiply     Operator = "*"
	Divide       Operator = "/"
	Equal        Operator = "=="
	NotEqual     Operator = "/="
	Less         Operator = "<"
	LessEqual    Operator = "<="
	Greater      Operator = ">"
	GreaterEqual Operator = ">="
	Div          Operator = "div" // Divide under its other name
	Mod          Operator = "mod"
	BitAnd       Operator = "bit_and"
	BitOr        Operator = "bit_or"
	BitXor       Operator = "bit_xor"
	ShiftLeft    Operator = "shift_left"
	ShiftRight   Operator = "shift_right" // keeps the sign

	ArrayNew  Operator = "array_new"
	ArrayNthp Operator = "array_nthp"
	ArrayNth  Operator = "array_nth"
	ArraySet  Operator = "array_set"
	ArraySize Operator = "array_size"
	SameRef   Operator = "same_ref"

	ShowInt      Operator = "show_int"
	StringLength Operator = "string_length"
	StringAt     Operator = "string_at"
	StringAppend Operator = "string_append"
	StringEqual  Operator = "string_equal"

	PutChar       Operator = "put_char"
	GetChar       Operator = "get_char"
	PrintInt      Operator = "print_int"
	PrintString   Operator = "print_string"
	InputLine     Operator = "input_line" // () -> String, empty at the end of the input
	InputWord     Operator = "input_word" // the same
	ArgumentCount Operator = "argument_count"
	Argument      Operator = "argument"
	ExitProgram   Operator = "exit"
	Error         Operator = "error"
)

// Effect is what evaluating something may do besides giving a value.
type Effect int

const (
	Pure    Effect = iota // nothing; the value depends on the operands alone
	Reads                 // the value depends on cells that may be updated
	MayFail               // it may read cells, and stop the program
	Acts                  // it may do anything
)

// Effect returns what the operator may do, and whether it is an operator at all.
func (o Operator) Effect() (Effect, bool) {
	switch o {
	case Add, Subtract, Multiply, Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual,
		BitAnd, BitOr, BitXor, ShiftLeft, ShiftRight, ArraySize, SameRef,
		ShowInt, StringLength, StringAppend, StringEqual, ArgumentCount:
		return Pure, true
	case Divide, Div, Mod, ArrayNew, ArrayNthp, ArrayNth, StringAt, Argument, Error:
		return MayFail, true
	case ArraySet, PutChar, GetChar, PrintInt, PrintString, InputLine, InputWord, ExitProgram:
		return Acts, true
	}
	return 0, false
}
