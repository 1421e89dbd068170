package alias

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
)

// lastArrow returns the arrow of a function's last parameter; a constant has none.
func lastArrow(f *core.Func) *types.Arrow {
	if len(f.Params) == f.Captured || f.Type == nil {
		return nil
	}
	return types.After(f.Type, len(f.Params)-f.Captured-1).(*types.Arrow)
}

// Contract returns the contract that a function's body must keep, if it has
// all the parameters of one.
func Contract(f *core.Func) *types.Contract {
	if last := lastArrow(f); last != nil && last.Completes() {
		return last.Contract
	}
	return nil
}

// IsMutable reports whether the contract of f lets its parameter i be updated.
func IsMutable(f *core.Func, i int) bool { return Formal(f, i).Mutable }

// Formal returns what the contract of f says of its parameter i, which may be nothing.
func Formal(f *core.Func, i int) types.Formal {
	if c := Contract(f); !isDefault(c) && i >= f.Captured {
		if formal := len(c.Params) - (len(f.Params) - i); formal >= 0 {
			return c.Params[formal]
		}
	}
	return types.Formal{}
}

func (a *Analysis) ownSummary(f *core.Func) *summary {
	if last := lastArrow(f); last != nil && !last.Completes() && !last.Contract.Default {
		return a.closureSummary(last)
	}
	return a.summary(reading{contract: Contract(f)})
}

// run analyses a function's body against a summary.
func (a *Analysis) run(f *core.Func, s *summary, t *trace) *Findings {
	fr, st := a.newFrame(f, hasCast(f))
	fr.trace = t
	inputs := make([]input, len(f.Params))
	for i, param := range f.Params {
		inputs[i] = input{value: fr.bind(st, param, field{}).value, hidden: i < f.Captured}
	}
	fr.enter(st, s, inputs, types.After(f.Type, len(f.Params)-f.Captured))
	if contract := Contract(f); s == a.summary(reading{contract: contract}) && a.tightnessOf(f) != loose {
		fr.tight = a.instantiate(a.summary(reading{contract, a.tightnessOf(f)}), fr.actuals)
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
func (fr *frame) enter(st *state, s *summary, inputs []input, result types.Type) {
	fr.result = fr.scratch(st, fr.temporary(result), field{})
	fr.actuals = append(s.actualsFor(inputs), actual{value: fr.result.value, formal: resultFormal})
	for _, own := range fr.fn.States {
		cell := fr.bind(st, own.Var, box)
		if i := slices.IndexFunc(s.contract.States(), func(use types.StateUse) bool { return use.State == own.State }); i >= 0 {
			fr.actuals = append(fr.actuals, actual{value: cell.value, formal: firstStateFormal + i})
		}
	}
	fr.own = fr.instantiate(s, fr.actuals)
	fr.dependOn(s.contract)
	nodes := nodesOf(fr.actuals)
	for u, node := range nodes {
		for v := range fr.own.pre.row(u).all() {
			st.pair(node, nodes[v])
		}
	}
}

// isInput reports whether a variable came from the caller, whose aliases of what
// it once held are still there to be linked.
func (fr *frame) isInput(b *binding) bool {
	return slices.ContainsFunc(fr.actuals, func(act actual) bool {
		return act.value == b.value && !fr.own.formals[act.formal].output
	})
}

// mayChange reports whether the function's contract lets a node change.
func (fr *frame) mayChange(node int) bool {
	u := firstNode
	for _, act := range fr.actuals {
		if act.holds(node) {
			return fr.own.mutable.has(u + node - act.base)
		}
		u += act.size()
	}
	return true
}

// leave checks the sharing at a return against the postcondition.
func (fr *frame) leave(st *state, exit *core.Return) {
	fr.flow(st, exit, exit.Value, fr.result.v.Type, false)
	fr.copy(st, fr.result.value, whole, fr.binding(exit.Value).value, whole)
	nodes := nodesOf(fr.actuals)
	for _, own := range fr.fn.States {
		if own.Access == types.Private {
			fr.findEscapes(st, Site{Node: exit}, own.Var, nodes)
		}
	}
	for u := firstNode; u < len(nodes); u++ {
		fr.spend(pairCost * u)
		for v := range u + 1 {
			if v != retypedNode && st.has(nodes[u], nodes[v]) {
				fr.checkPair(st, exit, nodes, u, v)
			}
		}
	}
}

func (fr *frame) checkPair(st *state, exit *core.Return, nodes []int, u, v int) {
	side := func(u int) Side {
		if u == abstractNode {
			return Side{}
		}
		f := fr.own.formals[fr.actuals[fr.own.actualOf[u]].formal]
		return Side{st.part(nodes[u]), f.name, f.mutable}
	}
	//rule:false no result shares within itself
	if fr.tight != nil && !fr.tight.post.has(u, v) && !fr.infer(fr.tight, pair{u, v}) {
		fr.found.loose = true
	}
	contract := fr.own.contract
	switch {
	case fr.own.post.has(u, v):
		fr.checkRetyped(st, exit, nodes, u, v)
	case !fr.infer(fr.own, pair{u, v}):
		e := Excess{Site: Site{Node: exit}, Contract: contract, A: side(u), B: side(v)}
		e.Within = v != abstractNode && fr.own.actualOf[u] == fr.own.actualOf[v]
		fr.found.uncovered = append(fr.found.uncovered, fr.own.originPairs(pair{u, v}))
		//rule:skip any sharing meets a postcondition
		fr.found.Postconditions = addExcess(fr.found.Postconditions, e)
	}
}

// infer adds what an inferred postcondition lacks of a pair, and reports whether
// there was any. Only such progress has a function analysed again.
func (fr *frame) infer(in *instance, p pair) bool {
	if in.contract == nil || !in.contract.Inferred || fr.standsIn || fr.varying > 0 {
		return false
	}
	lacking := slices.DeleteFunc(in.originPairs(p), func(origin pair) bool { return in.summary.post.has(origin.a, origin.b) })
	fr.found.inferred = append(fr.found.inferred, lacking...)
	return len(lacking) > 0
}

// checkRetyped stops the caller from getting two views of one cell that it could
// update: it would not know that their arrows differ.
func (fr *frame) checkRetyped(st *state, exit *core.Return, nodes []int, u, v int) {
	if v == abstractNode || fr.own.actualOf[u] == fr.own.actualOf[v] {
		return
	}
	a, b := fr.own.pre.space.classes[u], fr.own.pre.space.classes[v]
	isView := st.has(nodes[u], retypedNode) && st.has(nodes[v], retypedNode) && !a.isOpaque() && !b.isOpaque()
	if isView && fr.of(a.content).hasArrow && !fr.own.post.has(u, abstractNode) && !fr.own.post.has(v, abstractNode) {
		fr.found.mismatch(Mismatch{Node: exit, Have: st.owners[nodes[v]].v.Type, Want: st.owners[nodes[u]].v.Type, Reason: NotExact})
	}
}

// findEscapes reports the nodes that hold the cell of a state variable.
func (fr *frame) findEscapes(st *state, site Site, stateVar *core.Var, nodes []int) {
	cell := fr.binding(stateVar)
	top := cell.base + cell.layout.top[0].to
	for _, node := range nodes[firstNode:] {
		if st.has(top, node) {
			fr.found.escape(Escape{Site: site, State: stateVar, Cell: st.part(top), Holder: st.part(node)})
		}
	}
}

// checkEarlyArrows checks the contracts that a definition's parameters run past.
// Until it has them all, the function only builds a closure of them.
func (a *Analysis) checkEarlyArrows(f *core.Func, found *Findings) {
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
			found.mismatch(Mismatch{Node: closure, Name: f.Source, Have: f.Type, Want: f.Type, Reason: SkipsInitialising})
		}
	}
}
