package alias

import (
	"slices"

	"pawns/ir/core"
)

// Cause is one step in the history of a pair: the statement that made A share with B.
type Cause struct {
	Stmt core.Stmt // nil if they share on entry to the function
	A, B Part
}

// History explains pairs of one function.
type History struct {
	before map[core.Node]*point
}

// historyBudget bounds the memory of a History, in words. A function that needs
// more has its later errors reported without their causes.
const historyBudget = 1 << 23

// History runs f again, keeping its alias sets.
func (a *Analysis) History(f *core.Func) *History {
	h := &History{map[core.Node]*point{}}
	next := map[*core.Block]int{}
	for _, p := range a.trace(f, historyBudget).points {
		if i := next[p.Block]; i < len(p.Block.Stmts) {
			h.before[p.Block.Stmts[i]] = p
		} else {
			h.before[p.Block.Exit] = p
		}
		next[p.Block]++
	}
	return h
}

// Why returns how two parts came to share before node n, the latest cause first.
func (h *History) Why(n core.Node, a, b Part) []Cause {
	if exit, ok := n.(*core.Return); ok {
		a, b = a.orReturned(exit), b.orReturned(exit)
	}
	var causes []Cause
	for p := h.before[n]; p != nil && a.Var != b.Var && p.state.pairs(a, b); {
		if i := slices.IndexFunc(p.from, func(q *point) bool { return q != nil && q.state.pairs(a, b) }); i >= 0 {
			p = p.from[i]
			continue
		}
		causes = append(causes, Cause{p.After, a, b})
		p, a, b = p.source(a, b)
	}
	return causes
}

// orReturned replaces a part of the function's result by that of the variable returned.
func (p Part) orReturned(exit *core.Return) Part {
	if p.IsResult() {
		p.Var = exit.Value
	}
	return p
}

// IsResult reports whether the part belongs to the result of the function.
func (p Part) IsResult() bool { return p.Var != nil && p.Var.ID < 0 }

// source steps back from the point at which a pair arose, to the pair that the
// statement's new variable took it from.
func (p *point) source(a, b Part) (*point, Part, Part) {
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
		var best Part
		for node, owner := range from.state.owners {
			if owner == nil || !feeds(from, owner.v) || !from.state.pairs(from.state.part(node), b) {
				continue
			}
			if best.Var == nil || owner.v == b.Var {
				best = from.state.part(node)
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

func (st *state) pairs(a, b Part) bool {
	node := func(p Part) int {
		if p.Var == nil {
			return abstractNode
		}
		base := slices.IndexFunc(st.owners, func(b *binding) bool { return b != nil && b.v == p.Var })
		if base < 0 || st.owners[base].size() <= p.component {
			return -1
		}
		return base + p.component
	}
	u, v := node(a), node(b)
	return u >= 0 && v >= 0 && st.has(u, v)
}
