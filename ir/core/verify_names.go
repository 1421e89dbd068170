package core

import (
	"cmp"
	"slices"
)

// varName spells a variable as the text that was read has it, or else as a dump
// would. That takes a walk, so it waits until a message is made.
type varName struct {
	v *verifier
	x *Var
}

func (v *verifier) name(x *Var) varName { return varName{v, x} }

func (n varName) String() string {
	v, x := n.v, n.x
	if word, ok := v.spelled[x]; ok {
		return word
	}
	if canBeNamed(v.f) {
		if name, ok := Names(v.f)[x]; ok {
			return name
		}
	}
	return cmp.Or(x.Name, "a temporary")
}

// canBeNamed reports whether f is a tree with no part missing, as Names needs.
// The verifier stops at the first fault, so it cannot vouch for the rest.
func canBeNamed(f *Func) bool {
	ok := !slices.Contains(f.Params, nil) && !slices.ContainsFunc(f.States, func(s *StateVar) bool { return s.Var == nil })
	seen := map[*Block]bool{}
	var block func(*Block)
	node := func(n Node) {
		if ok = ok && isComplete(n); ok {
			n.Operands(func(x **Var) { ok = ok && *x != nil })
			n.Blocks(block)
		}
	}
	block = func(b *Block) {
		if ok = ok && b != nil && !seen[b]; ok {
			seen[b] = true
			for _, stmt := range b.Stmts {
				node(stmt)
			}
			node(b.Exit)
		}
	}
	block(f.Body)
	return ok
}

func isComplete(n Node) bool {
	switch n := n.(type) {
	case *Let:
		call, isCall := n.Op.(*Call)
		return n.Var != nil && n.Op != nil && (!isCall || call.Func != nil)
	case *Join:
		return n.Label != nil && !slices.Contains(n.Label.Params, nil)
	case *Loop:
		return n.Label != nil && !slices.Contains(n.Label.Params, nil)
	}
	return n != nil
}
