package layout

import (
	"fmt"
	"slices"

	"pawns/ir/limits"
	"pawns/ir/types"
	"pawns/passes/sharing"
)

// These bound the search for a recursion that a domain never folds.
const (
	longestPath = limits.Components // each prefix of a folded path is a component too, as a rule
	mostLoops   = 64
)

// fold asks the domain, and holds it to the rule about types.
func (e *explorer) fold(from sharing.Path, step sharing.Step) sharing.Path {
	folded := e.folding.Fold(e.root, append(slices.Clone(from), step))
	if !types.Equal(folded.Type(e.root), step.Type) {
		e.blame(append(slices.Clone(from), step), fmt.Sprintf("it gives [%s], which leads to %s and not to %s",
			folded, types.Erased(folded.Type(e.root)), types.Erased(step.Type)))
	}
	return folded
}

func (e *explorer) blame(path sharing.Path, problem string) {
	panic(&sharing.FoldError{Domain: e.folding.Name(), Root: e.root, Path: path, Problem: problem})
}

// checkFinite tells a domain that never folds from one that is only too fine for a type. It
// goes round each recursion that has been met, until the domain gives some path again.
func (e *explorer) checkFinite() {
	tried := map[string]bool{}
	for c := range e.routes {
		loop := e.loopTo(c)
		if len(loop) == 0 || tried[loop.String()] || len(tried) == mostLoops {
			continue
		}
		tried[loop.String()] = true
		path, seen := e.routes[c].folded, map[string]bool{}
		for rounds := 0; !seen[path.String()]; rounds++ {
			if seen[path.String()] = true; len(path) > longestPath || rounds > longestPath {
				e.blame(slices.Concat(e.routes[c].folded, loop), fmt.Sprintf("however often [%s] is repeated, it gives a new path, so the components have no end", loop))
			}
			for _, step := range loop {
				path = e.fold(path, step)
			}
		}
	}
}

// loopTo returns the last steps of the route to a component that lead from its type back to it, or nil.
func (e *explorer) loopTo(c int) (loop sharing.Path) {
	content := e.routes[c].step.Type
	for at := c; content != nil && at != Whole; at = e.routes[at].from {
		if loop = slices.Insert(loop, 0, e.routes[at].step); types.Equal(e.pathTo(e.routes[at].from).Type(e.root), content) {
			return loop
		}
	}
	return nil
}
