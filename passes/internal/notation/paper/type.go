package paper

import "pawns/ir/surface"

// plainType parses a type that no clauses follow.
func (p *parser) plainType() surface.TypeExpr {
	start := p.peek()
	last := p.typeApplication()
	var params []surface.TypeExpr
	for p.accept("->") {
		p.link()
		params = append(params, last)
		last = p.typeApplication()
	}
	if params == nil {
		return last
	}
	return &surface.TypeArrow{Span: p.span(start), Params: params, Result: last}
}

func (p *parser) typeApplication() surface.TypeExpr {
	start := p.peek()
	t := p.typeAtom()
	if start.kind == upper {
		app := t.(*surface.TypeApp)
		app.Args = p.typeAtoms()
		app.Span = p.span(start)
	} else if start.kind == lower && p.atTypeAtom() {
		panic(p.errorAt(start, "the type variable `"+start.text+"` cannot take arguments", "the name of a type starts with a capital letter"))
	}
	return t
}

func (p *parser) atTypeAtom() bool {
	t := p.peek()
	return t.kind == upper || t.kind == "(" || t.kind == "[" || t.kind == lower && !t.isClauseWord() && !t.isWord("deriving")
}

func (p *parser) typeAtoms() (atoms []surface.TypeExpr) {
	for p.atTypeAtom() {
		atoms = append(atoms, p.typeAtom())
	}
	return atoms
}

func (p *parser) typeAtom() surface.TypeExpr {
	start := p.peek()
	switch {
	case !p.atTypeAtom():
		panic(p.expected("a type"))
	case p.accept(lower):
		return &surface.TypeVar{Span: p.span(start), Name: start.text}
	case p.accept(upper):
		return &surface.TypeApp{Span: p.span(start), Name: start.text}
	}
	parts := bracketed(p, p.fullType)
	name := tupleName(len(parts))
	switch {
	case start.kind == "[" && len(parts) != 1:
		panic(p.errorAt(start, "a list type has one element type, as in `[Int]`", ""))
	case start.kind == "[":
		name = "List"
	case len(parts) == 1:
		return parts[0]
	}
	return &surface.TypeApp{Span: p.span(start), Name: name, Builtin: true, Args: parts}
}

// fullType parses a type with its implicit, sharing, pre and post clauses.
func (p *parser) fullType() surface.TypeExpr {
	t := p.plainType()
	arrow, isArrow := t.(*surface.TypeArrow)
	seen := map[string]bool{}
	for p.peek().isClauseWord() {
		switch word := p.take(); {
		case !isArrow:
			panic(p.errorAt(word, "`"+word.text+"` must follow a function type with its arrows written out", ""))
		case seen[word.text], word.text == "sharing" && arrow.Sharing != nil:
			panic(p.errorAt(word, "this type already has a `"+word.text+"` clause", ""))
		case word.text == "implicit":
			arrow.Implicit = append(arrow.Implicit, p.implicits()...)
		case word.text == "sharing":
			arrow.Sharing = p.sharing(word)
		case arrow.Sharing == nil:
			panic(p.errorAt(word, "`"+word.text+"` needs a `sharing` clause before it", "name the parameters and the result, as in `sharing f x y = r`"))
		default:
			seen[word.text] = true
			p.condition(word, arrow.Sharing)
		}
	}
	return t
}

func isAccess(t *token) bool { return t.isWord("ro") || t.isWord("rw") || t.isWord("wo") }

func (p *parser) implicits() (items []*surface.Implicit) {
	for {
		if !isAccess(p.peek()) {
			panic(p.expected("`ro`, `rw` or `wo`"))
		}
		items = append(items, &surface.Implicit{Access: p.take().text, State: p.name(lower)})
		// In brackets, the comma may be that of a pair.
		if p.size.Nesting > 0 && !isAccess(p.ahead(1)) || !p.accept(",") {
			return items
		}
	}
}

func (p *parser) sharing(start *token) *surface.Sharing {
	p.binder()
	s := &surface.Sharing{Params: p.params()}
	p.expect("=")
	if p.peek().isClauseWord() {
		panic(p.expected("a name for the result"))
	}
	s.Result = p.binder()
	s.Span = p.span(start)
	s.PostAt = surface.Span{Pos: p.file.At(s.End), End: s.End}
	return s
}

func (p *parser) condition(word *token, s *surface.Sharing) {
	defer p.restore(p.layout)
	if p.raw().isClauseWord() {
		panic(p.expected("a condition"))
	}
	p.inCondition = true
	start := p.index
	block := p.block()
	if len(block.Stmts) == 1 && p.tokens[start].isWord("nosharing") {
		block = nil
	}
	if text := p.span(&p.tokens[start]); word.text == "post" {
		s.PostAt = text
	} else if s.PostAt.Pos.Offset == s.PostAt.End {
		s.PostAt = surface.Span{Pos: p.file.At(text.End), End: text.End}
	}
	switch {
	case word.text == "pre":
		s.Pre = block
	case block != nil && len(block.Stmts) == 1 && isInferred(block.Stmts[0]):
		s.Inferred = true
	default:
		s.Post = block
	}
	for i := start; i < p.index && !(word.text == "post" && s.Inferred); i++ {
		if t := &p.tokens[i]; t.isWord("inferred") {
			panic(p.errorAt(t, "`inferred` can only be a whole postcondition", ""))
		}
	}
}

func isInferred(e surface.Expr) bool {
	if bind, ok := e.(*surface.Bind); ok {
		e = bind.Value
	}
	ident, ok := e.(*surface.Ident)
	return ok && ident.Name == "inferred"
}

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
