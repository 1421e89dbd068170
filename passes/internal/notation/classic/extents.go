package classic

import (
	"strings"

	"pawns/ir/source"
	"pawns/passes/internal/notation/parsing"
)

// Extents returns where the tokens and the comments of a file that parses stand, and the
// extent of its code. What is outside that is ignored: the header, and all from `end_of_file` on.
func Extents(file *source.File) (tokens, comments []parsing.Extent, code parsing.Extent) {
	code.Start = codeStart(file)
	l := lexer{text: file.Text, offset: code.Start}
	for at := code.Start; ; {
		clause := l.clause(nil)
		for _, t := range clause {
			comments = appendComments(comments, file.Text[:t.offset], at)
			if t.kind == endOfFile || clause[0].is("end_of_file") && clause[1].kind == fullStop {
				code.End = t.offset
				return tokens, comments, code
			}
			tokens, at = append(tokens, parsing.Extent{Start: t.offset, End: t.end}), t.end
		}
	}
}

// appendComments adds those from an offset to the end of text, where there is no token.
func appendComments(comments []parsing.Extent, text string, at int) []parsing.Extent {
	for at < len(text) {
		length := 0
		if rest := text[at:]; rest[0] == '%' {
			length = len(strings.TrimSuffix(rest[:lineLength(rest)], "\n"))
		} else if strings.HasPrefix(rest, "/*") {
			length = 2 + lengthThrough(rest[2:], "*/")
		}
		if length > 0 {
			comments = append(comments, parsing.Extent{Start: at, End: at + length})
		}
		at += max(length, 1)
	}
	return comments
}
