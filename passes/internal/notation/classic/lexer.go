package classic

import (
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
