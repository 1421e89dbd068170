package declared

// A contract says that its function runs at the last argument. Code may run sooner, in a definition
// with fewer parameters or in a value that fits a longer arrow, if no caller can tell:
//
//	f :: Ref Int -> () -> Int sharing f p u = n
//	f p = start = *p; \u -> *p - start
//
// Such a stage changes nothing, and returns a closure that keeps the rest of the contract.

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/internal/aliasset"
	"pawns/passes/internal/contract"
	"pawns/passes/internal/layout"
	"pawns/passes/internal/statevars"
	"pawns/passes/sharing"
)

// lastArrow returns the arrow of a function's last parameter; a constant has none.
func lastArrow(f *core.Func) *types.Arrow {
	if f == nil || f.Type == nil {
		return nil
	}
	return statevars.LastArrow(f.Type, len(f.Params)-f.Captured)
}

// isStage reports whether code that runs at an arrow, which may be nil, is before the end of a sharing clause.
func isStage(last *types.Arrow) bool {
	return last != nil && !last.Completes() && !last.Contract.Default
}

// summaryAt returns what the code that runs at an arrow must keep.
func (a *Analysis) summaryAt(last *types.Arrow) *contract.Summary {
	switch {
	case isStage(last):
		return a.Stage(last)
	case last == nil || !last.Completes():
		return a.summary(nil, contract.NoneApart)
	}
	return a.summary(last.Contract, contract.NoneApart)
}

// untypedFormals counts the first parameters of c for which a closure of known, which may be nil,
// was checked whatever they hold.
func (a *Analysis) untypedFormals(c *types.Contract, known *core.Func) int {
	if c == nil {
		return 0
	}
	if last := lastArrow(known); isStage(last) && last.Contract == c && a.assuming(known, context{untyped: true}, nil) != nil {
		return last.Index + 1
	}
	return c.Held
}

// handOver checks the closure that a stage returns. Callers take it to hold just the arguments
// so far, so each of its cells is counted as part of one of those, or as hidden.
func (fr *frame) handOver(st *state, exit *core.Return) {
	closure := fr.binding(exit.Value)
	sources := make([][]int, closure.Size())
	inPlace := true // It holds each argument, and nothing else, where the rest of the contract does.
	for c := range sources {
		sources[c] = fr.sourcesOf(st, closure, c)
		for node := range st.Row(closure.Base + c).All() {
			inPlace = inPlace && node != aliasset.RetypedNode && (node == closure.Base+c || !closure.Holds(node))
		}
		inPlace = inPlace && !slices.ContainsFunc(sources[c], func(position int) bool {
			return layout.ClosurePart(closure.Layout.Top, position) != c
		})
	}
	if inPlace && !fr.in.untyped {
		//rule:skip code runs only at the last argument
		fr.flow(st, exit, exit.Value, fr.stage.Result, false)
		return
	}
	fill := func(into *state, inner, outer *binding) {
		for c := range sources {
			for d := range sources {
				if !st.Has(closure.Base+c, closure.Base+d) {
					continue
				}
				for _, position := range sources[d] {
					into.Inherit(inner.Base+c, outer.Base+layout.ClosurePart(outer.Layout.Top, position))
				}
			}
			if st.Has(closure.Base+c, aliasset.RetypedNode) {
				into.Pair(inner.Base+c, aliasset.RetypedNode)
			}
		}
	}
	names := func(position int) bool {
		return !slices.Contains(sources[layout.ClosurePart(closure.Layout.Top, position)], 0)
	}
	c := &comparison{frame: fr, node: exit, name: closure.name()}
	//rule:skip code runs only at the last argument
	c.fit(closure.v.Type.(*types.Arrow), fr.stage.Result.(*types.Arrow), candidate{known: closure.known, lacks: closure.lacks, fill: fill, names: names})
}

// sourcesOf returns the positions of the arguments, or 0 for what is hidden, of which a component of a closure counts as part.
func (fr *frame) sourcesOf(st *state, closure *binding, component int) (positions []int) {
	row := st.Row(closure.Base + component)
	if row.Has(aliasset.AbstractNode) {
		positions = append(positions, 0)
	}
	for i, in := range fr.given {
		for c := range in.Size() {
			if row.Has(in.Base + c) {
				positions = append(positions, in.position(i, len(fr.given)))
				break
			}
		}
	}
	if positions == nil { // Its cells are new, and outlast each call.
		return []int{slices.IndexFunc(closure.Layout.Top, func(e layout.Edge) bool { return e.To == component })}
	}
	return positions
}

// checkEarlyArrows checks the contracts that a definition's parameters run past.
// Until it has them all, the function only builds a closure of them.
func (a *Analysis) checkEarlyArrows(f *core.Func, found *findings) {
	for n := f.Captured + 1; n < len(f.Params); n++ {
		arrow := types.After(f.Type, n-f.Captured-1).(*types.Arrow)
		if arrow.Contract == nil || !arrow.Completes() {
			continue
		}
		prefix := &core.Func{Name: f.Name, Source: f.Source, Pos: f.Pos, Captured: f.Captured, Type: f.Type}
		for _, param := range f.Params[:n] {
			prefix.Params = append(prefix.Params, prefix.NewVar(param.Name, param.Type, param.Pos))
		}
		at := core.Origin{Pos: f.Pos}
		closure := &core.Let{Origin: at, Var: prefix.NewVar("", arrow.Result, f.Pos), Op: &core.Partial{Func: f, Type: f.Type, Args: prefix.Params}}
		prefix.Body = &core.Block{Stmts: []core.Stmt{closure}, Exit: &core.Return{Origin: at, Value: closure.Var}}
		early := a.run(prefix, a.ownSummary(prefix), asDeclared, nil)
		a.learn(arrow.Contract, early)
		found.Postconditions = append(found.Postconditions, early.Postconditions...)
		if slices.ContainsFunc(arrow.Contract.Implicit, func(use types.StateUse) bool { return use.Access == types.WriteOnly }) {
			found.mismatch(sharing.Mismatch{Node: closure, Name: sourceName(f), Have: f.Type, Want: f.Type, Reason: sharing.SkipsInitialising})
		}
	}
}
