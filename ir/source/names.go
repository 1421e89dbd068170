package source

import (
	"strings"
	"unicode/utf8"
)

// Recase changes the case of a name's first letter, which is how the two
// notations spell one type or constructor differently.
func Recase(name string, to func(rune) rune) string {
	first, size := utf8.DecodeRuneInString(name)
	return string(to(first)) + name[size:]
}

// WithoutModule returns a name as it was written, without the module prefix
// that may have made it unique in the program.
func WithoutModule(name string) string { return name[strings.LastIndexByte(name, '.')+1:] }
