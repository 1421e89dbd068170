package paper

import (
	"slices"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/notation/parsing"
)

func (p *parser) errorAt(t *token, message, help string) *parsing.Failure {
	return parsing.Syntax(p.file.At(t.offset), message, help)
}

// expected explains why the next token will not do.
func (p *parser) expected(what string) *parsing.Failure {
	t := p.raw()
	switch {
	case t.kind == boundary:
		return p.errorAt(t, "expected "+what+", but the declaration ends here", "")
	case p.at(boundary) && t.kind != malformed:
		f := p.errorAt(&token{offset: p.tokens[p.index-1].end}, "expected "+what+", but the line ends here", "")
		f.Notes = []source.Note{{Pos: p.file.At(t.offset), Text: "this line is not indented enough to continue it"}}
		return f
	}
	if f := p.habit(); f != nil {
		return f
	}
	if t.kind == malformed {
		return p.errorAt(t, t.text, "")
	}
	found := "`" + t.text + "`"
	if t.kind == quoted {
		found = string(quoted)
	}
	return p.errorAt(t, "expected "+what+", found "+found, "")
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
