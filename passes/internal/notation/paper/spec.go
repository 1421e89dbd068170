package paper

import "pawns/ir/surface"

// narrowing parses `^spec`, if that comes next.
func (p *parser) narrowing() *surface.Spec {
	if !p.accept("^") {
		return nil
	}
	return p.specAtom()
}

func (p *parser) spec() *surface.Spec {
	start := p.peek()
	left := p.specApplication()
	if !p.accept("/") {
		return left
	}
	p.nest()
	defer p.unnest()
	right := p.spec()
	return &surface.Spec{Span: p.span(start), Kind: surface.EitherSpec, Args: []*surface.Spec{left, right}}
}

func (p *parser) specApplication() *surface.Spec {
	start := p.peek()
	if p.accept("...") {
		p.nest()
		defer p.unnest()
		below := p.specApplication()
		return &surface.Spec{Span: p.span(start), Kind: surface.AnywhereSpec, Args: []*surface.Spec{below}}
	}
	s := p.specAtom()
	for start.kind == upper && (p.at("!") || p.at("?") || p.at(lower) || p.at(upper) || p.at("(")) {
		s.Args = append(s.Args, p.specAtom())
	}
	if start.kind == "!" && p.accept("::") {
		s.Type = p.plainType()
	}
	s.Span = p.span(start)
	return s
}

func (p *parser) specAtom() *surface.Spec {
	start := p.peek()
	s := &surface.Spec{}
	switch start.kind {
	case "!":
		s.Kind = surface.UpdatedSpec
	case "?":
		s.Kind = surface.KeptSpec
	case lower:
		s.Kind, s.Name = surface.NamedSpec, start.text
	case upper:
		s.Kind, s.Name = surface.ConstructSpec, start.text
	case "(":
		parts := bracketed(p, p.spec)
		if len(parts) != 1 {
			panic(p.errorAt(start, "expected one spec in these parentheses", "a pair is written `Pair s1 s2`"))
		}
		return parts[0]
	default:
		panic(p.expected("a spec"))
	}
	s.Span = p.span(p.take())
	return s
}
