package typing

import (
	"strconv"

	"pawns/ir/types"
)

// names invents type variables that differ from those in use.
type names struct {
	taken map[string]bool
	next  int
}

func namesIn(ts ...types.Type) *names {
	n := &names{taken: map[string]bool{}}
	var visit func(t types.Type)
	visit = func(t types.Type) {
		if v, ok := resolve(t).(*types.Var); ok {
			n.taken[v.Name] = true
		}
		for _, part := range resolve(t).Parts() {
			visit(part)
		}
	}
	for _, t := range ts {
		visit(t)
	}
	return n
}

func (n *names) fresh() *types.Var {
	for {
		name := string(rune('a' + n.next%26))
		if n.next >= 26 {
			name += strconv.Itoa(n.next / 26)
		}
		if n.next++; !n.taken[name] {
			return &types.Var{Name: name}
		}
	}
}

// settle makes an unknown a new type variable for good.
func (n *names) settle(u *unknown) types.Type {
	u.is = n.fresh()
	return u.is
}
