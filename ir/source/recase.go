package source

import "unicode/utf8"

// Recase changes the case of a name's first letter, which is how the two
// notations spell one type or constructor differently.
func Recase(name string, to func(rune) rune) string {
	first, size := utf8.DecodeRuneInString(name)
	return string(to(first)) + name[size:]
}
