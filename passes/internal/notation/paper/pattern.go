package paper

import (
	"slices"

	"pawns/ir/surface"
)

func (p *parser) pattern() *surface.Pattern {
	start := p.peek()
	head := p.patternAtom()
	if start.kind == upper {
		for p.peek().startsOperand() || p.at("-") {
			head.Args = append(head.Args, p.patternAtom())
		}
		head.Span = p.span(start)
	}
	if !p.accept(":") {
		return head
	}
	p.nest() // Each test of a pattern lies inside the one before.
	defer p.unnest()
	tail := p.pattern()
	return p.builtinPattern(start, "Cons", head, tail)
}

func (p *parser) builtinPattern(start *token, name string, args ...*surface.Pattern) *surface.Pattern {
	return &surface.Pattern{Node: p.node(start), Kind: surface.ConPattern, Name: name, Builtin: true, Args: args}
}

func (p *parser) patternAtom() *surface.Pattern {
	start := p.peek()
	pattern := &surface.Pattern{}
	switch start.kind {
	case "_":
		p.take()
	case lower:
		pattern.Kind, pattern.Name = surface.VarPattern, p.take().text
	case upper:
		pattern.Kind, pattern.Name = surface.ConPattern, p.take().text
	case deref:
		if p.take(); !p.accept("_") {
			pattern.Kind, pattern.Name = surface.RefPattern, p.expect(lower).text
		}
	case number, "-":
		pattern.Kind, pattern.Value = surface.IntPattern, p.integer()
	case "[":
		elems := bracketed(p, p.pattern)
		list := p.builtinPattern(start, "Nil")
		for _, elem := range slices.Backward(elems) {
			p.size.Nest(elem.Pos)
			defer p.unnest()
			list = p.builtinPattern(start, "Cons", elem, list)
		}
		return list
	case "(":
		parts := bracketed(p, p.pattern)
		if len(parts) == 1 {
			return parts[0]
		}
		return p.builtinPattern(start, tupleName(len(parts)), parts...)
	case quoted:
		panic(p.errorAt(start, "a string cannot be a pattern", "compare strings with `string_equal`"))
	default:
		panic(p.expected("a pattern"))
	}
	pattern.Node = p.node(start)
	return pattern
}

// tupleName names both the type and the constructor of a tuple of no parts or two.
func tupleName(parts int) string {
	if parts == 0 {
		return "()"
	}
	return "Pair"
}

// params parses the parameters of a definition, a lambda or a sharing clause.
func (p *parser) params() (params []*surface.Param) {
	for p.at(lower) || p.at("_") || p.at("!") || p.atUnit() {
		if p.accept("!") {
			params = append(params, &surface.Param{Name: p.name(lower), Marked: true, Spec: p.narrowing()})
		} else {
			params = append(params, &surface.Param{Name: p.binder()})
		}
	}
	if p.peek().startsOperand() {
		panic(p.errorAt(p.raw(), "a parameter cannot be a pattern", "a function has one equation: name the parameter, and take it apart with `case`"))
	}
	return params
}

func (p *parser) atUnit() bool { return p.at("(") && p.ahead(1).kind == ")" }

// binder parses a name, `_` or `()`.
func (p *parser) binder() surface.Name {
	switch start := p.peek(); {
	case p.atUnit():
		p.index += 2
		return surface.Name{Span: p.span(start), Text: "()"}
	case start.kind == "_":
		return p.name("_")
	}
	return p.name(lower)
}
