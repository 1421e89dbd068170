package classic

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"pawns/ir/source/typography"
)

// unquote reads the string or quoted atom that starts text. After a bad escape it
// still finds the length.
//
// C code may span lines. Where `\c` has joined some, the next line of the code is
// moved down by blank lines, so that a C compiler's messages name the right one.
func unquote(text string, isCode bool) (content string, length int, err error) {
	var b strings.Builder
	linesBehind := 0
	for i := 1; i < len(text) && (isCode || text[i] != '\n'); {
		piece, n := text[i:i+1], 1
		switch {
		case text[i] == text[0] && i+1 < len(text) && text[i+1] == text[0]:
			n = 2
		case text[i] == text[0]:
			if !isCode {
				err = cmp.Or(typography.InLiteral(text[:i]), err)
			}
			return b.String(), i + 1, err
		case text[i] == '\\' && i+1 < len(text):
			var bad error
			piece, n, bad = escape(text[i:])
			err = cmp.Or(err, bad)
		}
		for ; isCode && linesBehind > 0 && piece != "" && endsLineOfC(b.String()); linesBehind-- {
			b.WriteByte('\n')
		}
		linesBehind += strings.Count(text[i:i+n], "\n") - strings.Count(piece, "\n")
		b.WriteString(piece)
		i += n
	}
	// Later clauses may still be good, so a full stop that ends the line is kept.
	line := strings.TrimRight(text[:lineLength(text)], " \t\n")
	return "", len(strings.TrimSuffix(line, ".")), typography.Unclosed(line)
}

func endsLineOfC(code string) bool {
	before, ended := strings.CutSuffix(code, "\n")
	return code == "" || ended && !strings.HasSuffix(before, `\`)
}

// escape reads the backslash that starts text and what follows it, as SWI-Prolog does.
func escape(text string) (meaning string, length int, err error) {
	const letters, meanings = "abefnrstv\\'\"`", "\a\b\x1b\f\n\r \t\v\\'\"`"
	start, limit, digits, base := 2, len(text), "0123456789abcdefABCDEF", 16
	switch c := text[1]; {
	case strings.IndexByte(letters, c) >= 0:
		return string(meanings[strings.IndexByte(letters, c)]), 2, nil
	case c == 'c':
		return "", 2 + runLength(text[2:], isSpace), nil
	case c == '\n':
		n := lineLength(text)
		return "", n + runLength(text[n:], func(c byte) bool { return c == ' ' || c == '\t' }), nil
	case c == 'u':
		limit = min(limit, 2+4)
	case c == 'U':
		limit = min(limit, 2+8)
	case c != 'x':
		start, digits, base = 1, "01234567", 8
	}
	length = start + runLength(text[start:limit], func(c byte) bool { return strings.IndexByte(digits, c) >= 0 })
	code, err := strconv.ParseUint(text[start:length], base, 31)
	if err != nil || !utf8.ValidRune(rune(code)) {
		_, size := utf8.DecodeRuneInString(text[1:])
		length = max(length, 1+size)
		return "", length, fmt.Errorf("`%s` is not an escape; a backslash is written `\\\\`", text[:length])
	}
	if text[1] != 'u' && text[1] != 'U' && strings.HasPrefix(text[length:], `\`) {
		length++
	}
	return string(rune(code)), length, nil
}

// characterCode reads what follows 0'.
func characterCode(text string) (code uint64, length int, err error) {
	_, length = utf8.DecodeRuneInString(text)
	character := text[:length]
	if strings.HasPrefix(text, "''") {
		length = 2
	} else if character == `\` && len(text) > 1 {
		character, length, err = escape(text)
	}
	r, size := utf8.DecodeRuneInString(character)
	if r == utf8.RuneError && size <= 1 {
		err = cmp.Or(err, typography.InLiteral(character), errors.New("`0'` needs a character after it"))
	}
	return uint64(r), length, err
}
