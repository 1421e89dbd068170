package core

import (
	"maps"
	"slices"

	"pawns/ir/types"
)

// Operator is an operation that the compiler or its runtime provides. One with
// a name, not a symbol, is declared in the prelude as an extern function of that
// name, which gives it its contract.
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

// OperatorInfo is a row of the table of operators. Every program shares it, and none may change it.
type OperatorInfo struct {
	Params []types.Type
	Result types.Type
	Effect Effect
	// Allocates says that the collector may run during it, and Stops that it never returns.
	Allocates, Stops bool
	// Value computes an operator on two integers, for the interpreter and for folding. False is 0
	// and True is 1. If it Divides, it fails where y is 0 and has no value.
	Value   func(x, y int64) int64
	Divides bool
	// Runtime is the C function that does the work, if one does. It gets the operands that are not ().
	Runtime string
}

// Info returns the operator's row, and whether it is an operator at all.
func (o Operator) Info() (OperatorInfo, bool) {
	info, known := operators[o]
	return info, known
}

// Effect returns what the operator may do, and whether it is an operator at all.
func (o Operator) Effect() (Effect, bool) {
	info, known := o.Info()
	return info.Effect, known
}

// Operators lists all the operators, by name.
func Operators() []Operator { return slices.Sorted(maps.Keys(operators)) }

var operators = operatorTable()

// operatorTable relies on Go's arithmetic, which wraps and truncates as that of Pawns does.
func operatorTable() map[Operator]OperatorInfo {
	var a types.Type = &types.Var{Name: "a"}
	integer, boolean, text, unit := types.Int.Of(), types.Bool.Of(), types.String.Of(), types.Unit.Of()
	array, ref := types.Array.Of(a), types.Ref.Of(a)
	of := func(params ...types.Type) []types.Type { return params }
	type value = func(x, y int64) int64
	arithmetic := func(v value) OperatorInfo {
		return OperatorInfo{Params: of(integer, integer), Result: integer, Value: v}
	}
	division := func(v value) OperatorInfo {
		return OperatorInfo{Params: of(integer, integer), Result: integer, Effect: MayFail, Value: v, Divides: true}
	}
	comparison := func(t types.Type, v value) OperatorInfo {
		return OperatorInfo{Params: of(t, t), Result: boolean, Value: v}
	}
	return map[Operator]OperatorInfo{
		Add:        arithmetic(func(x, y int64) int64 { return x + y }),
		Subtract:   arithmetic(func(x, y int64) int64 { return x - y }),
		Multiply:   arithmetic(func(x, y int64) int64 { return x * y }),
		Divide:     division(func(x, y int64) int64 { return x / y }),
		Div:        division(func(x, y int64) int64 { return x / y }),
		Mod:        division(func(x, y int64) int64 { return x % y }),
		BitAnd:     arithmetic(func(x, y int64) int64 { return x & y }),
		BitOr:      arithmetic(func(x, y int64) int64 { return x | y }),
		BitXor:     arithmetic(func(x, y int64) int64 { return x ^ y }),
		ShiftLeft:  arithmetic(func(x, y int64) int64 { return x << (y & 63) }),
		ShiftRight: arithmetic(func(x, y int64) int64 { return x >> (y & 63) }),

		Equal:        comparison(a, func(x, y int64) int64 { return truth(x == y) }),
		NotEqual:     comparison(a, func(x, y int64) int64 { return truth(x != y) }),
		Less:         comparison(integer, func(x, y int64) int64 { return truth(x < y) }),
		LessEqual:    comparison(integer, func(x, y int64) int64 { return truth(x <= y) }),
		Greater:      comparison(integer, func(x, y int64) int64 { return truth(x > y) }),
		GreaterEqual: comparison(integer, func(x, y int64) int64 { return truth(x >= y) }),

		ArrayNew:  {Params: of(integer, a), Result: array, Effect: MayFail, Allocates: true, Runtime: "pw_array_new"},
		ArrayNthp: {Params: of(array, integer), Result: ref, Effect: MayFail},
		ArrayNth:  {Params: of(array, integer), Result: a, Effect: MayFail},
		ArraySet:  {Params: of(array, integer, a), Result: unit, Effect: Acts},
		ArraySize: {Params: of(array), Result: integer},
		SameRef:   {Params: of(ref, ref), Result: boolean},

		ShowInt:      {Params: of(integer), Result: text, Allocates: true, Runtime: "pw_show_int"},
		StringLength: {Params: of(text), Result: integer},
		StringAt:     {Params: of(text, integer), Result: integer, Effect: MayFail},
		StringAppend: {Params: of(text, text), Result: text, Allocates: true, Runtime: "pw_string_append"},
		StringEqual:  {Params: of(text, text), Result: boolean, Runtime: "pw_string_equal"},

		PutChar:       {Params: of(integer), Result: unit, Effect: Acts, Runtime: "pw_put_char"},
		GetChar:       {Params: of(unit), Result: integer, Effect: Acts, Runtime: "pw_get_char"},
		PrintInt:      {Params: of(integer), Result: unit, Effect: Acts, Runtime: "pw_print_int"},
		PrintString:   {Params: of(text), Result: unit, Effect: Acts, Runtime: "pw_print_string"},
		InputLine:     {Params: of(unit), Result: text, Effect: Acts, Allocates: true, Runtime: "pw_read_line"},
		InputWord:     {Params: of(unit), Result: text, Effect: Acts, Allocates: true, Runtime: "pw_read_word"},
		ArgumentCount: {Params: of(unit), Result: integer, Runtime: "pw_argument_count"},
		Argument:      {Params: of(integer), Result: text, Effect: MayFail, Allocates: true, Runtime: "pw_argument"},
		ExitProgram:   {Params: of(integer), Result: unit, Effect: Acts, Stops: true, Runtime: "pw_exit"},
		Error:         {Params: of(text), Result: a, Effect: MayFail, Stops: true, Runtime: "pw_fail_error"},
	}
}

func truth(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}
