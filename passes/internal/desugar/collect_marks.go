package desugar

// collect-marks wraps each statement of a body in a Statement that holds its marks:
//
//	x = (f !a) !b    =>    x = f a    with the mark a, and the trailing mark b

import (
	"fmt"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/recovery"
)

// CollectMarks leaves no mark inside an expression.
func CollectMarks(p *surface.Program, diagnostics *source.Diagnostics) {
	for _, m := range p.Modules {
		for _, f := range surface.Each(m.Funcs) {
			if f.Body == nil {
				continue
			}
			c := collector{diagnostics: diagnostics, function: f.Source}
			c.child = c.expr
			if c.block(f.Body); c.failed {
				recovery.DropBody(f)
			}
		}
	}
}

type collector struct {
	diagnostics *source.Diagnostics
	function    string
	statement   *surface.Statement // the innermost
	failed      bool
	child       func(*surface.Expr) // c.expr, allocated once
}

func (c *collector) block(b *surface.Block) {
	outer := c.statement
	for i, e := range b.Stmts {
		s := &surface.Statement{Node: *e.Info(), Body: e}
		b.Stmts[i], c.statement = s, s
		c.expr(&s.Body)
	}
	c.statement = outer
}

func (c *collector) expr(slot *surface.Expr) {
	switch n := (*slot).(type) {
	case *surface.Block:
		c.block(n)
	case *surface.Marked:
		// The original allows a ! before a function that is not called.
		if _, isFunction := n.Var.(*surface.Global); !isFunction || n.Pos.Notation() != source.Classic {
			c.statement.Marks = append(c.statement.Marks, c.mark(n))
		}
		*slot = n.Var
	case *surface.Marking:
		*slot = n.Body
		c.expr(slot)
		for _, marked := range n.Marks {
			c.statement.Trailing = append(c.statement.Trailing, c.mark(marked.(*surface.Marked)))
		}
	default:
		n.Children(c.child)
	}
}

func (c *collector) mark(n *surface.Marked) *surface.Mark {
	mark := &surface.Mark{Name: surface.Name{Span: *n.Var.At()}, Spec: n.Spec}
	switch v := n.Var.(type) {
	case *surface.Local:
		mark.Name.Text = v.Name
	case *surface.StateVar:
		mark.Name.Text, mark.State = v.Name, true
	case *surface.Global:
		c.fail(n, fmt.Sprintf("`%s` is not a variable, so it cannot be marked", v.Name),
			"a `!` stands before a function only in a call; as an argument the call needs parentheses, as in `g (!f a)`")
	case *surface.Deref:
		c.fail(n, "only a variable can be marked", "put the `!` after the stars, as in `*!p`")
	default:
		c.fail(n, "only a variable can be marked", "bind the value to a name first; a call that uses state is written "+n.Pos.Spell("`(!f a)`", "`!f(a)`"))
	}
	return mark
}

func (c *collector) fail(n *surface.Marked, message, help string) {
	c.diagnostics.Add(n.Pos, source.Syntax, c.function, message).Help = help
	c.failed = true
}
