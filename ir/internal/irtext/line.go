package irtext

import (
	"fmt"
	"strconv"

	"pawns/ir/fault"
	"pawns/ir/limits"
	"pawns/ir/source"
)

// Fail stops the reading. [Catch] makes it an error.
func Fail(pos source.Pos, code source.Code, format string, args ...any) {
	panic(&source.Error{Pos: pos, Code: code, Message: fmt.Sprintf(format, args...)})
}

// Catch runs read, and returns the *source.Error with which it failed, if it did.
func Catch(read func()) error {
	if failure := fault.Catch[*source.Error](read); failure != nil {
		return failure
	}
	return nil
}

type token struct {
	text   string
	offset int
}

// Line is the tokens of a line that are still to be read.
type Line struct {
	File   *source.File
	Indent int
	tokens []token
	end    int
	depth  int
}

// Join makes next, which continues l, a part of it.
func (l *Line) Join(next *Line) { l.tokens, l.end = append(l.tokens, next.tokens...), next.end }

// Done reports whether no token is left.
func (l *Line) Done() bool { return len(l.tokens) == 0 }

// Peek returns the token that is so many ahead, or "" past the end.
func (l *Line) Peek(ahead int) string {
	if ahead >= len(l.tokens) {
		return ""
	}
	return l.tokens[ahead].text
}

// Pos is the place of the next token, or else of the end of the line.
func (l *Line) Pos() source.Pos {
	if l.Done() {
		return l.EndPos()
	}
	return l.File.At(l.tokens[0].offset)
}

// EndPos is the place of the end of the line.
func (l *Line) EndPos() source.Pos { return l.File.At(l.end) }

// Fail reports a syntax error at the next token.
func (l *Line) Fail(format string, args ...any) { Fail(l.Pos(), source.Syntax, format, args...) }

// Expected reports that the next token is not what it should be.
func (l *Line) Expected(what string) {
	if l.Done() {
		l.Fail("expected %s, but the line ends", what)
	}
	l.Fail("expected %s, but found %.40q", what, l.Peek(0))
}

// Next takes a token, which there must be.
func (l *Line) Next() string {
	if l.Done() {
		l.Expected("more")
	}
	text := l.Peek(0)
	l.tokens = l.tokens[1:]
	return text
}

// Accept takes the next token if it is text.
func (l *Line) Accept(text string) bool { return l.Peek(0) == text && l.Next() != "" }

// Expect takes the next token, which must be text.
func (l *Line) Expect(text string) {
	if !l.Accept(text) {
		l.Expected("`" + text + "`")
	}
}

// End demands that no token is left.
func (l *Line) End() {
	if !l.Done() {
		l.Expected("the end of the line")
	}
}

// Word takes a name, as it is spelt.
func (l *Line) Word() string {
	if !IsName(l.Peek(0)) {
		l.Expected("a name")
	}
	return l.Next()
}

// Name takes a name.
func (l *Line) Name() string { return Unspell(l.Word()) }

// AtInt reports whether the next token starts as a number does.
func (l *Line) AtInt() bool {
	text := l.Peek(0)
	return text != "" && (isDigit(text[0]) || text[0] == '-' && len(text) > 1 && isDigit(text[1]))
}

// Int takes an integer.
func (l *Line) Int() int64 {
	n, err := strconv.ParseInt(l.Peek(0), 10, 64)
	if err != nil {
		l.Expected("an integer of 64 bits")
	}
	l.Next()
	return n
}

// Count takes a small number that is at least least.
func (l *Line) Count(least int) int {
	n, err := strconv.Atoi(l.Peek(0))
	if err != nil || n < least || n > limits.DumpDepth {
		l.Expected(fmt.Sprintf("a number from %d to %d", least, limits.DumpDepth))
	}
	l.Next()
	return n
}

// AtString reports whether the next token is a string.
func (l *Line) AtString() bool { return !l.Done() && l.Peek(0)[0] == '"' }

// Quoted takes a string.
func (l *Line) Quoted() string {
	if !l.AtString() {
		l.Expected("a string")
	}
	text, _ := strconv.Unquote(l.Next())
	return text
}

// Nest counts one more level of nesting, until the result is called.
func (l *Line) Nest() (leave func()) {
	outer := l.depth
	if l.depth++; l.depth > limits.DumpDepth {
		Fail(l.Pos(), source.Limit, "this is nested more than %d deep", limits.DumpDepth)
	}
	return func() { l.depth = outer }
}
