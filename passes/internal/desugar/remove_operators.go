package desugar

// remove-operators makes each operator but && and || a primitive or a constructor:
//
//	x : xs    =>    Cons x xs
//	-x        =>    0 - x
//	(+)       =>    \a b -> a + b

import "pawns/ir/surface"

// RemoveOperators leaves no Negate or Operator, and no Binary that is strict.
func RemoveOperators(p *surface.Program) {
	rewriteFresh(p, "operand", func(e surface.Expr, fresh func() string) surface.Expr {
		switch n := e.(type) {
		case *surface.Binary:
			return operation(n.Node, n.Op, n.L, n.R)
		case *surface.Negate:
			return operation(n.Node, "-", &surface.Int{Node: n.Node}, n.X)
		case *surface.Operator:
			return lambda(n.Node, 2, fresh, func(operands []surface.Expr) surface.Expr {
				return operation(n.Node, n.Op, operands[0], operands[1])
			})
		}
		return e
	})
}

func operation(at surface.Node, op string, left, right surface.Expr) surface.Expr {
	switch op {
	case "&&", "||":
		return &surface.Binary{Node: at, Op: op, L: left, R: right}
	case ":":
		return builtin(at, "Cons", left, right)
	}
	return &surface.Prim{Node: at, Op: op, L: left, R: right}
}
