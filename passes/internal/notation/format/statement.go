package format

// A block is one statement on the line of its `=`, `->`, `then` or `else`, or starts a line of
// its own. So no line is ever measured against a column that depends on the text before it.

import (
	"strings"

	"pawns/ir/surface"
	"pawns/passes/internal/notation/format/doc"
	"pawns/passes/internal/notation/paper"
)

func statements(block surface.Expr) []surface.Expr { return block.(*surface.Block).Stmts }

// sequence prints the statements of a block, with a line between them.
func (p *printer) sequence(block surface.Expr, line doc.Doc) doc.Doc {
	var parts []doc.Doc
	for i, s := range statements(block) {
		if i > 0 {
			parts = append(parts, p.itemGap(line, start(s)))
		}
		parts = append(parts, p.expr(s, statement))
	}
	return doc.Concat(parts...)
}

// indented prints a block after a line, which breaks with the group around it.
func (p *printer) indented(block surface.Expr, line doc.Doc) doc.Doc {
	all := statements(block)
	return doc.Nest(p.firstGap(line, start(all[0])), p.sequence(block, doc.Break()), p.closing(all[0].At().Pos.Column(), block.At().End))
}

// body prints the block of a definition, a lambda or an alternative.
func (p *printer) body(block surface.Expr) doc.Doc {
	if all := statements(block); len(all) == 1 && p.hangs(all[0]) {
		return doc.Concat(p.hanging(all[0]), doc.Nest(p.closing(all[0].At().Pos.Column(), block.At().End)))
	}
	return doc.Group(p.indented(block, doc.Line(" ")))
}

// hangs reports whether e may start on the line of the sign before it, and go on below.
func (p *printer) hangs(e surface.Expr) bool {
	switch n := e.(type) {
	case *surface.Case:
		return !p.hasCommentBefore(n.Scrutinee.At().End)
	case *surface.Lambda:
		return !p.hasCommentBefore(n.Params[len(n.Params)-1].Name.End)
	}
	return false
}

func (p *printer) hanging(e surface.Expr) doc.Doc {
	var head, whole doc.Doc
	switch n := e.(type) {
	case *surface.Case:
		head = p.caseHead(n)
		whole = p.cases(n, head)
	case *surface.Lambda:
		head = p.lambdaHead(n)
		whole = doc.Concat(head, p.body(n.Body))
	}
	below := doc.Nest(doc.Break(), whole)
	if room, ok := head.Width(); ok {
		return doc.IfRoom(room+1, doc.Concat(doc.Text(" "), whole), below)
	}
	return below
}

// value prints what follows the `=` of a binding or the `:=` of an update.
func (p *printer) value(e surface.Expr, needed level) doc.Doc {
	if needed <= open && p.hangs(e) {
		return p.hanging(e)
	}
	return doc.Group(doc.Nest(p.gap(doc.Line(" "), start(e)), p.expr(e, needed)))
}

func (p *printer) binding(n *surface.Bind) doc.Doc {
	return doc.Concat(doc.Text(strings.Repeat("*", n.Stars)+n.Name.Text), p.sign(n.Name.End, " ="), p.value(n.Value, open))
}

func (p *printer) assignment(n *surface.Assign) doc.Doc {
	needed := open
	if endsInMark(n.Value) { // It would mark the update.
		needed = atom
	}
	return doc.Concat(p.prefixed("*", n.Ref, atom), p.sign(n.Ref.At().End, " :="), p.value(n.Value, needed))
}

func endsInMark(e surface.Expr) bool {
	var last surface.Expr
	e.Children(func(child *surface.Expr) { last = *child })
	switch n := e.(type) {
	case *surface.Marking:
		return true
	case *surface.Apply:
		_, isMarked := last.(*surface.Marked)
		return isMarked && !paper.IsBackQuoted(n) || paper.IsBackQuoted(n) && endsInMark(last)
	case *surface.Binary, *surface.Negate, *surface.Case, *surface.If, *surface.Lambda, *surface.Block:
		return endsInMark(last)
	}
	return false
}

// hasBareMarks reports whether n is written `*!p := e !b`, and plainly means that.
func hasBareMarks(n *surface.Marking) bool {
	update, ok := n.Body.(*surface.Assign)
	if !ok || start(n) != start(update) {
		return false
	}
	plain := true
	surface.Walk(update.Value, func(e surface.Expr) bool {
		switch e.(type) {
		case *surface.Marked, *surface.Block:
			plain = false
		}
		return plain
	})
	return plain
}

func (p *printer) marking(n *surface.Marking) doc.Doc {
	needed := atom + 1
	if hasBareMarks(n) {
		needed = statement
	}
	parts := []doc.Doc{p.expr(n.Body, needed)}
	for _, mark := range n.Marks {
		parts = append(parts, doc.Text(" "), p.argument(mark))
	}
	return doc.Concat(parts...)
}

func (p *printer) lambdaHead(n *surface.Lambda) doc.Doc {
	return doc.Concat(doc.Text("\\"), p.param(n.Params[0]), p.params(n.Params[1:]), p.sign(n.Params[len(n.Params)-1].Name.End, " ->"))
}

func (p *printer) param(param *surface.Param) doc.Doc {
	if param.Marked {
		return doc.Concat(p.leaf(&param.Name, "!"+param.Name.Text), p.narrowing(param.Spec))
	}
	return p.leaf(&param.Name, param.Name.Text)
}

func (p *printer) params(params []*surface.Param) doc.Doc {
	var parts []doc.Doc
	for _, param := range params {
		parts = append(parts, doc.Group(p.gap(doc.Line(" "), start(&param.Name))), p.param(param))
	}
	return doc.Nest(doc.Nest(parts...))
}

// head prints the expression between `if` and `then`, or `case` and `of`.
func (p *printer) head(before string, e surface.Expr, after string) doc.Doc {
	return doc.Concat(doc.Text(before), doc.Nest(p.expr(e, ascription)), p.sign(e.At().End, after))
}

// isPlain reports whether a block is one statement that nothing after it on the line can continue.
func isPlain(block surface.Expr) bool {
	all := statements(block)
	last := all[0]
	switch n := last.(type) {
	case *surface.Bind:
		last = n.Value
	case *surface.Assign:
		last = n.Value
	}
	return len(all) == 1 && levelOf(last) != open
}

// conditional keeps to one line only an `if` whose branches are plain.
func (p *printer) conditional(n *surface.If) doc.Doc {
	line := doc.Line(" ")
	if !isPlain(n.Then) || n.Else != nil && (!isPlain(n.Else) || levelOf(statements(n.Then)[0]) == statement || levelOf(statements(n.Else)[0]) == statement) {
		line = doc.Break()
	}
	var parts []doc.Doc
	for keyword := "if "; ; keyword = " if " {
		parts = append(parts, p.head(keyword, n.Cond, " then"), p.indented(n.Then, line))
		if n.Else == nil {
			return doc.Group(parts...)
		}
		rest := statements(n.Else)
		parts = append(parts, p.firstGap(line, p.introducer(start(rest[0]))), doc.Text("else"))
		next, chained := rest[0].(*surface.If)
		if !chained || len(rest) > 1 || p.hasCommentBefore(start(next)) {
			return doc.Group(append(parts, p.indented(n.Else, line))...)
		}
		n = next
	}
}

func (p *printer) caseHead(n *surface.Case) doc.Doc { return p.head("case ", n.Scrutinee, " of") }

// cases keeps to one line only a `case` with one plain alternative.
func (p *printer) cases(n *surface.Case, head doc.Doc) doc.Doc {
	line := doc.Break()
	if len(n.Alts) == 1 && isPlain(n.Alts[0].Body) {
		line = doc.Line(" ")
	}
	var parts []doc.Doc
	gap := p.firstGap
	for _, alt := range n.Alts {
		parts = append(parts, gap(line, start(alt.Pattern)), p.pattern(alt.Pattern, construction), p.sign(alt.Pattern.End, " ->"), p.body(alt.Body))
		gap = p.itemGap
	}
	return doc.Group(head, doc.Nest(parts...))
}
