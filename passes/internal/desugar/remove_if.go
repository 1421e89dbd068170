package desugar

// remove-if makes a choice on a Bool a case like any other:
//
//	if c then a else b    =>    case c of True -> a
//	                                      False -> b
//
// A missing else is ().

import "pawns/ir/surface"

// RemoveIf leaves no If.
func RemoveIf(p *surface.Program) {
	rewrite(p, func(n *surface.If) surface.Expr {
		when := func(value string, body surface.Expr) *surface.Alt {
			pattern := &surface.Pattern{Node: *n.Cond.Info(), Kind: surface.ConPattern, Name: value, Builtin: true}
			return &surface.Alt{Pattern: pattern, Body: body}
		}
		if n.Else == nil {
			n.Else = builtin(n.Node, "()")
		}
		return &surface.Case{Scrutinee: n.Cond, Alts: []*surface.Alt{when("True", n.Then), when("False", n.Else)}}
	})
}
