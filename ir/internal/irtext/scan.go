// Package irtext is what the texts of Core and Low have in common: the header
// line, the tokens, and the spelling of names.
package irtext

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"pawns/ir/source"
	"pawns/ir/source/typography"
)

// Version is the newest version of the format. A reader takes every earlier one too.
const Version = 1

// Header returns the first line of a dump.
func Header(language string) string { return fmt.Sprintf("%%ir %d %s\n", Version, language) }

// Open splits a dump into lines of tokens, without comments and blank lines.
// It returns the language that the header names, and the lines after it.
func Open(file *source.File) (language string, lines []*Line) {
	if fault := file.CheckText(); fault != nil {
		Fail(fault.Pos, fault.Code, "%s", fault.Message)
	}
	header, start := true, 0
	for text := range strings.Lines(file.Text) {
		line := scan(file, start, strings.TrimSuffix(text, "\n"))
		start += len(text)
		switch {
		case line.Done():
		case header:
			language, header = line.header(), false
		case line.Peek(0) == "%ir":
			line.Fail("a second dump starts here: dump after one pass only")
		default:
			lines = append(lines, line)
		}
	}
	if header {
		Fail(file.At(0), source.Syntax, "there is no IR here")
	}
	return language, lines
}

func (l *Line) header() string {
	if !l.Accept("%ir") {
		l.Fail("this is not a dump of Core or Low, which starts like `%%ir %d Core`; make one with --dump-after=flatten, or after a later pass", Version)
	}
	pos := l.Pos()
	if version := l.Int(); version < 1 || version > Version {
		Fail(pos, source.Limit, "this is version %d of the IR format, and this pawnsc reads up to version %d", version, Version)
	}
	language := l.Name()
	l.End()
	return language
}

func scan(file *source.File, start int, text string) *Line {
	l := &Line{File: file, Indent: len(text) - len(strings.TrimLeft(text, " \t")), end: start + len(text)}
	for at := l.Indent; at < len(text) && !strings.HasPrefix(text[at:], "--"); {
		rest := text[at:]
		r, size := utf8.DecodeRuneInString(rest)
		switch {
		case rest[0] == ' ' || rest[0] == '\t' || rest[0] == '\f':
			at++
			continue
		case r >= utf8.RuneSelf && !isPlain(r):
			Fail(file.At(start+at), source.Syntax, "%s", typography.Unexpected(rest))
		case rest[0] == '"':
			quoted, err := strconv.QuotedPrefix(rest)
			if err != nil {
				Fail(file.At(start+at), source.Syntax, "this string has no end, or has a bad escape")
			} else if err := typography.InLiteral(quoted); err != nil {
				Fail(file.At(start+at), source.Syntax, "%v", err)
			}
			size = len(quoted)
		case len(rest) > 1 && slices.Contains([]string{"::", ":=", "->", "==", "/=", "<=", ">=", "()"}, rest[:2]):
			size = 2
		case rest[0] == '%' || rest[0] == '-' && len(rest) > 1 && isDigit(rest[1]):
			size += wordLength(rest[1:])
		default:
			size = max(size, wordLength(rest))
		}
		l.tokens = append(l.tokens, token{rest[:size], start + at})
		at += size
	}
	return l
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isPlain(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("_'$.", r)
}

func wordLength(text string) int {
	return len(text) - len(strings.TrimLeftFunc(text, func(r rune) bool { return isPlain(r) || r == '#' || r == '\\' }))
}

// IsName reports whether a token spells a name.
func IsName(token string) bool {
	return token == "()" || token != "" && wordLength(token) == len(token) && !isDigit(token[0])
}

// Spell writes a name as one token. A byte that could not be part of one is \ and two
// hexadecimal digits, and so is the first of a name that is among the reserved words.
func Spell(name string, reserved ...string) string {
	if name == "()" {
		return name
	}
	var b strings.Builder
	for i := 0; i < len(name); {
		r, size := utf8.DecodeRuneInString(name[i:])
		if isPlain(r) && (i > 0 || !isDigit(name[0]) && !slices.Contains(reserved, name)) {
			b.WriteRune(r)
		} else {
			fmt.Fprintf(&b, `\%02x`, name[i])
			size = 1
		}
		i += size
	}
	return b.String()
}

// Unspell undoes Spell.
func Unspell(token string) string {
	if !strings.Contains(token, `\`) {
		return token
	}
	var b strings.Builder
	for i := 0; i < len(token); i++ {
		c := token[i]
		if c == '\\' && i+2 < len(token) {
			if code, err := strconv.ParseUint(token[i+1:i+3], 16, 8); err == nil {
				c, i = byte(code), i+2
			}
		}
		b.WriteByte(c)
	}
	return b.String()
}
