package paper

import "pawns/ir/surface"

// layout is the context that blocks and brackets set, and restore when they end.
type layout struct {
	// fence hides every line that starts in this column or left of it.
	fence int
	// anchor is the column of the innermost statement, alternative or declaration
	// that starts a line. What hangs below that line must be right of it.
	anchor            int
	anchorIsStatement bool

	inCondition bool
}

func (p *parser) restore(saved layout) { p.layout = saved }

// loosen lowers the fence for a part that a bracket or keyword will end.
func (p *parser) loosen() (saved layout) {
	saved = p.layout
	p.fence = min(p.fence, p.anchor)
	return saved
}

// startItem admits the next token as the start of a statement or alternative.
func (p *parser) startItem(isStatement bool) {
	p.admitted = p.index
	if t := p.raw(); t.first {
		p.anchor, p.anchorIsStatement = t.column, isStatement
	}
}

// block parses statements that line up with the next token.
func (p *parser) block() *surface.Block {
	p.nest()
	defer p.unnest()
	defer p.restore(p.layout)
	start := p.raw()
	if start.first && start.column <= p.anchor {
		p.fence = p.anchor
		panic(p.expected("an expression"))
	}
	p.fence = start.column
	var statements []surface.Expr
	for more := true; more; more = p.nextStatement() {
		p.startItem(true)
		statements = append(statements, p.statement())
	}
	return &surface.Block{Node: p.node(start), Stmts: statements}
}

// nextStatement skips semicolons, and reports whether the block goes on.
func (p *parser) nextStatement() bool {
	separated := false
	for p.raw().kind == ";" && (!p.raw().first || p.raw().column >= p.fence) {
		separated = true
		p.take()
	}
	switch t := p.raw(); {
	case t.closes(), t.kind == ",", t.kind == "then", t.kind == "else", t.kind == "of", t.kind == boundary,
		p.inCondition && t.isClauseWord():
		return false
	case t.first:
		return t.column == p.fence || separated && t.column > p.fence
	}
	return separated
}

func (p *parser) caseExpr() surface.Expr {
	start := p.take()
	scrutinee := p.head("of")
	defer p.restore(p.layout)
	first := p.raw()
	if first.first && (first.column < p.anchor || first.column == p.anchor && !p.anchorIsStatement) {
		p.fence = p.anchor
		panic(p.expected("an alternative"))
	}
	sharesColumn := first.column == p.anchor || first.column == p.fence
	p.fence = first.column
	var alts []*surface.Alt
	for {
		p.startItem(false)
		pattern := p.pattern()
		p.expect("->")
		alts = append(alts, &surface.Alt{Pattern: pattern, Body: p.block()})
		t := p.raw()
		if !t.first || t.column != p.fence || (sharesColumn || !t.startsOperand() || t.isClauseWord()) && !p.atAlternative() {
			return &surface.Case{Node: p.node(start), Scrutinee: scrutinee, Alts: alts}
		}
	}
}

// atAlternative reports whether the next line reads `pattern ->`.
func (p *parser) atAlternative() bool {
	for i := 0; ; i++ {
		t := p.ahead(i)
		if i > 0 && t.first && t.column <= p.fence && !t.closes() {
			return false
		}
		switch t.kind {
		case "->", "|": // A guard is best explained as part of an alternative.
			return true
		case lower, upper, number, quoted, deref, "_", "(", ")", "[", "]", ",", ":", "-":
		default:
			return false
		}
	}
}

// head parses the expression after `case` or `if`, and the keyword that ends it.
func (p *parser) head(keyword kind) surface.Expr {
	defer p.restore(p.loosen())
	e := p.expr()
	if p.raw().kind == keyword {
		p.admitted = p.index
	}
	p.expect(keyword)
	return e
}

// lineStart returns the index of the first token on the next token's line.
func (p *parser) lineStart() int {
	i := p.index
	for !p.tokens[i].first {
		i--
	}
	return i
}

// ifColumn returns the column in which the `if` that comes next counts as standing.
func (p *parser) ifColumn() int {
	i := p.index
	for !p.tokens[i].first {
		if i--; p.tokens[i].kind == "if" {
			return p.raw().column
		}
	}
	return p.tokens[i].column
}

func (p *parser) ifExpr(column int) surface.Expr {
	start := p.take()
	e := &surface.If{Cond: p.head("then")}
	e.Then = p.block()
	if t := p.raw(); t.kind == "else" && t.column >= column {
		p.take()
		if next := p.raw(); next.kind == "if" && !next.first {
			p.link()
			chained := p.ifExpr(column)
			e.Else = &surface.Block{Node: p.node(next), Stmts: []surface.Expr{chained}}
		} else {
			e.Else = p.block()
		}
	}
	e.Node = p.node(start)
	return e
}
