package desugar

// remove-list-sugar spells out brackets:
//
//	[a, b]    =>    Cons a (Cons b Nil)
//	(a, b)    =>    Pair a b

import (
	"slices"

	"pawns/ir/surface"
)

// RemoveListSugar leaves no List and no Tuple.
func RemoveListSugar(p *surface.Program) {
	rewrite(p, func(e surface.Expr) surface.Expr {
		switch n := e.(type) {
		case *surface.Tuple:
			return builtin(n.Node, "Pair", n.First, n.Second)
		case *surface.List:
			list := builtin(n.Node, "Nil")
			for _, elem := range slices.Backward(n.Elems) {
				list = builtin(*elem.Info(), "Cons", elem, list)
			}
			*list.At() = n.Span
			return list
		}
		return e
	})
}
