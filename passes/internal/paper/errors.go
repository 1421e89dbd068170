package paper

import (
	"slices"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/suggest"
)

func (p *parser) errorAt(t *token, message, help string) *failure {
	return &failure{source.Diagnostic{Pos: p.file.At(t.offset), Code: source.Syntax, Message: message, Help: help}}
}

func (p *parser) pastLimit(message string) *failure {
	f := p.errorAt(p.raw(), message, "split it into smaller definitions")
	f.Code = source.Limit
	return f
}

// expected explains why the next token will not do.
func (p *parser) expected(what string) *failure {
	t := p.raw()
	switch {
	case t.kind == malformed:
		return p.errorAt(t, t.text, "")
	case t.kind == boundary:
		return p.errorAt(t, "expected "+what+", but the declaration ends here", "")
	case p.at(boundary):
		f := p.errorAt(&token{offset: p.tokens[p.index-1].end}, "expected "+what+", but the line ends here", "")
		f.Notes = []source.Note{{Pos: p.file.At(t.offset), Text: "this line is not indented enough to continue it"}}
		return f
	}
	if f := p.haskellHabit(); f != nil {
		return f
	}
	found := "`" + t.text + "`"
	if t.kind == quoted {
		found = string(quoted)
	}
	return p.errorAt(t, "expected "+what+", found "+found, "")
}

// haskellHabit looks for Haskell that Pawns lacks, at or shortly before the token
// that stopped the parser. Its words are ordinary names in a program that parses.
func (p *parser) haskellHabit() *failure {
	if t := p.raw(); t.kind == "|" {
		return p.errorAt(t, "Pawns has no guards", "use `if ... then ... else`")
	}
	for i := p.index; i > 0 && p.tokens[i].line >= p.raw().line-1; i-- {
		if t := &p.tokens[i]; t.kind == lower && suggest.ForHaskell(t.text) != "" {
			return p.errorAt(t, "Pawns has no `"+t.text+"`", suggest.ForHaskell(t.text))
		}
	}
	return nil
}

// salvage records what a declaration that does not parse was meant to define, and
// returns the function that it is about, if any.
func (p *parser) salvage() (function string) {
	m, head := p.module, &p.tokens[0]
	switch name := p.nameOf(head); {
	case head.column > 1 && head.kind != lower:
	case head.kind == lower && p.isSignature():
		m.Signatures = append(m.Signatures, &surface.Signature{Span: name.Span, Name: name})
		return name.Text
	case head.kind == lower:
		m.Funcs = append(m.Funcs, &surface.Func{Span: name.Span, Name: name, Source: name.Text})
		return name.Text
	case head.kind == "renaming":
		for i := 1; p.tokens[i].kind != boundary && p.tokens[i].kind != "with"; i++ {
			if p.tokens[i].kind == lower && p.tokens[i-1].kind != "=" {
				m.Broken = append(m.Broken, p.nameOf(&p.tokens[i]))
			}
		}
	case slices.Contains([]kind{"data", "type", "du_spec", "!"}, head.kind):
		m.Broken = append(m.Broken, p.nameOf(&p.tokens[1]))
		for i := 2; head.kind == "data" && i < len(p.tokens); i++ {
			if before := p.tokens[i-1].kind; before == "=" || before == "|" {
				m.Broken = append(m.Broken, p.nameOf(&p.tokens[i]))
			}
		}
	}
	return ""
}
