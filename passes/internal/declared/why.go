package declared

import (
	"slices"

	"pawns/ir/core"
	"pawns/passes/internal/aliasset"
	"pawns/passes/sharing"
)

// history has the alias set before each node of one function.
type history struct {
	fn     *core.Func
	before map[core.Node]*point
}

// historyBudget bounds the memory of a history, in words. A function that needs
// more has its later errors reported without their causes.
const historyBudget = 1 << 23

// historyOf runs f again, unless it was the last to be explained.
func (a *Analysis) historyOf(f *core.Func) *history {
	if a.history != nil && a.history.fn == f {
		return a.history
	}
	a.history = &history{f, map[core.Node]*point{}}
	traced := map[sharing.Point]*point{}
	for _, p := range a.trace(f, historyBudget).points {
		traced[p.Point] = p
	}
	for n, at := range sharing.Before(f) {
		a.history.before[n] = traced[at]
	}
	return a.history
}

// Why implements sharing.Explainer.
func (a *Analysis) Why(f *core.Func, n core.Node, x, y sharing.Place) []sharing.Cause {
	if exit, ok := n.(*core.Return); ok {
		x, y = orReturned(x, exit), orReturned(y, exit)
	}
	var causes []sharing.Cause
	for p := a.historyOf(f).before[n]; p != nil && x.Var != y.Var && p.state.pairs(x, y); {
		if i := slices.IndexFunc(p.from, func(q *point) bool { return q != nil && q.state.pairs(x, y) }); i >= 0 {
			p = p.from[i]
			continue
		}
		causes = append(causes, sharing.Cause{Stmt: p.After, A: x, B: y})
		p, x, y = p.source(x, y)
	}
	return causes
}

// orReturned replaces a place of the function's result by that of the variable returned.
func orReturned(p sharing.Place, exit *core.Return) sharing.Place {
	if p.IsResult() {
		p.Var = exit.Value
	}
	return p
}

// source steps back from the point at which a pair arose, to the pair that the
// statement's new variable took it from.
func (p *point) source(a, b sharing.Place) (*point, sharing.Place, sharing.Place) {
	var defines func(v *core.Var) bool
	var feeds func(from *point, v *core.Var) bool
	switch stmt := p.After.(type) {
	case *core.Let:
		defines = func(v *core.Var) bool { return v == stmt.Var }
		feeds = func(_ *point, v *core.Var) bool { return reads(stmt, v) }
	case *core.Join:
		defines = func(v *core.Var) bool { return slices.Contains(stmt.Label.Params, v) }
		feeds = func(from *point, v *core.Var) bool { return reads(from.Block.Exit, v) }
	default:
		return nil, a, b
	}
	if defines(b.Var) {
		a, b = b, a
	}
	if !defines(a.Var) {
		return nil, a, b
	}
	for _, from := range p.from {
		var best sharing.Place
		for node, owner := range from.state.owners {
			if owner == nil || !feeds(from, owner.v) || !from.state.pairs(from.state.place(node), b) {
				continue
			}
			if best.Var == nil || owner.v == b.Var {
				best = from.state.place(node)
			}
		}
		if best.Var != nil {
			return from, best, b
		}
	}
	return nil, a, b
}

func reads(n core.Node, v *core.Var) bool {
	found := false
	n.Operands(func(operand **core.Var) { found = found || *operand == v })
	return found
}

func (st *state) pairs(a, b sharing.Place) bool {
	nodes := func(p sharing.Place) (found []int) {
		if p.Var == nil {
			return []int{aliasset.AbstractNode}
		}
		for node, owner := range st.owners {
			if owner != nil && owner.v == p.Var && st.place(node) == p {
				found = append(found, node)
			}
		}
		return found
	}
	others := nodes(b)
	return slices.ContainsFunc(nodes(a), func(u int) bool { return slices.ContainsFunc(others, st.Row(u).Has) })
}
