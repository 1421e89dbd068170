package alias

import (
	"cmp"
	"slices"
)

// checkPrecondition chooses the instance that the call runs under, and reports
// what the precondition forbids. It returns the pairs that exceed it.
func (cs *callSite) checkPrecondition(s *summary) []pair {
	cs.in = cs.instantiate(s, cs.actuals)
	excess := cs.excess()
	var doubtful, forbidden []pair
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
			cs.in = cs.instantiate(wider, cs.actuals)
			excess = cs.excess()
		} else {
			forbidden = doubtful
		}
	}
	for _, p := range forbidden {
		// Abstract values may all share, but the fault then is to update one.
		if !cs.updatesAbstract(p.a) && !cs.updatesAbstract(p.b) {
			//rule:skip any sharing meets a precondition
			cs.report(p.a, p.b, false)
		}
	}
	if len(forbidden) == 0 {
		cs.checkAbstract()
	}
	return excess
}

func (cs *callSite) updatesAbstract(u int) bool {
	return cs.in.writes.has(u) && cs.st.has(cs.nodes[u], abstractNode)
}

func (cs *callSite) excess() []pair {
	var pairs []pair
	for u := firstNode; u < len(cs.nodes); u++ {
		row := cs.st.row(cs.nodes[u])
		if !row.has(cs.nodes[u]) {
			continue
		}
		for v := u; v < len(cs.nodes); v++ {
			if row.has(cs.nodes[v]) && !cs.in.assured.has(u, v) {
				pairs = append(pairs, pair{u, v})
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

func (cs *callSite) judge(p pair) verdict {
	a, b := cs.actual(p.a), cs.actual(p.b)
	declared := cs.in.pre.has(p.a, p.b) || cs.in.actualOf[p.a] == cs.in.actualOf[p.b] || cs.declaredUnderPaths(p)
	switch {
	case cs.formal(p.a).mutable || cs.formal(p.b).mutable || cs.isStateCell(p.a) || cs.isStateCell(p.b):
		if declared {
			return dependsOnBody
		}
	case declared, cs.isUnnamed(p.a), cs.isUnnamed(p.b), a.held > 0 && b.held > 0:
		return harmless
	}
	return notAllowed
}

// declaredUnderPaths reports whether the precondition has a pair that only a finer
// domain than the language's tells from p.
func (cs *callSite) declaredUnderPaths(p pair) bool {
	return cs.defining != nil && slices.ContainsFunc(cs.foldedWith(p.a), func(u int) bool {
		return slices.ContainsFunc(cs.foldedWith(p.b), func(v int) bool { return cs.in.pre.has(u, v) })
	})
}

// foldedWith returns the nodes of u's argument that sharing.Paths does not tell from u.
func (cs *callSite) foldedWith(u int) (nodes []int) {
	act := cs.actual(u)
	together := cs.asDefined(act.layout, func(*layout) func(c, d int) bool { return func(c, d int) bool { return c == d } })
	own := cs.nodes[u] - act.base
	for c := range act.size() {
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
	isState := act.formal >= firstStateFormal && act.formal < firstStateFormal+len(cs.in.contract.States())
	return isState && cs.nodes[u] == act.base+act.layout.top[0].to
}

// isUnnamed reports whether a node is in a closure, where no condition of the
// caller could speak of it.
func (cs *callSite) isUnnamed(u int) bool {
	act := cs.actual(u)
	return act.formal == hiddenFormal || (cs.standsIn && act.held > cs.named) || cs.in.pre.space.classes[u].opacity == hidden
}

// widen returns a summary that allows the doubtful pairs, if the callee's body
// also checks with them.
func (cs *callSite) widen(doubtful []pair) *summary {
	s := cs.in.summary
	var extra []pair
	for _, p := range doubtful {
		extra = append(extra, slices.DeleteFunc(cs.in.originPairs(p), func(q pair) bool { return s.pre.has(q.a, q.b) })...)
	}
	if len(extra) == 0 {
		// The pairs lie inside a type variable, where only a function argument could look.
		if slices.ContainsFunc(s.formals, func(f formal) bool { return f.layout.hasArrow }) {
			return nil
		}
		return s
	}
	if cs.callee.known == nil {
		return nil
	}
	slices.SortFunc(extra, func(p, q pair) int { return cmp.Or(p.a-q.a, p.b-q.b) })
	return cs.variant(cs.callee.known, slices.Compact(extra))
}

// checkAbstract reports abstract values that the precondition does not allow.
// Those that would be updated are left to the update's own report.
func (cs *callSite) checkAbstract() {
	updated := make([]bool, len(cs.actuals))
	for u := range cs.in.writes.all() {
		if cs.updatesAbstract(u) {
			updated[cs.in.actualOf[u]] = true
		}
	}
	for u := firstNode; u < len(cs.nodes); u++ {
		if !cs.st.has(cs.nodes[u], abstractNode) || cs.in.assured.has(u, abstractNode) || updated[cs.in.actualOf[u]] {
			continue
		}
		f := cs.formal(u)
		if cs.in.pre.space.classes[u].opacity == hidden || (!f.mutable && (cs.actual(u).held > 0 || cs.in.pre.has(u, abstractNode))) {
			continue
		}
		cs.report(u, abstractNode, !f.mutable && !cs.in.passesOn(f))
	}
}

func (cs *callSite) report(u, v int, harmless bool) {
	e := Excess{Site: cs.Site, Contract: cs.in.contract, Harmless: harmless}
	e.A = Side{cs.st.part(cs.nodes[u]), cs.formal(u).name, cs.formal(u).mutable}
	if v != abstractNode {
		e.B = Side{cs.st.part(cs.nodes[v]), cs.formal(v).name, cs.formal(v).mutable}
		e.Within = cs.in.actualOf[u] == cs.in.actualOf[v]
	}
	cs.found.Preconditions = addExcess(cs.found.Preconditions, e)
}

// checkEscapes reports arguments that hold the cell of a state variable that the
// callee does not declare: it might start its own, in that very cell.
func (cs *callSite) checkEscapes(s *summary) {
	for _, own := range cs.fn.States {
		if _, declared := s.contract.Uses(own.State); declared {
			continue
		}
		cs.findEscapes(cs.st, cs.Site, own.Var, cs.nodes)
	}
}
