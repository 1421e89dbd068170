package declared

import (
	"slices"

	"pawns/ir/core"
	"pawns/passes/analysis"
	"pawns/passes/sharing"
)

// deathsOfUnnamed keeps each named variable live to the end of its block. The
// others must still die, since no mark could name them.
func deathsOfUnnamed(deaths map[*core.Func]*analysis.Deaths) map[*core.Func]*analysis.Deaths {
	kept := make(map[*core.Func]*analysis.Deaths, len(deaths))
	for f, d := range deaths {
		kept[f] = &analysis.Deaths{After: onlyUnnamed(d.After), OnEntry: onlyUnnamed(d.OnEntry)}
	}
	return kept
}

func onlyUnnamed[At comparable](dying map[At][]*core.Var) map[At][]*core.Var {
	kept := make(map[At][]*core.Var, len(dying))
	for at, vars := range dying {
		kept[at] = slices.DeleteFunc(slices.Clone(vars), func(v *core.Var) bool { return v.Name != "" })
	}
	return kept
}

// assumeCells gives every variable all the components of its type, unless self
// aliases are tracked.
func (fr *frame) assumeCells(st *state) {
	if fr.config.Uses(sharing.SelfAliases) {
		return
	}
	for node, owner := range st.owners {
		if owner != nil {
			st.Pair(node, node)
		}
	}
}

// trackParameters analyses the body as if it began by copying each parameter that
// it assigns through, and used only the copy. The copy is local, so := forgets what
// it reached. The original keeps the past, which the caller may still see.
func (fr *frame) trackParameters(st *state) {
	tracker, ok := fr.Domain.(sharing.ParameterTracker)
	if !ok || !tracker.TracksParameters() || !fr.config.Uses(sharing.StrongUpdate) {
		return
	}
	core.Walk(fr.fn.Body, func(n core.Node) {
		if assign, ok := n.(*core.Assign); ok && slices.Contains(fr.fn.Params, assign.Ref) && fr.isInput(fr.binding(assign.Ref)) {
			fr.binding(assign.Ref).past = true
			fr.alias(st, assign.Ref, assign.Ref)
		}
	})
}
