// Package paper reads the Haskell-like notation of the papers.
//
// The parser is recursive descent over one declaration at a time. Layout inserts
// no tokens: the parser keeps a fence, and sees the end of its input at any line
// that does not start to the right of it.
package paper

import (
	"cmp"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/notation/parsing"
)

type parser struct {
	file   *source.File
	module *surface.Module
	tokens []token // of one declaration, then a boundary
	index  int
	layout
	admitted int // the index of a token that is visible in spite of the fence
	size     parsing.Size
}

// Parse reads a module. A declaration with an error is reported, and leaves just
// enough behind that its uses are not reported too.
func Parse(name string, file *source.File, diagnostics *source.Diagnostics) *surface.Module {
	module := &surface.Module{Name: name, File: file}
	lexer := newLexer(file.Text)
	var last *parsing.Failure
	size := parsing.NewFileSize(module, diagnostics)
	for tokens := lexer.declaration(nil); len(tokens) > 0 && size.Admits(tokens[0].offset, len(tokens)); tokens = lexer.declaration(tokens[:0]) {
		end := tokens[len(tokens)-1].end
		tokens = append(tokens, token{kind: boundary, offset: end, end: end, first: true})
		p := parser{file: file, module: module, tokens: tokens, layout: layout{fence: 1, anchor: 1}}
		if f := parsing.Attempt(p.declaration); f != nil {
			f = cmp.Or(p.typesetToken(), p.foreignDeclaration(), f)
			f.Function = p.salvage()
			// The equations of one function share their fault.
			if last == nil || f.Function == "" || f.Function != last.Function || f.Message != last.Message {
				diagnostics.List = append(diagnostics.List, &f.Diagnostic)
			}
			last = f
		}
	}
	lexer.strays.Report(module, diagnostics)
	return module
}

// raw returns the next token, whatever the layout.
func (p *parser) raw() *token { return &p.tokens[p.index] }

// ahead returns the token n after the next, whatever the layout.
func (p *parser) ahead(n int) *token { return &p.tokens[min(p.index+n, len(p.tokens)-1)] }

// peek returns the next token, or a boundary if the layout hides it.
func (p *parser) peek() *token {
	t := p.raw()
	if t.first && t.column <= p.fence && p.index != p.admitted && !t.closes() && t.kind != "," {
		return &p.tokens[len(p.tokens)-1]
	}
	return t
}

func (p *parser) at(k kind) bool { return p.peek().kind == k }

func (p *parser) take() *token {
	p.index++
	return &p.tokens[p.index-1]
}

func (p *parser) accept(k kind) bool {
	if !p.at(k) {
		return false
	}
	p.index++
	return true
}

func (p *parser) expect(k kind) *token {
	if !p.at(k) {
		if k == lower || k == upper || k == quoted || k == number {
			panic(p.expected(string(k)))
		}
		panic(p.expected("`" + string(k) + "`"))
	}
	return p.take()
}

func (p *parser) name(k kind) surface.Name { return p.nameOf(p.expect(k)) }

// checkNames fails at a name that is too long.
func (p *parser) checkNames() {
	for i := range p.tokens {
		if t := &p.tokens[i]; t.kind == lower || t.kind == upper {
			parsing.CheckName(p.file.At(t.offset), t.text)
		}
	}
}

func (p *parser) nameOf(t *token) surface.Name {
	return surface.Name{Span: surface.Span{Pos: p.file.At(t.offset), End: t.end}, Text: t.text}
}

// span runs from start to the last token taken.
func (p *parser) span(start *token) surface.Span {
	return surface.Span{Pos: p.file.At(start.offset), End: p.tokens[p.index-1].end}
}

func (p *parser) node(start *token) surface.Node { return surface.Node{Span: p.span(start)} }

// nest counts one more level of nesting; the caller defers unnest.
func (p *parser) nest() { p.size.Nest(p.file.At(p.raw().offset)) }

func (p *parser) unnest() { p.size.Unnest() }

func (p *parser) link() { p.size.Link(p.file.At(p.raw().offset)) }

// commaList parses one or more items with commas between.
func commaList[T any](p *parser, item func() T) []T {
	items := []T{item()}
	for p.accept(",") {
		p.link()
		items = append(items, item())
	}
	return items
}

// bracketed parses from an opening bracket to its partner, with any number of
// items in square brackets and up to two in round ones.
func bracketed[T any](p *parser, item func() T) (items []T) {
	p.nest()
	defer p.unnest()
	defer p.restore(p.loosen())
	open, closer := p.take(), kind(")")
	if open.kind == "[" {
		closer = "]"
	}
	if !p.at(closer) {
		items = commaList(p, item)
	}
	if !p.accept(closer) {
		f := p.expected("`" + string(closer) + "`")
		f.Notes = append(f.Notes, source.Note{Pos: p.file.At(open.offset), Text: "the bracket opens here"})
		panic(f)
	}
	if closer == ")" && len(items) > 2 {
		panic(p.errorAt(open, "a tuple has exactly two parts", "nest pairs, as in `(a, (b, c))`, or declare a data type"))
	}
	return items
}
