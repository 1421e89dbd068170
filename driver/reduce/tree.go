package reduce

import (
	"slices"
	"strings"

	"pawns/ir/surface"
)

// The stages in this file go by the syntax tree, and have no cuts for a text that does not parse.

// eachExpr visits the expressions in the bodies of functions, each before its parts.
func (p *program) eachExpr(visit func(surface.Expr)) {
	if p.tree == nil {
		return
	}
	for _, f := range p.tree.Funcs {
		if f.Body != nil {
			surface.Walk(f.Body, func(e surface.Expr) bool {
				visit(e)
				return true
			})
		}
	}
}

// extent returns the text from one node to the end of another, widened to whole pairs of brackets.
func (p *program) extent(first, last *surface.Span) span {
	s := span{first.Pos.Offset, max(first.Pos.Offset, last.End)}
	i, _ := slices.BinarySearchFunc(p.tokens, s.from, func(t token, offset int) int { return t.from - offset })
	for ; i < len(p.tokens) && p.tokens[i].to <= s.to; i = p.atomEnd(i) {
		partner := p.tokens[p.tokens[i].partner]
		s = span{min(s.from, partner.from), max(s.to, partner.to)}
	}
	return s
}

func (p *program) spanOf(e surface.Expr) span { return p.extent(e.At(), e.At()) }

// statements cuts the statements of blocks and the alternatives of cases, and puts a branch in place of its case or if.
func statements(p *program) (cuts []cut) {
	p.eachExpr(func(e surface.Expr) {
		var items []span
		switch e := e.(type) {
		case *surface.Block:
			for _, statement := range e.Stmts {
				items = append(items, p.spanOf(statement))
			}
		case *surface.Case:
			for _, alt := range e.Alts {
				items = append(items, p.extent(alt.Pattern.At(), alt.Body.At()))
			}
			cuts = append(cuts, p.toParts(e)...)
		case *surface.If:
			cuts = append(cuts, p.toParts(e)...)
		}
		if len(items) < 2 {
			return
		}
		cuts = append(cuts, halving(len(items), func(first, end int) cut {
			// Taking all the text up to a neighbour takes the separator too, whatever it is.
			s := span{items[max(0, first-1)].to, items[end-1].to}
			if end < len(items) {
				s = span{items[first].from, items[end].from}
			}
			return p.with(s, "")
		})...)
	})
	return cuts
}

// variables cuts the binding of a variable, and gives its uses its value, or one of the variables just before it.
func variables(p *program) (cuts []cut) {
	const nearest = 3
	p.eachExpr(func(e surface.Expr) {
		block, ok := e.(*surface.Block)
		if !ok {
			return
		}
		var earlier []string
		for i, statement := range block.Stmts {
			if bind, ok := statement.(*surface.Bind); ok && i+1 < len(block.Stmts) {
				value, rest := p.spanOf(bind.Value), p.extent(block.Stmts[i+1].At(), block.Stmts[len(block.Stmts)-1].At())
				text := p.text[value.from:value.to]
				for _, other := range append([]string{text, "(" + text + ")"}, earlier[max(0, len(earlier)-nearest):]...) {
					cuts = append(cuts, func() string {
						return p.with(span{p.spanOf(bind).from, rest.to}, p.renamed(rest, bind.Name.Text, other))()
					})
				}
				earlier = append(earlier, bind.Name.Text)
			}
		}
	})
	return cuts
}

// renamed returns the text of a span, with another text wherever it has a name.
func (p *program) renamed(s span, name, other string) string {
	var text strings.Builder
	for _, t := range p.tokens {
		if t.text == name && s.from <= t.from && t.to <= s.to {
			text.WriteString(p.text[s.from:t.from] + other)
			s.from = t.to
		}
	}
	return text.String() + p.text[s.from:s.to]
}

// expressions puts in place of each expression a constant, or one of its parts.
func expressions(p *program) (cuts []cut) {
	constants := p.constants()
	p.eachExpr(func(e surface.Expr) {
		if block, ok := e.(*surface.Block); ok && len(block.Stmts) == 1 {
			return // Its statement comes next.
		}
		for _, constant := range constants {
			cuts = append(cuts, p.with(p.spanOf(e), constant))
		}
		cuts = append(cuts, p.toParts(e)...)
	})
	return cuts
}

// toParts lists the cuts that put a part of an expression in its place.
func (p *program) toParts(e surface.Expr) (cuts []cut) {
	outer := p.spanOf(e)
	e.Children(func(child *surface.Expr) {
		inner := p.spanOf(*child)
		if b, ok := (*child).(*surface.Block); ok && len(b.Stmts) > 0 { // It may have braces.
			inner = p.extent(b.Stmts[0].At(), b.Stmts[len(b.Stmts)-1].At())
		}
		cuts = append(cuts, p.hoisting(outer, inner))
	})
	return cuts
}

// constants returns one of each type that is likely to be needed. A reducer cannot count on knowing the types.
func (p *program) constants() []string {
	const most = 6
	constants := []string{"()", "0", "[]"}
	if p.classic {
		constants = []string{"void", "0", "nil"}
	}
	if p.tree == nil {
		return constants
	}
	for _, data := range p.tree.Datas {
		if i := slices.IndexFunc(data.Constructors, func(c *surface.ConstructorDecl) bool { return len(c.Fields) == 0 }); i >= 0 && len(constants) < most {
			name := data.Constructors[i].Name
			constants = append(constants, p.text[name.Pos.Offset:name.End])
		}
	}
	return constants
}
