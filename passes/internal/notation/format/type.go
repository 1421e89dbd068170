package format

import (
	"cmp"
	"slices"

	"pawns/ir/surface"
	"pawns/passes/internal/notation/format/doc"
	"pawns/passes/internal/notation/paper"
)

func hasClauses(t surface.TypeExpr) bool {
	arrow, ok := t.(*surface.TypeArrow)
	return ok && (arrow.Sharing != nil || len(arrow.Implicit) > 0)
}

// plainType prints a type in a place where no clauses may follow.
func (p *printer) plainType(t surface.TypeExpr) doc.Doc {
	if hasClauses(t) {
		return p.typeAtom(t)
	}
	return doc.Group(p.arrows(t))
}

// arrows prints a type without its clauses, and leaves its breaks to the caller's group.
func (p *printer) arrows(t surface.TypeExpr) doc.Doc {
	arrow, ok := t.(*surface.TypeArrow)
	if !ok {
		return p.typeApplication(t)
	}
	parts := []doc.Doc{p.typeApplication(arrow.Params[0])}
	for _, next := range append(slices.Clone(arrow.Params[1:]), arrow.Result) {
		parts = append(parts, p.gap(doc.Line(" "), start(next)), doc.Text("-> "), p.typeApplication(next))
	}
	return doc.Concat(parts...)
}

func (p *printer) typeApplication(t surface.TypeExpr) doc.Doc {
	if app, ok := t.(*surface.TypeApp); ok && !app.Builtin {
		return applied(p, p.leaf(app, app.Name), app.Args, p.typeAtom)
	}
	return p.typeAtom(t)
}

func (p *printer) typeAtom(t surface.TypeExpr) doc.Doc {
	return p.led(t.At(), func() doc.Doc {
		switch n := t.(type) {
		case *surface.TypeVar:
			return doc.Text(n.Name)
		case *surface.TypeApp:
			switch {
			case len(n.Args) == 0:
				return doc.Text(n.Name)
			case n.Builtin && n.Name == "List":
				return bracketed(p, "[]", n, n.Args, false, p.plainType)
			case n.Builtin:
				return bracketed(p, "()", n, n.Args, false, p.plainType)
			}
		}
		return p.parenthesised(t, func() doc.Doc {
			return doc.Group(doc.Group(p.arrows(t)), doc.Nest(p.clauses(t, doc.Line(" "))))
		})
	})
}

// clause is one of implicit, sharing, pre and post.
type clause struct {
	offset int // comments before this go above it
	print  func() doc.Doc
}

// clauses prints those of a type in the order they were written, each after a line.
func (p *printer) clauses(t surface.TypeExpr, line doc.Doc) doc.Doc {
	if !hasClauses(t) {
		return doc.Doc{}
	}
	arrow := t.(*surface.TypeArrow)
	var all []clause
	if len(arrow.Implicit) > 0 {
		all = append(all, clause{start(&arrow.Implicit[0].State), func() doc.Doc { return p.implicits(arrow.Implicit) }})
	}
	if s := arrow.Sharing; s != nil {
		all = append(all, clause{start(s), func() doc.Doc { return p.sharing(s) }})
		all = append(all, p.condition(s, "pre", s.Pre, "nosharing")...)
		if s.Inferred {
			all = append(all, p.condition(s, "post", nil, "inferred")...)
		} else {
			all = append(all, p.condition(s, "post", s.Post, "nosharing")...)
		}
	}
	slices.SortStableFunc(all, func(a, b clause) int { return cmp.Compare(a.offset, b.offset) })
	var parts []doc.Doc
	for _, c := range all {
		parts = append(parts, p.firstGap(line, c.offset), c.print())
	}
	return doc.Concat(parts...)
}

type implicit struct {
	*surface.Name
	access string
}

func (p *printer) implicits(items []*surface.Implicit) doc.Doc {
	var all []implicit
	for _, item := range items {
		all = append(all, implicit{&item.State, item.Access})
	}
	return doc.Concat(doc.Text("implicit "), doc.Align(filled(p, all, func(i implicit) string { return i.access + " " + i.Text })))
}

func (p *printer) sharing(s *surface.Sharing) doc.Doc {
	name := p.word(p.tokenFrom(start(s)) + 1)
	if !paper.IsVariable(name) {
		name = "_"
	}
	end := start(s)
	if len(s.Params) > 0 {
		end = s.Params[len(s.Params)-1].Name.End
	}
	return doc.Concat(doc.Text("sharing "+name), p.params(s.Params), p.sign(end, " = "), p.leaf(&s.Result, s.Result.Text))
}

// condition returns a pre or post clause, or none if it was left out.
func (p *printer) condition(s *surface.Sharing, keyword string, block *surface.Block, otherwise string) []clause {
	if block == nil {
		if at, written := p.findClause(s, keyword); written {
			return []clause{{at, func() doc.Doc { return doc.Text(keyword + " " + otherwise) }}}
		}
		return nil
	}
	return []clause{{start(block.Stmts[0]), func() doc.Doc {
		if unit, ok := block.Stmts[0].(*surface.Con); ok && len(block.Stmts) == 1 {
			return doc.Text(keyword + " " + unit.Name)
		}
		line := doc.Line("; ")
		if slices.ContainsFunc(block.Stmts, func(e surface.Expr) bool { return !isPlain(&surface.Block{Stmts: []surface.Expr{e}}) }) {
			line = doc.Break()
		}
		return doc.Concat(doc.Text(keyword+" "), doc.Align(doc.Group(p.sequence(block, line))))
	}}}
}

// findClause looks for a keyword among the clauses after s, as the tree does not tell `nosharing` from nothing.
func (p *printer) findClause(s *surface.Sharing, keyword string) (offset int, found bool) {
	depth := 0
	for i := p.tokenFrom(s.End); i < len(p.tokens) && p.tokens[i].Start < p.declEnd && depth >= 0; i++ {
		switch word := p.word(i); {
		case word == "(" || word == "[" || word == "{":
			depth++
		case word == ")" || word == "]" || word == "}":
			depth--
		case depth == 0 && word == "sharing":
			return 0, false
		case depth == 0 && word == keyword:
			return p.tokens[i].Start, true
		}
	}
	return 0, false
}
