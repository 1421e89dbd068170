package paper

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"pawns/ir/limits"
	"pawns/ir/source"
	"pawns/ir/source/typography"
	"pawns/passes/internal/notation/parsing"
)

// kind is the text of a keyword or symbol, or else one of the classes below.
type kind string

const (
	lower     kind = "a name"
	upper     kind = "a capitalised name"
	number    kind = "a number"
	quoted    kind = "a string"
	deref     kind = "a dereference" // a * that does not multiply
	malformed kind = "malformed"     // its text says what is wrong
	boundary  kind = "boundary"      // what the parser sees where layout ends a construct
)

type token struct {
	kind        kind
	text        string // of a string, without quotes and escapes
	value       uint64 // of a number
	offset, end int

	line, column int
	first        bool // on its line
	isTypeset    bool // malformed by a character outside ASCII
}

func isKeyword(word string) bool {
	switch word {
	case "data", "type", "case", "of", "if", "then", "else", "renaming", "with",
		"import", "export", "du_spec", "as_C", "extern", "_":
		return true
	}
	return false
}

// isClauseWord reports whether t starts a clause, where it is in a signature.
func (t *token) isClauseWord() bool {
	return t.kind == lower && (t.text == "implicit" || t.text == "sharing" || t.text == "pre" || t.text == "post")
}

func (t *token) isWord(word string) bool { return t.kind == lower && t.text == word }

func (t *token) closes() bool { return t.kind == ")" || t.kind == "]" }

func (t *token) endsOperand() bool {
	return t.closes() || t.kind == lower || t.kind == upper || t.kind == number || t.kind == quoted || t.kind == "_"
}

func (t *token) startsOperand() bool {
	return t.endsOperand() && !t.closes() || t.kind == "(" || t.kind == "[" || t.kind == "!" || t.kind == deref
}

func (t *token) startsDeclaration() bool { return t.first && t.column == 1 && !t.closes() }

// lexer cuts a file into declarations, and those into tokens. What it cannot
// read becomes a malformed token, so that only one declaration is lost.
type lexer struct {
	text         string
	offset       int
	line, column int
	ahead        token // the first of the next declaration
	previous     kind
	strays       parsing.Strays
}

func newLexer(text string) *lexer {
	l := &lexer{text: text, line: 1, column: 1}
	if strings.HasPrefix(l.rest(), "#!") {
		l.skipLine()
	}
	l.advance()
	return l
}

// declaration appends the tokens of the next declaration: none at the end of the file.
func (l *lexer) declaration(tokens []token) []token {
	for l.ahead.kind != boundary && len(tokens) <= limits.Tokens && (len(tokens) == 0 || !l.ahead.startsDeclaration()) {
		if len(tokens) == cap(tokens) {
			tokens = slices.Grow(tokens, len(tokens)+64) // append alone grows a long slice slowly.
		}
		tokens = append(tokens, l.ahead)
		l.advance()
	}
	markDereferences(tokens)
	return tokens
}

// markDereferences goes backwards, because in **p the second star starts an operand.
func markDereferences(tokens []token) {
	for i := len(tokens) - 2; i >= 0; i-- {
		t, next := &tokens[i], &tokens[i+1]
		if t.kind != "*" || next.offset != t.end || !next.startsOperand() {
			continue
		}
		if i == 0 || tokens[i-1].end != t.offset || !tokens[i-1].endsOperand() {
			t.kind = deref
		}
	}
}

func (l *lexer) rest() string { return l.text[l.offset:] }

func (l *lexer) skip(bytes int) {
	for _, r := range l.rest()[:bytes] {
		l.column = source.NextColumn(l.column, r)
		if r == '\n' {
			l.line, l.column = l.line+1, 1
		}
	}
	l.offset += bytes
}

func (l *lexer) skipLine() {
	line, _, _ := strings.Cut(l.rest(), "\n")
	l.skip(len(line))
}

// skipSpace stops at a token, or at a comment that is never closed.
func (l *lexer) skipSpace() {
	for rest := l.rest(); rest != ""; rest = l.rest() {
		switch {
		case rest[0] == ' ':
			l.offset, l.column = l.offset+1, l.column+1
		case '\t' <= rest[0] && rest[0] <= '\r':
			l.skip(1)
		case strings.HasPrefix(rest, "--"):
			l.skipLine()
		case strings.HasPrefix(rest, "{-") && commentLength(rest) > 0:
			l.skip(commentLength(rest))
		case rest[0] >= utf8.RuneSelf && parsing.InvisibleLength(rest) > 0:
			r, size := utf8.DecodeRuneInString(rest)
			l.strays, l.offset = append(l.strays, l.offset), l.offset+size
			if unicode.IsSpace(r) {
				l.column++
			}
		default:
			return
		}
	}
}

// commentLength measures the nested comment that starts text; it is 0 for an open one.
func commentLength(text string) int {
	depth := 0
	for i := 0; i+1 < len(text); i++ {
		switch text[i : i+2] {
		case "{-":
			depth++
			i++
		case "-}":
			i++
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}

// advance reads the next token into l.ahead.
func (l *lexer) advance() {
	line := l.line
	l.skipSpace()
	t := &l.ahead
	*t = token{offset: l.offset, line: l.line, column: l.column, first: l.line > line || l.previous == ""}
	length, err := l.scan(t, l.rest())
	if err != nil {
		t.kind, t.text = malformed, err.Error()
	}
	l.skip(length)
	t.end = l.offset
	l.previous = t.kind
}

// scan fills in the token that starts text, and returns its length.
func (l *lexer) scan(t *token, text string) (length int, err error) {
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case text == "":
		t.kind = boundary
		return 0, nil
	case isLetter(text[0]):
		return l.word(t, text), nil
	case text[0] >= utf8.RuneSelf:
		return l.typeset(t, text)
	case isDigit(text[0]):
		t.kind, t.text = number, text[:wordLength(text)]
		t.value, err = numberValue(t.text)
		return len(t.text), err
	case r == '"':
		t.kind = quoted
		t.text, length, err = unquote(text, l.previous == "as_C")
		return length, err
	case r == '\'':
		var content string
		content, length, err = unquote(text, false)
		if t.kind, t.text = number, text[:length]; err == nil {
			t.value, err = characterValue(content)
		}
		return length, err
	case strings.HasPrefix(text, "{-"):
		return len(text), errors.New("this comment is never closed by `-}`")
	}
	if t.text = symbol(text); t.text != "" {
		t.kind = kind(t.text)
		return len(t.text), nil
	}
	return size, errors.New(typography.Unexpected(text))
}

func (l *lexer) word(t *token, text string) (length int) {
	length = nameLength(text)
	t.kind, t.text = lower, l.strays.Word(text[:length], l.offset, isOutsideASCII)
	if first, _ := utf8.DecodeRuneInString(t.text); unicode.IsUpper(first) {
		t.kind = upper
	} else if isKeyword(t.text) {
		t.kind = kind(t.text)
	}
	return length
}

func symbol(text string) string {
	if strings.HasPrefix(text, "...") {
		return text[:3]
	}
	switch two := text[:min(2, len(text))]; two {
	case "..", "::", ":=", "->", "==", "/=", "<=", ">=", "&&", "||":
		return two
	}
	if strings.IndexByte("()[],;`\\=|!^?*/+-:<>", text[0]) >= 0 {
		return text[:1]
	}
	return ""
}

func isLetter(c byte) bool { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || c == '_' }
func isDigit(c byte) bool  { return '0' <= c && c <= '9' }

func wordLength(text string) int {
	n := 0
	for n < len(text) && (isLetter(text[n]) || isDigit(text[n]) || text[n] == '\'') {
		n++
	}
	return n
}

// numberValue leaves the range of Int to the parser, which sees the sign.
func numberValue(text string) (uint64, error) {
	digits, base := text, 10
	if strings.HasPrefix(text, "0x") || strings.HasPrefix(text, "0X") {
		digits, base = text[2:], 16
	}
	value, err := strconv.ParseUint(digits, base, 64)
	if errors.Is(err, strconv.ErrSyntax) {
		return 0, fmt.Errorf("`%s` is not a number", text)
	}
	return value, nil
}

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

// typeset scans a character outside ASCII. Where that surely stands for a symbol, it is
// read as one, so that its error is the only one.
func (l *lexer) typeset(t *token, text string) (length int, err error) {
	r, size := utf8.DecodeRuneInString(text)
	// Other dashes than the minus may have been the -- of a comment.
	if plain, _ := typography.ASCII(r); plain != "" && symbol(plain) == plain && (plain != "-" || r == '−') {
		t.kind, t.text, l.strays = kind(plain), plain, append(l.strays, l.offset)
		return size, nil
	}
	if unicode.IsLetter(r) {
		return l.word(t, text), nil
	}
	t.isTypeset = true
	return size, errors.New(typography.Unexpected(text))
}

// nameLength is wordLength with what may have been meant as part of a name.
func nameLength(text string) int {
	n := wordLength(text)
	if n == len(text) || text[n] < utf8.RuneSelf {
		return n
	}
	return len(text) - len(strings.TrimLeftFunc(text, func(r rune) bool {
		return r == '_' || r == '\'' || r == '’' || r == '′' || unicode.In(r, unicode.Letter, unicode.Number, unicode.Mn, unicode.Cf)
	}))
}

func isOutsideASCII(r rune) bool { return r >= utf8.RuneSelf }

// typesetToken returns the error for the first such character of a declaration that
// failed: it may be why the parser stopped earlier.
func (p *parser) typesetToken() *parsing.Failure {
	for i := range p.tokens {
		if t := &p.tokens[i]; t.isTypeset {
			return p.errorAt(t, t.text, "")
		}
	}
	return nil
}
