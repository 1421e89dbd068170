package paper

import (
	"strings"

	"pawns/passes/internal/notation/parsing"
)

// Extents returns where the tokens and the comments of a text that parses stand.
// A `#!` line counts as a comment.
func Extents(text string) (tokens, comments []parsing.Extent) {
	for l, at := newLexer(text), 0; ; l.advance() {
		for at < l.ahead.offset {
			gap, length := text[at:l.ahead.offset], 0
			if strings.HasPrefix(gap, "{-") {
				length = commentLength(gap)
			} else if strings.HasPrefix(gap, "--") || strings.HasPrefix(gap, "#!") {
				line, _, _ := strings.Cut(gap, "\n")
				length = len(line)
			}
			if length > 0 {
				comments = append(comments, parsing.Extent{Start: at, End: at + length})
			}
			at += max(length, 1)
		}
		if at = l.ahead.end; l.ahead.kind == boundary {
			return tokens, comments
		}
		tokens = append(tokens, parsing.Extent{Start: l.ahead.offset, End: at})
	}
}

// IsVariable reports whether a word can name a variable or a function.
func IsVariable(word string) bool { return kindOf(word) == lower }

// IsConstructor reports whether a word can name a constructor or a type.
func IsConstructor(word string) bool { return kindOf(word) == upper }

func kindOf(word string) kind {
	if t := newLexer(word).ahead; t.text == word {
		return t.kind
	}
	return malformed
}
