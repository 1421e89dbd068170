package classic

import (
	"cmp"
	"strings"
	"unicode"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/notation/parsing"
)

// converter turns the term of one clause into Surface.
type converter struct {
	module        *surface.Module
	inCondition   bool
	anonymousVars int
}

func (c *converter) span(e extent) surface.Span {
	return surface.Span{Pos: c.module.File.At(e.start), End: e.end}
}

func (c *converter) node(t *term) surface.Node { return surface.Node{Span: c.span(t.extent)} }

func (c *converter) errorAt(t *term, message, help string) *parsing.Failure {
	return parsing.Syntax(c.module.File.At(t.head.start), message, help)
}

func (c *converter) expected(what string, t *term, help string) *parsing.Failure {
	found := "`" + t.name + "`"
	switch {
	case t.kind == number, t.kind == quoted:
		found = "a " + string(t.kind)
	case t.kind == "[":
		found = "a list"
	case t.kind == variable && t.name != "_":
		help = "only a type variable starts with a capital letter or `_`"
	case t.is("{}", 1):
		found = "a block"
	case t.isOperator:
		help = cmp.Or(forSymbol(t.name), help)
	case !t.isOperator && len(t.args) > 0:
		found = "`" + t.name + "(...)`"
	}
	return c.errorAt(t, "expected "+what+", found "+found, help)
}

// functor returns the name of an atom or compound, which must be a word.
func (c *converter) functor(t *term, what string) surface.Name {
	if t.kind != atom || !isName(t.name) {
		panic(c.expected(what, t, ""))
	}
	return surface.Name{Span: c.span(t.head), Text: t.name}
}

func (c *converter) name(t *term, what string) surface.Name {
	if len(t.args) > 0 {
		panic(c.expected(what, t, ""))
	}
	return c.functor(t, what)
}

func isName(text string) bool {
	return text != "" && text != "_" && !isDigit(text[0]) && strings.TrimLeftFunc(text, isWordRune) == ""
}

func (c *converter) typeName(t *term) surface.Name {
	name := c.functor(t, "a type")
	if name.Text = source.Recase(name.Text, unicode.ToUpper); t.is("void", 0) {
		name.Text = "()"
	}
	return name
}

func (c *converter) constructorName(t *term) surface.Name {
	c.functor(t, "a constructor")
	name := c.typeName(t)
	if t.is("t2", 2) {
		name.Text = "Pair"
	}
	return name
}

func convertAll[T any](terms []*term, convert func(*term) T) (results []T) {
	for _, t := range terms {
		results = append(results, convert(t))
	}
	return results
}
