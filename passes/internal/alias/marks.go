package alias

import (
	"slices"

	"pawns/ir/core"
	"pawns/passes/sharing"
)

// Marks implements sharing.Result. It analyses the body again.
func (a *Analysis) Marks(f *core.Func) (marks []sharing.Mark) {
	if f.Body == nil || isPure(f) {
		return nil
	}
	for _, update := range a.run(f, a.ownSummary(f), nil).Updates {
		for _, change := range update.Changes {
			if v := change.Part.Var; change.Fault == Unmarked || !coveredByCall(f, update.Node, v) {
				marks = append(marks, sharing.Mark{Node: update.Node, Var: v})
			}
		}
	}
	return marks
}

// coveredByCall reports whether v, which lacks no mark, owes that to the ! before a call.
func coveredByCall(f *core.Func, n core.Node, v *core.Var) bool {
	let, ok := n.(*core.Let)
	if !ok || let.Statement != nil && slices.ContainsFunc(let.Statement.Marks, func(m core.Mark) bool { return m.Var == v }) {
		return false
	}
	if apply, ok := let.Op.(*core.Apply); ok && apply.Fn == v {
		return true
	}
	return slices.ContainsFunc(f.States, func(own *core.StateVar) bool { return own.Var == v })
}
