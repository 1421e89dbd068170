package declared

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/sharing"
)

// Bounds on the search for a postcondition, which only improves a message.
const (
	maxSuggestedClauses = 6
	maxSuggestedNodes   = 100
)

// CoveringClauses implements sharing.Explainer. It adds the most useful equation one at
// a time, and checks f again, since a recursive call gains what the postcondition does.
func (a *Analysis) CoveringClauses(f *core.Func) (added types.Condition) {
	c := sharing.Contract(f)
	if c.IsDefault() || a.ownSummary(f).Post.Space.Size() > maxSuggestedNodes {
		return nil
	}
	for range maxSuggestedClauses {
		trial := newAnalysis(a.Compiler, a.config, a.deaths, a.arrows)
		trial.original = a
		trial.learnedOf(c).tried = added
		uncovered := trial.run(f, trial.ownSummary(f), asDeclared, nil).uncovered
		if len(uncovered) == 0 {
			return added
		}
		best := a.BestEquation(c, added, uncovered)
		if best == nil {
			break
		}
		added = slices.Concat(added, best)
	}
	return nil
}
