package classic

import (
	"strings"
	"unicode"
)

// headerLength measures the text up to and including its first blank line; it is
// the whole text if there is none.
func headerLength(text string) int {
	length := 0
	for line := range strings.Lines(text) {
		if length += len(line); line == "\n" {
			break
		}
	}
	return length
}

// lengthThrough measures text up to the end of the first closer, or else all of it.
func lengthThrough(text, closer string) int {
	if i := strings.Index(text, closer); i >= 0 {
		return i + len(closer)
	}
	return len(text)
}

func lineLength(text string) int { return lengthThrough(text, "\n") }

func runLength(text string, belongs func(byte) bool) int {
	n := 0
	for n < len(text) && belongs(text[n]) {
		n++
	}
	return n
}

func isDigit(c byte) bool    { return '0' <= c && c <= '9' }
func isSpace(c byte) bool    { return c == ' ' || '\t' <= c && c <= '\r' }
func isSymbol(c byte) bool   { return strings.IndexByte(`#$&*+-./:<=>?@^~\`, c) >= 0 }
func isWordByte(c byte) bool { return c <= unicode.MaxASCII && isWordRune(rune(c)) }
func isWordRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }
