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

func (a *Analysis) ownSummary(f *core.Func) *contract.Summary { return a.summaryAt(lastArrow(f)) }

// run analyses a function's body against its summary in a context.
func (a *Analysis) run(f *core.Func, s *contract.Summary, in context, t *trace) *findings {
	fr, st := a.newFrame(f, hasCast(f))
	fr.in, fr.trace = in, t
	inputs := make([]input, len(f.Params))
	for i, param := range f.Params {
		inputs[i] = input{Value: fr.bindAs(st, param, fr.ownLayout(param.Type), layout.Field{}).Value, hidden: i < f.Captured}
	}
	fr.enter(st, s, inputs)
	if separation := a.separationOf(f); separation != contract.NoneApart && !in.hasOwnSummary() {
		fr.separated = a.Instantiate(a.summary(sharing.Contract(f), separation), fr.actuals, contract.MixesAlike)
	}
	t.assume(fr, st)
	fr.trackParameters(st)
	fr.block(st, f.Body)
	return fr.found
}

// ownLayout returns the layout of a parameter or the result. If the contract is for a ref to any type, and
// this type has such refs inside, the function needs to tell the cell of the outer one from theirs.
func (fr *frame) ownLayout(t types.Type) *layout.Layout {
	c := sharing.Contract(fr.fn)
	//rule:true a function may do what any origin allows
	isPlain := !types.Is(t, types.Ref) || c.IsDefault() || types.Equal(t, c.Result.Type)
	if isPlain || slices.ContainsFunc(c.Params, func(p types.Formal) bool { return types.Equal(t, p.Type) }) {
		return fr.Of(t)
	}
	return fr.Rooted(t)
}

// enter starts a function with all the sharing that its precondition allows.
func (fr *frame) enter(st *state, s *contract.Summary, inputs []input) {
	if last := lastArrow(fr.fn); isStage(last) {
		fr.stage, fr.given = last, inputs
	}
	result := types.After(fr.fn.Type, len(fr.fn.Params)-fr.fn.Captured)
	fr.result = fr.allocate(st, fr.temporary(result), fr.ownLayout(result), layout.Field{})
	fr.actuals = append(actualsFor(s, inputs, fr.untypedFormals(s.Contract, nil)), contract.Actual{Value: fr.result.Value, Formal: contract.ResultFormal})
	for _, own := range fr.fn.States {
		cell := fr.bindAs(st, own.Var, fr.Rooted(own.Var.Type), layout.Box)
		if i := slices.IndexFunc(s.Contract.States(), func(use types.StateUse) bool { return use.State == own.State }); i >= 0 {
			fr.actuals = append(fr.actuals, contract.Actual{Value: cell.Value, Formal: contract.FirstStateFormal + i})
		}
	}
	fr.own = fr.Instantiate(s, fr.actuals, fr.mixingOf(nil))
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
	if fr.stage == nil {
		fr.flow(st, exit, exit.Value, fr.result.v.Type, false)
	}
	fr.copy(st, fr.result.Value, layout.Whole, fr.binding(exit.Value).Value, layout.Whole)
	nodes := contract.NodesOf(fr.actuals)
	for _, own := range fr.fn.States {
		if own.Access == types.Private {
			fr.findEscapes(st, sharing.Escape{Site: sharing.Site{Node: exit}}, own.Var, nodes)
		}
	}
	if fr.stage != nil {
		fr.handOver(st, exit)
		return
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
	// A cast can show one cell at types that no contract relates. Abstract values may all share.
	if v != aliasset.AbstractNode && !fr.own.Pre.Space.Masks[u].Nodes.Has(v) && fr.own.Post.Has(u, aliasset.AbstractNode) && fr.own.Post.Has(v, aliasset.AbstractNode) {
		return
	}
	//rule:false no result shares within itself
	if fr.separated != nil && !fr.separated.Post.Has(u, v) && !(fr.own.Contract.Inferred && fr.infer(fr.separated, layout.Pair{A: u, B: v})) {
		fr.found.sharesWithin = true
	}
	switch {
	case fr.own.Granted.Has(u, v), fr.own.Post.Has(u, v) && !fr.mayBeNew(st, nodes, u) && !fr.mayBeNew(st, nodes, v):
		fr.checkViews(st, exit, nodes, u, v)
	case !fr.infer(fr.own, layout.Pair{A: u, B: v}):
		e := sharing.Excess{Site: sharing.Site{Node: exit}, Contract: fr.own.Contract, A: side(u), B: side(v)}
		e.Within = v != aliasset.AbstractNode && fr.own.ActualOf[u] == fr.own.ActualOf[v]
		fr.found.uncovered = append(fr.found.uncovered, fr.own.OriginPairs(layout.Pair{A: u, B: v}))
		//rule:skip any sharing meets a postcondition
		fr.found.Postconditions = addExcess(fr.found.Postconditions, e)
	}
}

// mayBeNew reports whether the function may have made paths that end in a node of its own instance.
func (fr *frame) mayBeNew(st *state, nodes []int, u int) bool {
	return u != aliasset.AbstractNode && (st.owners[nodes[u]].extended || fr.own.Formals[fr.actuals[fr.own.ActualOf[u]].Formal].Output)
}

// infer adds what a postcondition lacks of a pair, if it is inferred or only presumed the pair
// apart. It reports whether there was any: only such progress has a function analysed again.
func (fr *frame) infer(in *contract.Instance, p layout.Pair) bool {
	if in.Contract == nil || fr.in != asDeclared && !fr.in.hasOwnSummary() {
		return false
	}
	isInferred := in.Contract.Inferred && !fr.standsIn
	if !isInferred && !in.Presumes {
		return false
	}
	lacking := slices.DeleteFunc(in.OriginPairs(p), func(origin layout.Pair) bool { return in.Summary.Post.Has(origin.A, origin.B) })
	if !isInferred {
		loose := fr.Summary(contract.Reading{Contract: in.Contract, Loose: true})
		if slices.ContainsFunc(lacking, func(origin layout.Pair) bool { return !loose.Post.Has(origin.A, origin.B) }) {
			return false
		}
	}
	fr.found.inferred = append(fr.found.inferred, lacking...)
	return len(lacking) > 0
}

// findEscapes reports the nodes that hold the cell of a state variable.
func (fr *frame) findEscapes(st *state, escape sharing.Escape, stateVar *core.Var, nodes []int) {
	cell := fr.binding(stateVar)
	top := cell.Base + cell.Layout.Top[0].To
	for _, node := range nodes[aliasset.FirstNode:] {
		if st.Has(top, node) {
			escape.Cell, escape.Holder = st.place(top), st.place(node)
			fr.found.escape(escape)
		}
	}
}
