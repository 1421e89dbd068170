package reduce

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// token is a word, literal, operator or bracket. The compiler's own scanners will not serve:
// they are private to their parsers, and the text may be one that they reject.
type token struct {
	span
	text    string
	partner int // the index of the bracket that matches this one, or else its own
}

const (
	openers   = "([{"
	closers   = ")]}"
	operators = "+-/=<>:&|."
)

func isWordByte(b byte) bool {
	return b == '_' || '0' <= b && b <= '9' || 'a' <= b && b <= 'z' || 'A' <= b && b <= 'Z' || b >= utf8.RuneSelf
}

func scan(text string, classic bool) (tokens []token, comments []span) {
	var open []int
	for at := 0; at < len(text); {
		rest := text[at:]
		if strings.IndexByte(" \t\n\f", rest[0]) >= 0 {
			at++
			continue
		}
		if length := commentLength(rest, classic); length > 0 {
			comments, at = append(comments, span{at, at + length}), at+length
			continue
		}
		length := tokenLength(rest)
		t := token{span{at, at + length}, rest[:length], len(tokens)}
		if kind := strings.Index(closers, t.text); kind >= 0 && len(open) > 0 && tokens[open[len(open)-1]].text[0] == openers[kind] {
			t.partner, open = open[len(open)-1], open[:len(open)-1]
			tokens[t.partner].partner = len(tokens)
		} else if strings.Contains(openers, t.text) {
			open = append(open, len(tokens))
		}
		tokens, at = append(tokens, t), at+length
	}
	return tokens, comments
}

// commentLength is 0 unless the text starts with a comment.
func commentLength(text string, classic bool) int {
	line, opener, closer := "--", "{-", "-}"
	if classic {
		line, opener, closer = "%", "/*", "*/"
	}
	if strings.HasPrefix(text, line) {
		comment, _, _ := strings.Cut(text, "\n")
		return len(comment)
	} else if !strings.HasPrefix(text, opener) {
		return 0
	}
	for at, depth := len(opener), 1; at < len(text); at++ {
		if strings.HasPrefix(text[at:], opener) && !classic {
			depth, at = depth+1, at+1
		} else if strings.HasPrefix(text[at:], closer) {
			if depth, at = depth-1, at+1; depth == 0 {
				return at + 1
			}
		}
	}
	return 0
}

func tokenLength(text string) int {
	length := 1
	switch first := text[0]; {
	case isWordByte(first):
		for length < len(text) && (isWordByte(text[length]) || text[length] == '\'') {
			length++
		}
	case strings.IndexByte(operators, first) >= 0:
		length = len(text) - len(strings.TrimLeft(text, operators))
	case first == '"' || first == '\'':
		for at := 1; at < len(text) && (text[at] != '\n' || first == '"'); at++ {
			if text[at] == first {
				return at + 1
			} else if text[at] == '\\' {
				at++
			}
		}
	}
	return length
}

// atomEnd returns the index after a token, or after all that it brackets.
func (p *program) atomEnd(i int) int { return max(i, p.tokens[i].partner) + 1 }

// continues reports whether there is a token at an index, and it closes no bracket.
func (p *program) continues(i int) bool { return i < len(p.tokens) && p.tokens[i].partner >= i }

func (p *program) startsLine(i int) bool {
	return i == 0 || strings.Contains(p.text[p.tokens[i-1].to:p.tokens[i].from], "\n")
}

// withoutTokens is the cut that removes some tokens, with the space on one side of them.
func (p *program) withoutTokens(first, end int) cut {
	s := span{p.tokens[first].from, p.tokens[end-1].to}
	isSpaced := p.startsLine(first) || p.tokens[first-1].to < s.from || strings.Contains(openers, p.tokens[first-1].text)
	if p.continues(end) && !p.startsLine(end) && isSpaced {
		s.to = p.tokens[end].from
	} else if !p.startsLine(first) && !p.continues(end) {
		s.from = p.tokens[first-1].to
	}
	return p.without(s)
}

// clauses cuts each clause of a signature, and each item between separators: a statement
// of a condition, a constructor, an argument or an element.
func clauses(p *program) (cuts []cut) {
	isKeyword := func(i int) bool {
		return slices.Contains([]string{"sharing", "pre", "post", "implicit"}, p.tokens[i].text)
	}
	isSeparator := func(i int) bool { return slices.Contains([]string{";", ",", "|"}, p.tokens[i].text) }
	until := func(i int, stops func(int) bool) int {
		for p.continues(i) && !p.startsLine(i) && !isKeyword(i) && !stops(i) && p.tokens[i].text != "." {
			i = p.atomEnd(i)
		}
		return i
	}
	for i, t := range p.tokens {
		if isKeyword(i) {
			cuts = append(cuts, p.withoutTokens(i, until(i+1, isKeyword)))
		}
		if end := until(i+1, isSeparator); isSeparator(i) {
			cuts = append(cuts, p.withoutTokens(i, end))
		} else if (isKeyword(i) || t.partner > i || t.text == "=" || t.text == "--->") && end < len(p.tokens) && isSeparator(end) {
			cuts = append(cuts, p.withoutTokens(i+1, end+1))
		}
	}
	return cuts
}

// tokenRuns cuts what no other stage knows of, such as a mark, a field or a pair of brackets.
func tokenRuns(p *program) (cuts []cut) {
	const longest = 3
	for i, t := range p.tokens {
		for end, atoms := i, 0; atoms < longest && p.continues(end) && (end == i || !p.startsLine(end)); atoms++ {
			end = p.atomEnd(end)
			cuts = append(cuts, p.withoutTokens(i, end))
		}
		if t.partner > i {
			cuts = append(cuts, p.without(t.span, p.tokens[t.partner].span))
		} else if i > 0 && t.text == "." && p.startsLine(i) { // as a pair of braces leaves it
			cuts = append(cuts, p.with(span{p.tokens[i-1].to, t.from}, ""))
		}
	}
	return cuts
}
