package declared

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/internal/aliasset"
	"pawns/passes/internal/contract"
	"pawns/passes/internal/layout"
	"pawns/passes/internal/meter"
	"pawns/passes/sharing"
)

// lastArrow returns the arrow of a function's last parameter; a constant has none.
func lastArrow(f *core.Func) *types.Arrow {
	if len(f.Params) == f.Captured || f.Type == nil {
		return nil
	}
	return types.After(f.Type, len(f.Params)-f.Captured-1).(*types.Arrow)
}

func (a *Analysis) ownSummary(f *core.Func) *contract.Summary {
	if last := lastArrow(f); last != nil && !last.Completes() && !last.Contract.Default {
		return a.ClosureSummary(last)
	}
	return a.summary(sharing.Contract(f), contract.NoneApart)
}

// run analyses a function's body against a summary.
func (a *Analysis) run(f *core.Func, s *contract.Summary, t *trace) *findings {
	fr, st := a.newFrame(f, hasCast(f))
	fr.trace = t
	inputs := make([]input, len(f.Params))
	for i, param := range f.Params {
		inputs[i] = input{Value: fr.bind(st, param, layout.Field{}).Value, hidden: i < f.Captured}
	}
	fr.enter(st, s, inputs, types.After(f.Type, len(f.Params)-f.Captured))
	own := sharing.Contract(f)
	if fr.assumes = s != a.summary(own, contract.NoneApart); !fr.assumes && a.separationOf(f) != contract.NoneApart {
		fr.separated = a.Instantiate(a.summary(own, a.separationOf(f)), fr.actuals)
	}
	t.assume(fr, st)
	fr.trackParameters(st)
	fr.block(st, f.Body)
	return fr.found
}

func hasCast(f *core.Func) bool {
	found := false
	core.Walk(f.Body, func(n core.Node) {
		if let, ok := n.(*core.Let); ok {
			_, isCast := let.Op.(*core.Cast)
			found = found || isCast
		}
	})
	return found
}

// enter starts a function with all the sharing that its precondition allows.
func (fr *frame) enter(st *state, s *contract.Summary, inputs []input, result types.Type) {
	fr.result = fr.scratch(st, fr.temporary(result), layout.Field{})
	fr.actuals = append(actualsFor(s, inputs), contract.Actual{Value: fr.result.Value, Formal: contract.ResultFormal})
	for _, own := range fr.fn.States {
		cell := fr.bind(st, own.Var, layout.Box)
		if i := slices.IndexFunc(s.Contract.States(), func(use types.StateUse) bool { return use.State == own.State }); i >= 0 {
			fr.actuals = append(fr.actuals, contract.Actual{Value: cell.Value, Formal: contract.FirstStateFormal + i})
		}
	}
	fr.own = fr.Instantiate(s, fr.actuals)
	fr.dependOn(s.Contract)
	nodes := contract.NodesOf(fr.actuals)
	for u, node := range nodes {
		for v := range fr.own.Pre.Row(u).All() {
			st.Pair(node, nodes[v])
		}
	}
}

// isInput reports whether a variable came from the caller, whose aliases of what
// it once held are still there to be linked.
func (fr *frame) isInput(b *binding) bool {
	return slices.ContainsFunc(fr.actuals, func(act contract.Actual) bool {
		return act.Value == b.Value && !fr.own.Formals[act.Formal].Output
	})
}

// mayChange reports whether the function's contract lets a node change.
func (fr *frame) mayChange(node int) bool {
	u := aliasset.FirstNode
	for _, act := range fr.actuals {
		if act.Holds(node) {
			return fr.own.Mutable.Has(u + node - act.Base)
		}
		u += act.Size()
	}
	return true
}

// leave checks the sharing at a return against the postcondition.
func (fr *frame) leave(st *state, exit *core.Return) {
	fr.flow(st, exit, exit.Value, fr.result.v.Type, false)
	fr.copy(st, fr.result.Value, layout.Whole, fr.binding(exit.Value).Value, layout.Whole)
	nodes := contract.NodesOf(fr.actuals)
	for _, own := range fr.fn.States {
		if own.Access == types.Private {
			fr.findEscapes(st, sharing.Site{Node: exit}, own.Var, nodes)
		}
	}
	for u := aliasset.FirstNode; u < len(nodes); u++ {
		fr.Spend(meter.PairCost * u)
		for v := range u + 1 {
			if v != aliasset.RetypedNode && st.Has(nodes[u], nodes[v]) {
				fr.checkPair(st, exit, nodes, u, v)
			}
		}
	}
}

func (fr *frame) checkPair(st *state, exit *core.Return, nodes []int, u, v int) {
	side := func(u int) sharing.Side {
		if u == aliasset.AbstractNode {
			return sharing.Side{}
		}
		f := fr.own.Formals[fr.actuals[fr.own.ActualOf[u]].Formal]
		return sharing.Side{Place: st.place(nodes[u]), Formal: f.Name, Mutable: f.Mutable}
	}
	//rule:false no result shares within itself
	if fr.separated != nil && !fr.separated.Post.Has(u, v) && !fr.infer(fr.separated, layout.Pair{A: u, B: v}) {
		fr.found.sharesWithin = true
	}
	switch {
	case fr.own.Post.Has(u, v):
		fr.checkRetyped(st, exit, nodes, u, v)
	case !fr.infer(fr.own, layout.Pair{A: u, B: v}):
		e := sharing.Excess{Site: sharing.Site{Node: exit}, Contract: fr.own.Contract, A: side(u), B: side(v)}
		e.Within = v != aliasset.AbstractNode && fr.own.ActualOf[u] == fr.own.ActualOf[v]
		fr.found.uncovered = append(fr.found.uncovered, fr.own.OriginPairs(layout.Pair{A: u, B: v}))
		//rule:skip any sharing meets a postcondition
		fr.found.Postconditions = addExcess(fr.found.Postconditions, e)
	}
}

// infer adds what an inferred postcondition lacks of a pair, and reports whether
// there was any. Only such progress has a function analysed again.
func (fr *frame) infer(in *contract.Instance, p layout.Pair) bool {
	if in.Contract == nil || !in.Contract.Inferred || fr.standsIn || fr.assumes {
		return false
	}
	lacking := slices.DeleteFunc(in.OriginPairs(p), func(origin layout.Pair) bool { return in.Summary.Post.Has(origin.A, origin.B) })
	fr.found.inferred = append(fr.found.inferred, lacking...)
	return len(lacking) > 0
}

// checkRetyped stops the caller from getting two views of one cell that it could
// update: it would not know that their arrows differ.
func (fr *frame) checkRetyped(st *state, exit *core.Return, nodes []int, u, v int) {
	if v == aliasset.AbstractNode || fr.own.ActualOf[u] == fr.own.ActualOf[v] {
		return
	}
	a, b := fr.own.Pre.Space.Classes[u], fr.own.Pre.Space.Classes[v]
	isView := st.Has(nodes[u], aliasset.RetypedNode) && st.Has(nodes[v], aliasset.RetypedNode) && !a.IsOpaque() && !b.IsOpaque()
	if isView && fr.Of(a.Content).HasArrow && !fr.own.Post.Has(u, aliasset.AbstractNode) && !fr.own.Post.Has(v, aliasset.AbstractNode) {
		fr.found.mismatch(sharing.Mismatch{Node: exit, Have: st.owners[nodes[v]].v.Type, Want: st.owners[nodes[u]].v.Type, Reason: sharing.NotExact})
	}
}

// findEscapes reports the nodes that hold the cell of a state variable.
func (fr *frame) findEscapes(st *state, site sharing.Site, stateVar *core.Var, nodes []int) {
	cell := fr.binding(stateVar)
	top := cell.Base + cell.Layout.Top[0].To
	for _, node := range nodes[aliasset.FirstNode:] {
		if st.Has(top, node) {
			fr.found.escape(sharing.Escape{Site: site, Cell: st.place(top), Holder: st.place(node)})
		}
	}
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
		early := a.run(prefix, a.ownSummary(prefix), nil)
		a.learn(arrow.Contract, early)
		found.Postconditions = append(found.Postconditions, early.Postconditions...)
		if slices.ContainsFunc(arrow.Contract.Implicit, func(use types.StateUse) bool { return use.Access == types.WriteOnly }) {
			found.mismatch(sharing.Mismatch{Node: closure, Name: f.Source, Have: f.Type, Want: f.Type, Reason: sharing.SkipsInitialising})
		}
	}
}
