package paper

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"pawns/ir/source/typography"
)

// unquote reads the string or character literal that starts text. After a bad
// escape it still finds the literal's length.
func unquote(text string, spansLines bool) (content string, length int, err error) {
	var b strings.Builder
	i := 1
	for i < len(text) && (spansLines || text[i] != '\n') {
		switch {
		case text[i] == text[0]:
			if !spansLines { // C code has comments, and its bytes are for the C compiler to judge.
				err = cmp.Or(typography.InLiteral(text[:i]), err)
			}
			return b.String(), i + 1, err
		case text[i] == '\\' && i+1 < len(text):
			bytes, n, ok := escape(text[i+1:])
			if !ok && err == nil {
				err = fmt.Errorf("`\\%s` is not an escape; a backslash is written `\\\\`", text[i+1:i+1+n])
			}
			b.WriteString(bytes)
			i += 1 + n
		default:
			b.WriteByte(text[i])
			i++
		}
	}
	if spansLines {
		i = len(strings.SplitN(text, "\n", 2)[0]) // Later declarations may still be good.
	}
	return "", i, typography.Unclosed(text[:i])
}

// escape reads what follows a backslash, as C does.
func escape(text string) (bytes string, length int, ok bool) {
	const letters, meanings = `abfnrtv\'"?`, "\a\b\f\n\r\t\v\\'\"?"
	if i := strings.IndexByte(letters, text[0]); i >= 0 {
		return meanings[i : i+1], 1, true
	}
	if text[0] == '\n' {
		return "", 1, true
	}
	start, end, digits, base := 0, 0, "01234567", 8
	if text[0] == 'x' {
		start, end, digits, base = 1, 1, "0123456789abcdefABCDEF", 16
	}
	for end < min(3, len(text)) && strings.IndexByte(digits, text[end]) >= 0 {
		end++
	}
	value, err := strconv.ParseUint(text[start:end], base, 8)
	_, size := utf8.DecodeRuneInString(text)
	return string([]byte{byte(value)}), max(end, size), err == nil
}

// characterValue returns the one byte, or the one code point, in content.
func characterValue(content string) (uint64, error) {
	if len(content) == 1 {
		return uint64(content[0]), nil
	}
	if r, size := utf8.DecodeRuneInString(content); size > 1 && size == len(content) {
		return uint64(r), nil
	}
	return 0, errors.New("a character literal holds one character; a string takes double quotes")
}
