package desugar

// remove-and-or spells out short-circuiting:
//
//	a && b    =>    if a then b else False
//	a || b    =>    if a then True else b

import "pawns/ir/surface"

// RemoveAndOr leaves no Binary.
func RemoveAndOr(p *surface.Program) {
	rewrite(p, func(n *surface.Binary) surface.Expr {
		if n.Op == "&&" {
			return &surface.If{Cond: n.L, Then: n.R, Else: builtin(n.Node, "False")}
		}
		return &surface.If{Cond: n.L, Then: builtin(n.Node, "True"), Else: n.R}
	})
}
