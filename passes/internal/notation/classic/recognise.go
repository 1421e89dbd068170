package classic

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"pawns/ir/source"
	"pawns/ir/source/typography"
)

// Recognises reports whether a file is in the classic notation. It weighs signs of
// each notation, so that a syntax error does not change the answer. The header may
// be prose, so it counts only when the rest is a draw, and the extension after that.
func Recognises(file *source.File) bool {
	header, body := weigh(typography.Plain(file.Text))
	if lead := cmp.Or(body, header); lead != 0 {
		return lead > 0
	}
	return filepath.Ext(file.Name) == ".pns"
}

// weigh counts the signs of the classic notation, less those of the paper notation.
// The chief sign is whether a declaration ends in a full stop.
func weigh(text string) (header, body int) {
	bodyStart, braces, last := headerLength(text), 0, ""
	lastCloser := strings.LastIndex(text, "-}")
	lead := &header
	for i := 0; i < len(text); {
		rest, startsLine := text[i:], i == 0 || text[i-1] == '\n'
		if i >= bodyStart && lead == &header {
			lead, braces = &body, 0
			last = ""
		}
		n, isToken := 1, false
		switch c := rest[0]; {
		case c <= ' ':
		case strings.HasPrefix(rest, "--->") && last != "" && !startsLine:
			n, isToken = 4, true
		case strings.HasPrefix(rest, "--"), strings.HasPrefix(rest, "#!"), c == '%':
			n = lineLength(rest)
		case strings.HasPrefix(rest, "{-") && i < lastCloser:
			n = nestedCommentLength(rest)
		case strings.HasPrefix(rest, "/*") && (last == "" || last == "." || startsLine || braces > 0 || strings.HasPrefix(rest, "/* ")):
			n = lengthThrough(rest, "*/")
		default:
			n, isToken = roughToken(rest, i >= bodyStart || last == "as_C"), true
		}
		if token := rest[:n]; isToken {
			switch {
			case token == "." && endsLine(rest[1:]):
				*lead++
				braces = 0
			case token == "{":
				braces++
			case token == "}":
				braces--
			case startsLine && braces <= 0 && canEndDeclaration(last) && canStartDeclaration(token):
				*lead--
			}
			last = token
		}
		i += n
	}
	if canEndDeclaration(last) && last != "}" {
		*lead--
	}
	return header, body
}

// roughToken measures a word, a literal or a run of dots in either notation.
func roughToken(text string, stringsSpanLines bool) int {
	switch c := text[0]; {
	case c == '"':
		for i := 1; i < len(text); i++ {
			if text[i] == '"' || text[i] == '\n' && !stringsSpanLines {
				return i + 1
			} else if text[i] == '\\' {
				i++
			}
		}
	case strings.HasPrefix(text, `0'\`), strings.HasPrefix(text, `'\`):
		return min(4, len(text))
	case strings.HasPrefix(text, "0'"), c == '\'' && len(text) > 2 && text[2] == '\'':
		return min(3, len(text))
	case c == '.':
		return len(text) - len(strings.TrimLeft(text, "."))
	case isWordByte(c):
		return runLength(text, isWordByte)
	}
	return 1
}

func canEndDeclaration(token string) bool {
	return token != "" && !isDeclarationOperator(token) && (isWordByte(token[0]) || strings.ContainsAny(token[:1], `)]}"'!?`))
}

func canStartDeclaration(token string) bool {
	continues := slices.Contains([]string{"implicit", "sharing", "pre", "post", "with", "from", "as_C", "then", "else", "of"}, token)
	return !continues && (isWordByte(token[0]) || token == "!")
}

func isDeclarationOperator(word string) bool {
	return slices.Contains([]string{"export_imp", "export_name", "renaming", "with", "from", "pre", "post", "sharing", "implicit"}, word)
}

func endsLine(text string) bool {
	text = strings.TrimLeft(text, " \t")
	return text == "" || text[0] == '\n' || text[0] == '%' || strings.HasPrefix(text, "/*")
}

func nestedCommentLength(text string) int {
	for i, depth := 0, 0; i+1 < len(text); i++ {
		switch text[i : i+2] {
		case "{-":
			depth++
		case "-}":
			if depth--; depth == 0 {
				return i + 2
			}
		}
	}
	return len(text)
}
