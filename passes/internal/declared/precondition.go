package declared

import (
	"cmp"
	"slices"

	"pawns/ir/types"
	"pawns/passes/internal/aliasset"
	"pawns/passes/internal/contract"
	"pawns/passes/internal/layout"
	"pawns/passes/sharing"
)

// checkPrecondition chooses the instance that the call runs under, and reports
// what the precondition forbids. It returns the pairs that exceed it.
func (cs *callSite) checkPrecondition(s *contract.Summary) []layout.Pair {
	excess := cs.use(s)
	if less := cs.presumingLess(excess); less != nil {
		excess = cs.use(less)
	}
	var doubtful, forbidden []layout.Pair
	for _, p := range excess {
		switch cs.judge(p) {
		case dependsOnBody:
			doubtful = append(doubtful, p)
		case notAllowed:
			forbidden = append(forbidden, p)
		}
	}
	if len(doubtful) > 0 && len(forbidden) == 0 {
		if wider := cs.widen(doubtful); wider != nil {
			excess = cs.use(wider)
		} else {
			forbidden = doubtful
		}
	}
	for _, p := range forbidden {
		// Abstract values may all share, but the fault then is to update one.
		if !cs.updatesAbstract(p.A) && !cs.updatesAbstract(p.B) {
			//rule:skip any sharing meets a precondition
			cs.report(p.A, p.B, false)
		}
	}
	if len(forbidden) == 0 {
		cs.checkAbstract()
	}
	return excess
}

func (cs *callSite) updatesAbstract(u int) bool {
	return cs.in.Writes.Has(u) && cs.st.Has(cs.nodes[u], aliasset.AbstractNode)
}

// use has the call run under a summary, and returns the pairs that exceed its precondition.
func (cs *callSite) use(s *contract.Summary) []layout.Pair {
	cs.in = cs.Instantiate(s, cs.actuals, cs.mixingOf(cs.callee.known))
	var pairs []layout.Pair
	for u := aliasset.FirstNode; u < len(cs.nodes); u++ {
		row := cs.st.Row(cs.nodes[u])
		if !row.Has(cs.nodes[u]) {
			continue
		}
		for v := u; v < len(cs.nodes); v++ {
			if row.Has(cs.nodes[v]) && !cs.in.Assured.Has(u, v) {
				pairs = append(pairs, layout.Pair{A: u, B: v})
			}
		}
	}
	return pairs
}

type verdict int

const (
	// Nothing is updated, so the function cannot tell, and the caller follows the sharing.
	harmless verdict = iota
	// The conditions allow it at the caller's types, but the body was checked as if
	// a type variable were unlike every other type.
	dependsOnBody
	notAllowed
)

func (cs *callSite) judge(p layout.Pair) verdict {
	a, b := cs.actual(p.A), cs.actual(p.B)
	declared := cs.in.Pre.Has(p.A, p.B) || cs.in.ActualOf[p.A] == cs.in.ActualOf[p.B] || cs.declaredUnderPaths(p)
	switch {
	case cs.formal(p.A).Mutable || cs.formal(p.B).Mutable || cs.isStateCell(p.A) || cs.isStateCell(p.B):
		if declared {
			return dependsOnBody
		}
	case declared, cs.isUnnamed(p.A), cs.isUnnamed(p.B), a.Held > 0 && b.Held > 0:
		return harmless
	}
	return notAllowed
}

// declaredUnderPaths reports whether the precondition has a pair that only a finer
// domain than the language's tells from p.
func (cs *callSite) declaredUnderPaths(p layout.Pair) bool {
	return cs.Defining != nil && slices.ContainsFunc(cs.foldedWith(p.A), func(u int) bool {
		return slices.ContainsFunc(cs.foldedWith(p.B), func(v int) bool { return cs.in.Pre.Has(u, v) })
	})
}

// foldedWith returns the nodes of u's argument that sharing.Paths does not tell from u.
func (cs *callSite) foldedWith(u int) (nodes []int) {
	act := cs.actual(u)
	together := cs.AsDefined(act.Layout, func(*layout.Layout) func(c, d int) bool { return func(c, d int) bool { return c == d } })
	own := cs.nodes[u] - act.Base
	for c := range act.Size() {
		if together(own, c) {
			nodes = append(nodes, u-own+c)
		}
	}
	return nodes
}

// isStateCell reports whether a node is the cell of a state variable. The callee must
// know of each alias of that, or it could pass one to code that starts its own there.
func (cs *callSite) isStateCell(u int) bool {
	act := cs.actual(u)
	return cs.in.IsState(act.Formal) && cs.nodes[u] == act.Base+act.Layout.Top[0].To
}

// isUnnamed reports whether a node is in a closure, where no condition of the
// caller could speak of it.
func (cs *callSite) isUnnamed(u int) bool {
	act := cs.actual(u)
	isNamed := act.Held == 0 || !cs.standsIn || cs.names(act.Held)
	return act.Formal == contract.HiddenFormal || !isNamed || cs.in.Pre.Space.Classes[u].Opacity == layout.Hidden
}

// widen returns a summary that allows the doubtful pairs, if the callee's body
// also checks with them.
func (cs *callSite) widen(doubtful []layout.Pair) *contract.Summary {
	s := cs.in.Summary
	var extra []layout.Pair
	for _, p := range doubtful {
		lacking := slices.DeleteFunc(cs.in.OriginPairs(p), func(q layout.Pair) bool { return s.Pre.Has(q.A, q.B) })
		//rule:false every function is parametric
		if (len(lacking) == 0 || cs.in.InsideVariable(p)) && !cs.isParametric(cs.callee.known) {
			return nil // No body can be checked for sharing inside a type variable, so it must not be able to look there.
		}
		extra = append(extra, lacking...)
	}
	if len(extra) == 0 {
		return s
	}
	if cs.callee.known == nil {
		return nil
	}
	return cs.assumingOfCallee(s.Loose, extra)
}

// assumingOfCallee returns the callee's summary with more pairs in its precondition, or nil if its body does not check with them.
func (cs *callSite) assumingOfCallee(loose bool, more []layout.Pair) *contract.Summary {
	f, extra := cs.callee.known, slices.Concat(cs.assumed, more)
	slices.SortFunc(extra, func(p, q layout.Pair) int { return cmp.Or(p.A-q.A, p.B-q.B) })
	s := cs.assuming(f, context{loose: loose, merged: cs.stakesOf(f.Type).any() || cs.frame.in.merged && f.Captured > 0}, slices.Compact(extra))
	if s != nil {
		cs.assumed = extra
	}
	return s
}

// presumingLess returns a summary that presumes less than the contract, if the call is
// then accepted or needs fewer marks, and the callee's body checks with it. Otherwise it returns nil.
func (cs *callSite) presumingLess(excess []layout.Pair) *contract.Summary {
	if !cs.in.Presumes || cs.callee.known == nil || cs.callee.known.Body == nil {
		return nil
	}
	var abstract []layout.Pair
	for u := aliasset.FirstNode; u < len(cs.nodes); u++ {
		if cs.isTooAbstract(u) {
			abstract = append(abstract, cs.in.OriginPairs(layout.Pair{A: u, B: aliasset.AbstractNode})...)
		}
	}
	if abstract == nil && !cs.in.PresumesConcrete && !slices.ContainsFunc(excess, func(p layout.Pair) bool { return cs.judge(p) != harmless }) {
		return nil
	}
	if s := cs.assumingOfCallee(true, nil); s != nil {
		return s
	}
	loose := cs.Summary(contract.Reading{Contract: cs.in.Contract, Loose: true})
	if abstract == nil || slices.ContainsFunc(abstract, func(p layout.Pair) bool { return !loose.Pre.Has(p.A, p.B) }) {
		return nil
	}
	return cs.assumingOfCallee(false, abstract)
}

// isTooAbstract reports whether a node may be abstract where that is not allowed.
func (cs *callSite) isTooAbstract(u int) bool {
	if !cs.st.Has(cs.nodes[u], aliasset.AbstractNode) || cs.in.Assured.Has(u, aliasset.AbstractNode) || cs.in.Pre.Space.Classes[u].Opacity == layout.Hidden {
		return false
	}
	return cs.formal(u).Mutable || cs.actual(u).Held == 0 && !cs.in.Pre.Has(u, aliasset.AbstractNode)
}

// checkAbstract reports abstract values that the precondition does not allow.
// Those that would be updated are left to the update's own report.
func (cs *callSite) checkAbstract() {
	updated := make([]bool, len(cs.actuals))
	for u := range cs.in.Writes.All() {
		if cs.updatesAbstract(u) {
			updated[cs.in.ActualOf[u]] = true
		}
	}
	for u := aliasset.FirstNode; u < len(cs.nodes); u++ {
		if cs.isTooAbstract(u) && !updated[cs.in.ActualOf[u]] {
			f := cs.formal(u)
			cs.report(u, aliasset.AbstractNode, !f.Mutable && !cs.in.PassesOn(f))
		}
	}
}

func (cs *callSite) report(u, v int, harmless bool) {
	e := sharing.Excess{Site: cs.Site, Contract: cs.in.Contract, Harmless: harmless}
	e.A = sharing.Side{Place: cs.st.place(cs.nodes[u]), Formal: cs.formal(u).Name, Mutable: cs.formal(u).Mutable}
	if v != aliasset.AbstractNode {
		e.B = sharing.Side{Place: cs.st.place(cs.nodes[v]), Formal: cs.formal(v).Name, Mutable: cs.formal(v).Mutable}
		e.Within = cs.in.ActualOf[u] == cs.in.ActualOf[v]
	}
	cs.found.Preconditions = addExcess(cs.found.Preconditions, e)
}

// checkEscapes reports the nodes given to a function that hold the cell of a state variable
// which its contract does not declare: it might start its own, in that very cell.
func (fr *frame) checkEscapes(st *state, escape sharing.Escape, c *types.Contract, nodes []int) {
	for _, own := range fr.fn.States {
		if _, declared := c.Uses(own.State); !declared {
			fr.findEscapes(st, escape, own.Var, nodes)
		}
	}
}
