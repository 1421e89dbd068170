package convert

// These rules run bottom up.

import (
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/notation/parsing"
)

func (c *converter) expr(slot *surface.Expr) {
	switch n := (*slot).(type) {
	case *surface.Ident:
		*slot = c.ident(n)
	case *surface.Apply:
		if con, ok := n.Fn.(*surface.Con); ok && con.Builtin && len(n.Args) == 2 && !n.Bang {
			switch con.Name {
			case "Pair":
				*slot = &surface.Tuple{Node: n.Node, First: n.Args[0], Second: n.Args[1]}
			case "Cons":
				*slot = &surface.Binary{Node: n.Node, Op: ":", L: n.Args[0], R: n.Args[1]}
				if rest, ok := n.Args[1].(*surface.List); ok {
					*slot = &surface.List{Node: n.Node, Elems: append([]surface.Expr{n.Args[0]}, rest.Elems...)}
				}
			}
		}
	case *surface.Marked:
		if c.Globals[n.Var.At().Pos.Offset] != nil { // The original allows a ! before a function that is not called.
			*slot = n.Var
		}
	case *surface.Marking:
		for i, mark := range n.Marks { // But not after a statement, where it stays an error.
			if _, ok := mark.(*surface.Marked); !ok {
				n.Marks[i] = &surface.Marked{Node: *mark.Info(), Var: mark}
			}
		}
	case *surface.Bind:
		if n.Name.Text = lowerName(n.Name.Text); n.Name.Text == "void" {
			n.Name.Text = "_"
		}
	}
	c.finishChildren(*slot)
}

func (c *converter) ident(n *surface.Ident) surface.Expr {
	constructor, ok := c.Constructors[n.Pos.Offset]
	switch {
	case ok && constructor.Builtin && constructor.Name == "Nil":
		return &surface.List{Node: n.Node}
	case ok: // Builtin asks the parent for sugar.
		return &surface.Con{Node: n.Node, Name: upperName(constructor.Name), Builtin: constructor.Builtin}
	}
	switch home := c.Globals[n.Pos.Offset]; {
	case home == nil || home == n.Pos.File:
	case home.Bundled && n.Name == "apply":
		c.usesApply = true
	case lowerName(n.Name) != n.Name:
		c.refuse(n.Pos, "another module defines this as `"+n.Name+"`, which "+unspeakable, renameFirst)
	}
	n.Name = lowerName(n.Name)
	return n
}

// finishChildren rewrites the parts of e whose form depends on where they stand.
func (c *converter) finishChildren(e surface.Expr) {
	e.Children(func(slot *surface.Expr) {
		switch n := (*slot).(type) {
		case *surface.Con:
			if n.Builtin && n.Name != "()" {
				n.Builtin = false
				c.checkVisible(n.Pos)
			}
		case *surface.Block:
			if !isBranch(e, slot) { // What every alternative binds outlives a case, as it does braces.
				unit := &surface.Con{Node: surface.Node{Span: surface.Span{Pos: n.Pos, End: n.Pos.Offset}}, Name: "()", Builtin: true}
				*slot = &surface.Case{Node: n.Node, Scrutinee: unit, Alts: []*surface.Alt{{Pattern: &surface.Pattern{Node: unit.Node}, Body: n}}}
			}
		}
	})
}

func isBranch(parent surface.Expr, slot *surface.Expr) bool {
	switch n := parent.(type) {
	case *surface.If:
		return slot != &n.Cond
	case *surface.Case:
		return slot != &n.Scrutinee
	}
	return false
}

func (c *converter) checkVisible(at source.Pos) {
	if constructor := c.Constructors[at.Offset]; constructor.Hidden {
		c.refuse(at, "only its arity tells this constructor from another `"+constructor.Name+"`", "rename the one that the program declares")
	}
}

func (c *converter) pattern(p *surface.Pattern) {
	constructor, ok := c.Constructors[p.Pos.Offset]
	if !ok {
		if p.Name != "" {
			p.Name = lowerName(p.Name)
		}
		return
	}
	p.Kind, p.Name = surface.ConPattern, upperName(constructor.Name)
	arity, hasSugar := sugarArity(p.Name)
	if p.Builtin = constructor.Builtin && hasSugar && arity == len(p.Args); !p.Builtin {
		c.checkVisible(p.Pos)
	}
}

func (c *converter) spec(s *surface.Spec) {
	constructor, ok := c.Constructors[s.Pos.Offset]
	switch {
	case s.Kind != surface.NamedSpec && s.Kind != surface.ConstructSpec || parsing.IsStateSpec(s):
	case ok:
		s.Kind, s.Name = surface.ConstructSpec, upperName(constructor.Name)
		c.checkVisible(s.Pos)
	case s.Kind == surface.NamedSpec:
		s.Name = lowerName(s.Name)
	}
}

func typeExpr(slot *surface.TypeExpr) {
	switch t := (*slot).(type) {
	case *surface.TypeVar:
		t.Name = typeVariable(t.Name)
	case *surface.TypeApp:
		t.Name = upperName(t.Name)
	case *surface.TypeArrow:
		for _, item := range t.Implicit {
			item.State.Text = lowerName(item.State.Text)
		}
		if t.Sharing != nil {
			sharing(t)
		}
	}
}

// sharing respells the variables of a sharing clause, among which the words that start a clause cannot be.
func sharing(arrow *surface.TypeArrow) {
	s := arrow.Sharing
	parameters(s.Params, typeVariable)
	s.Result.Text = typeVariable(s.Result.Text)
	v := surface.Visitor{
		Pattern: func(p *surface.Pattern) { p.Name = inSignature(p.Name) },
		Expr: func(e *surface.Expr) {
			switch n := (*e).(type) {
			case *surface.Ident:
				n.Name = inSignature(n.Name)
			case *surface.Bind:
				n.Name.Text = inSignature(n.Name.Text)
			}
		},
	}
	v.Decl(&surface.Signature{Type: arrow})
}
