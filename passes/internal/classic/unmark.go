package classic

import (
	"pawns/ir/surface"
	"pawns/passes/internal/parsing"
)

// unmarkFunctions drops the `!` that the original allows before a function of the
// module when it is not called:  !f  =>  f.
func unmarkFunctions(m *surface.Module) {
	isFunction := map[string]bool{}
	for _, f := range m.Funcs {
		isFunction[f.Name.Text] = len(f.Params) > 0
	}
	for _, s := range m.Signatures {
		if _, isArrow := s.Type.(*surface.TypeArrow); isArrow {
			isFunction[s.Name.Text] = true
		}
	}
	for _, f := range m.Funcs {
		if f.Body == nil {
			continue
		}
		var locals map[string]bool
		trailing := map[surface.Expr]bool{}
		surface.Walk(f.Body, func(e surface.Expr) bool {
			if marking, ok := e.(*surface.Marking); ok {
				for _, mark := range marking.Marks {
					trailing[mark] = true
				}
			}
			return true
		})
		surface.Rewrite(f.Body, func(n *surface.Marked) surface.Expr {
			name := n.Var.(*surface.Ident).Name
			if !isFunction[name] || n.Spec != nil || trailing[n] {
				return n
			}
			if locals == nil {
				locals = parsing.BoundNames(f)
			}
			if locals[name] {
				return n
			}
			return n.Var
		})
	}
}
