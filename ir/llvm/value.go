// Package llvm builds a module of LLVM IR and prints it. It is the only code that
// knows LLVM's syntax, and has just the forms that Low needs. It writes typed
// pointers, which LLVM 14 requires and later versions still read.
package llvm

import (
	"fmt"
	"strings"
)

// Type is a type of LLVM.
type Type struct{ text string }

// Int is the type of integers of some number of bits.
func Int(bits int) Type { return Type{fmt.Sprint("i", bits)} }

// Void is the result of a function that has none.
func Void() Type { return Type{"void"} }

// Pointer is the type of the address of a t.
func (t Type) Pointer() Type { return Type{t.text + "*"} }

// Array is the type of count values of type t.
func (t Type) Array(count int) Type { return Type{fmt.Sprintf("[%d x %s]", count, t)} }

// Function is the type of code that takes params and returns a t.
func (t Type) Function(params ...Type) Type { return Type{fmt.Sprintf("%s (%s)", t, list(params))} }

func (t Type) String() string { return t.text }

// Value is an operand.
type Value struct {
	Type Type
	text string
}

// String spells the operand after its type.
func (v Value) String() string { return v.Type.text + " " + v.text }

// Const is the integer n.
func (t Type) Const(n int64) Value { return Value{t, fmt.Sprint(n)} }

// Undef is a value that nothing will read.
func (t Type) Undef() Value { return Value{t, "undef"} }

// Bytes is a constant array of the bytes of text.
func Bytes(text string) Value { return Value{Int(8).Array(len(text)), "c" + quote(text)} }

// Array is a constant array.
func Array(element Type, values ...Value) Value {
	return Value{element.Array(len(values)), "[" + list(values) + "]"}
}

// Struct is a constant structure.
func Struct(fields ...Value) Value {
	return Value{Type{"{ " + list(typesOf(fields)) + " }"}, "{ " + list(fields) + " }"}
}

// Conversion changes the type of a value.
type Conversion string

// The conversions.
const (
	Truncate   Conversion = "trunc"
	ZeroExtend Conversion = "zext"
	IntToPtr   Conversion = "inttoptr"
	PtrToInt   Conversion = "ptrtoint"
	Bitcast    Conversion = "bitcast"
)

// Of converts a constant address, with no instruction.
func (c Conversion) Of(address Value, to Type) Value {
	return Value{to, fmt.Sprintf("%s (%s to %s)", c, address, to)}
}

func typesOf(values []Value) []Type {
	types := make([]Type, len(values))
	for i, value := range values {
		types[i] = value.Type
	}
	return types
}

func list[T fmt.Stringer](items []T) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = item.String()
	}
	return strings.Join(texts, ", ")
}

// identifier spells a name, in quotes if it needs them.
func identifier(name string) string {
	for i, c := range name {
		isLetter := 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || strings.ContainsRune("$._", c)
		if !isLetter && (i == 0 || c < '0' || c > '9') {
			return quote(name)
		}
	}
	return name
}

func quote(text string) string {
	b := []byte{'"'}
	for _, c := range []byte(text) {
		if c < ' ' || c > '~' || c == '"' || c == '\\' {
			b = fmt.Appendf(b, `\%02X`, c)
		} else {
			b = append(b, c)
		}
	}
	return string(append(b, '"'))
}
