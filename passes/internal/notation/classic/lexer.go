package classic

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"pawns/ir/limits"
	"pawns/ir/source/typography"
	"pawns/passes/internal/notation/parsing"
)

// kind is the text of a punctuation mark, or else one of the classes below.
type kind string

const (
	atom      kind = "atom"     // a word that starts in lower case, symbols, or anything in single quotes
	variable  kind = "variable" // a word that starts with a capital or _
	number    kind = "number"
	quoted    kind = "string"
	fullStop  kind = "full stop"
	malformed kind = "malformed" // its text says what is wrong
	endOfFile kind = "end of file"
)

type token struct {
	kind        kind
	text        string // without quotes and escapes
	value       uint64 // of a number
	inQuotes    bool   // an atom that is then no operator
	offset, end int
}

func (t *token) is(word string) bool { return t.kind == atom && !t.inQuotes && t.text == word }

// lexer cuts a file into clauses, and those into tokens. What it cannot read
// becomes a malformed token, so that only one clause is lost.
type lexer struct {
	text   string
	offset int
	strays parsing.Strays
}

// clause appends the tokens up to and including a full stop or the end of the file.
func (l *lexer) clause(tokens []token) []token {
	for inCode := false; ; {
		l.skipSpace()
		t := token{offset: l.offset}
		length, err := l.scan(&t, l.text[l.offset:], inCode)
		if err != nil {
			t.kind, t.text = malformed, err.Error()
		}
		l.offset += length
		t.end = l.offset
		inCode = t.is("as_C") || inCode && t.kind == "("
		if tokens = append(tokens, t); t.kind == fullStop || t.kind == endOfFile || len(tokens) > limits.Tokens {
			return tokens
		}
	}
}

// skipSpace stops at a token, or at a comment that is never closed.
func (l *lexer) skipSpace() {
	for rest := l.text[l.offset:]; rest != ""; rest = l.text[l.offset:] {
		switch {
		case isSpace(rest[0]):
			l.offset++
		case rest[0] == '%':
			l.offset += lineLength(rest)
		case strings.HasPrefix(rest, "/*") && strings.Contains(rest[2:], "*/"):
			l.offset += 2 + lengthThrough(rest[2:], "*/")
		case rest[0] >= utf8.RuneSelf && parsing.InvisibleLength(rest) > 0:
			l.strays, l.offset = append(l.strays, l.offset), l.offset+parsing.InvisibleLength(rest)
		default:
			return
		}
	}
}

// scan fills in the token that starts text, and returns its length.
func (l *lexer) scan(t *token, text string, inCode bool) (length int, err error) {
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case text == "":
		t.kind = endOfFile
		return 0, nil
	case isDigit(text[0]):
		t.kind = number
		t.value, length, err = scanNumber(text)
		return length, err
	case isWordRune(r):
		length = len(text) - len(strings.TrimLeftFunc(text, func(r rune) bool { return isWordRune(r) || isStrayInWord(r) }))
		t.kind, t.text = atom, l.strays.Word(text[:length], l.offset, isStrayInWord)
		if r == '_' || unicode.IsUpper(r) {
			t.kind = variable
		}
		return length, nil
	case r == '"':
		t.kind = quoted
		t.text, length, err = unquote(text, inCode)
		return length, err
	case r == '\'':
		t.kind, t.inQuotes = atom, true
		t.text, length, err = unquote(text, false)
		return length, err
	case strings.HasPrefix(text, "/*"):
		return len(text), errors.New("this comment is never closed by `*/`")
	case r == '.' && (len(text) == 1 || isSpace(text[1]) || text[1] == '%' || parsing.InvisibleLength(text[1:]) > 0):
		t.kind, t.text = fullStop, "."
	case isSymbol(text[0]):
		t.kind, t.text = atom, text[:runLength(text, isSymbol)]
	case r == '!' || r == ';':
		t.kind, t.text = atom, text[:1]
	case strings.ContainsRune("()[]{},|", r):
		t.kind, t.text = kind(text[:1]), text[:1]
	case r == '≠':
		return size, fmt.Errorf("unexpected character %s; %s", typography.Name(r), forSymbol("/="))
	case strings.ContainsRune("−∗×→∷≔≤≥", r): // These are read as what they stand for, and so cause no other error.
		t.kind, l.strays = atom, append(l.strays, l.offset)
		t.text, _ = typography.ASCII(r)
		return size, nil
	default:
		return size, errors.New(typography.Unexpected(text))
	}
	return len(t.text), nil
}

// isStrayInWord reports whether r would make a name differ from one that looks the same.
func isStrayInWord(r rune) bool {
	return r >= utf8.RuneSelf && (unicode.In(r, unicode.Cf, unicode.Mn) || isWordRune(r) && typography.IsVariant(r))
}

// scanNumber reads 42, 1_000, 0x2a, 0o52, 0b101010, 16'2a or 0'c. It leaves the
// range of int to the reader, which sees the sign.
func scanNumber(text string) (value uint64, length int, err error) {
	if rest, ok := strings.CutPrefix(text, "0'"); ok {
		value, length, err = characterCode(rest)
		return value, 2 + length, err
	}
	length = runLength(text, isWordByte)
	digits, base := text[:length], 10
	switch rest := text[length:]; {
	case len(rest) > 1 && rest[0] == '.' && isDigit(rest[1]):
		return 0, length + 1 + runLength(rest[1:], isWordByte), errors.New("floating-point numbers are not part of Pawns")
	case len(rest) > 1 && rest[0] == '\'' && isWordByte(rest[1]):
		base, _ = strconv.Atoi(digits)
		digits = rest[1 : 1+runLength(rest[1:], isWordByte)]
		length += 1 + len(digits)
	case length > 2 && text[0] == '0' && strings.ContainsAny(text[1:2], "xob"):
		digits, base = digits[2:], map[byte]int{'x': 16, 'o': 8, 'b': 2}[text[1]]
	}
	value, err = strconv.ParseUint(strings.ReplaceAll(digits, "_", ""), base, 64)
	if base == 0 || err != nil && !errors.Is(err, strconv.ErrRange) {
		return 0, length, fmt.Errorf("`%s` is not a number", text[:length])
	}
	return value, length, nil
}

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
