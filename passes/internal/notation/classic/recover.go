package classic

import (
	"unicode"

	"pawns/ir/source"
	"pawns/ir/surface"
)

func (r *reader) inFirstColumn(t *token) bool {
	return t.offset == 0 || r.file.Text[t.offset-1] == '\n'
}

// atNextDeclaration reports whether the reader has stopped at what is surely
// another declaration, because the end of this one is missing.
func (r *reader) atNextDeclaration() bool {
	t := r.peek()
	return r.index > 0 && t.kind == atom && isWordByte(r.file.Text[t.offset]) && t.infix().priority == 0 && r.inFirstColumn(t) &&
		(len(r.open) == 0 || t.is("type") || r.ahead(1).is("::"))
}

// stopsInsideBrackets reports whether the full stop of a clause came too early.
func stopsInsideBrackets(tokens []token) bool {
	depth := 0
	for i := range tokens {
		depth += depthChange(&tokens[i])
	}
	return depth > 0
}

func depthChange(t *token) int {
	switch t.kind {
	case "(", "[", "{":
		return 1
	case ")", "]", "}":
		return -1
	}
	return 0
}

// salvage records what a clause with an error was meant to define, and returns
// the function that it is about, if any.
func (c *converter) salvage(tokens []token) (function string) {
	m, head := c.module, &tokens[0]
	nameOf := func(t *token) surface.Name { return surface.Name{Span: c.span(extent{t.offset, t.end}), Text: t.text} }
	broken := func(t *token) {
		if t.kind == atom || t.kind == variable {
			capitalised := nameOf(t)
			capitalised.Text = source.Recase(t.text, unicode.ToUpper)
			m.Broken = append(m.Broken, nameOf(t), capitalised)
		}
	}
	switch name := nameOf(head); {
	case len(tokens) < 2:
	case head.is("!"):
		broken(&tokens[1])
	case head.is("type"):
		depth := 0
		for i := range tokens[1:] {
			t := &tokens[i]
			if depth += depthChange(t); i == 0 || depth == 0 && (t.is("--->") || t.is(";") || t.kind == "|" || t.is("=")) {
				broken(&tokens[i+1])
			}
		}
	case head.is("renaming"), head.is("du_spec"):
		for i := 1; i < len(tokens) && !tokens[i].is("with"); i++ {
			if tokens[i].is("=") {
				broken(&tokens[i-1])
			}
		}
	case head.kind != atom || head.infix().priority > 0 && tokens[1].kind != "(" && !tokens[1].is("::"):
	case tokens[1].is("::"), tokens[1].is(":"):
		m.Signatures = append(m.Signatures, &surface.Signature{Span: name.Span, Name: name})
		return name.Text
	case tokens[1].kind == "(", tokens[1].is("="), head.prefix().priority == 0 && tokens[1].kind == atom:
		m.Funcs = append(m.Funcs, &surface.Func{Span: name.Span, Name: name, Source: name.Text})
		return name.Text
	}
	return ""
}
