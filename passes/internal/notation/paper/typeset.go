package paper

import (
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"

	"pawns/ir/source/typography"
	"pawns/passes/internal/notation/parsing"
)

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
