package desugar

// saturate-constructors gives every constructor all its arguments:
//
//	(Cons x) xs    =>    Cons x xs
//	Cons (f x)     =>    case f x of a -> \b -> Cons a b
//
// The case evaluates the given argument at once, and only once. Arguments beyond
// the last field stay in an Apply, for the type checker to reject.

import (
	"slices"

	"pawns/ir/surface"
	"pawns/ir/types"
)

// SaturateConstructors leaves no Con.
func SaturateConstructors(p *surface.Program) {
	arities := constructorArities(p)
	// A Construct gathers the arguments around it first, and may still lack some.
	rewrite(p, func(e surface.Expr) surface.Expr {
		switch n := e.(type) {
		case *surface.Con:
			return &surface.Construct{Name: n.Name}
		case *surface.Apply:
			if c, ok := n.Fn.(*surface.Construct); ok {
				taken := min(len(n.Args), arities[c.Name]-len(c.Args))
				c.Args, n.Args = append(c.Args, n.Args[:taken]...), n.Args[taken:]
				if len(n.Args) == 0 {
					c.Span = n.Span
					return c
				}
			}
		}
		return e
	})
	rewriteFresh(p, "field", func(c *surface.Construct, fresh func() string) surface.Expr {
		if missing := arities[c.Name] - len(c.Args); missing > 0 {
			return awaitFields(c, missing, fresh)
		}
		return c
	})
}

func awaitFields(c *surface.Construct, missing int, fresh func() string) surface.Expr {
	var whole surface.Expr
	hole := &whole
	for i, arg := range c.Args {
		switch arg.(type) {
		case *surface.Local, *surface.Int, *surface.String:
			continue
		}
		name, at := fresh(), *arg.Info()
		alt := &surface.Alt{Pattern: &surface.Pattern{Node: at, Kind: surface.VarPattern, Name: name}}
		*hole = &surface.Case{Node: c.Node, Scrutinee: arg, Alts: []*surface.Alt{alt}}
		hole, c.Args[i] = &alt.Body, &surface.Local{Node: at, Name: name}
	}
	*hole = lambda(c.Node, missing, fresh, func(fields []surface.Expr) surface.Expr {
		c.Args = slices.Concat(c.Args, fields)
		return c
	})
	return whole
}

func constructorArities(p *surface.Program) map[string]int {
	arities := map[string]int{}
	for _, d := range types.Builtins() {
		for _, c := range d.Constructors {
			arities[c.Name] = len(c.Fields)
		}
	}
	for _, m := range p.Modules {
		for _, d := range m.Datas {
			for _, c := range d.Constructors {
				arities[c.Name.Text] = len(c.Fields)
			}
		}
	}
	return arities
}
