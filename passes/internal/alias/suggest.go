package alias

import (
	"slices"
	"strconv"

	"pawns/ir/core"
	"pawns/ir/types"
)

// Bounds on the search for a postcondition, which only improves a message.
const (
	maxSuggestedClauses = 6
	maxSuggestedDepth   = 3
	maxCandidates       = 400
	maxSuggestedNodes   = 100
)

// CoveringClauses returns equations with which f would keep its postcondition, or
// nil if it finds none. It adds the most useful one at a time, and checks f again,
// since a recursive call gains what the postcondition does.
func (a *Analysis) CoveringClauses(f *core.Func) types.Condition {
	c := Contract(f)
	if isDefault(c) || a.ownSummary(f).post.space.size() > maxSuggestedNodes {
		return nil
	}
	declared := c.Post
	setPost := func(post types.Condition) {
		c.Post = post
		a.forgetSummaries(c)
	}
	defer setPost(declared)
	for range maxSuggestedClauses {
		uncovered := a.run(f, a.ownSummary(f), nil).uncovered
		if len(uncovered) == 0 {
			return slices.Clip(c.Post[len(declared):])
		}
		best := a.bestEquation(c, uncovered)
		if best == nil {
			break
		}
		setPost(slices.Concat(c.Post, best))
	}
	return nil
}

// bestEquation picks what covers most and, among those, allows least else.
func (a *Analysis) bestEquation(c *types.Contract, uncovered [][]pair) (best types.Condition) {
	bestCovered, bestSize := 0, 0
	candidates := equations(c)
	for _, candidate := range candidates[:min(len(candidates), maxCandidates)] {
		trial := *c
		trial.Post = slices.Concat(c.Post, candidate)
		post := a.compile(reading{contract: &trial}, nil).post
		covered, size := 0, post.count()
		for _, origins := range uncovered {
			if slices.ContainsFunc(origins, func(p pair) bool { return post.has(p.a, p.b) }) {
				covered++
			}
		}
		if covered > bestCovered || covered == bestCovered && size < bestSize {
			best, bestCovered, bestSize = candidate, covered, size
		}
	}
	return best
}

// hole is a place inside a formal, which `root = ... here ...` can name.
type hole struct {
	root  *types.Term // a formal, perhaps under stars
	steps []*types.Term
	index []int // which argument of each step leads on
	typ   types.Type
}

// equate returns `root = ... t ...`, with t in the hole.
func (h hole) equate(t *types.Term) types.Clause {
	for i, step := range slices.Backward(h.steps) {
		around := *step
		around.Args = slices.Clone(step.Args)
		around.Args[h.index[i]], t = t, &around
	}
	return types.Clause{Left: h.root, Right: t}
}

// holes lists the places in the named formals of a contract, shallow ones first.
func holes(c *types.Contract) []hole {
	var all []hole
	for _, f := range slices.Concat([]types.Formal{c.Result}, c.Params) {
		if f.Name != "_" {
			all = append(all, hole{root: &types.Term{Kind: types.NameTerm, Name: f.Name, Type: f.Type}, typ: f.Type})
		}
	}
	for _, use := range c.Implicit {
		all = append(all, hole{root: &types.Term{Kind: types.StateTerm, State: use.State, Type: use.State.Type}, typ: use.State.Type})
	}
	for i := 0; i < len(all) && len(all) < maxCandidates; i++ {
		h := all[i]
		data, ok := h.typ.(*types.Data)
		switch {
		case !ok || len(h.steps) == maxSuggestedDepth:
		case data.Decl == types.Ref && len(h.steps) == 0:
			all = append(all, hole{root: deref(h.root), typ: data.Args[0]})
		default:
			for _, con := range data.Decl.Constructors {
				step := &types.Term{Kind: types.ConstructTerm, Con: con, Type: data}
				for j := range con.Fields {
					step.Args = append(step.Args, &types.Term{Kind: types.UnsharedTerm, Type: data.Field(con, j)})
				}
				for j, arg := range step.Args {
					all = append(all, hole{h.root, append(slices.Clip(h.steps), step), append(slices.Clip(h.index), j), arg.Type})
				}
			}
		}
	}
	return all
}

func deref(ref *types.Term) *types.Term {
	return &types.Term{Kind: types.DerefTerm, Args: []*types.Term{ref}, Type: ref.Type.Parts()[0]}
}

// equations lists the ways to say that one place is abstract, or shares with another.
func equations(c *types.Contract) []types.Condition {
	var all []types.Condition
	places := holes(c)
	// No function can make two of these one ref.
	isRefParameter := func(h hole) bool {
		return len(h.steps) == 0 && h.root.Kind != types.DerefTerm && h.root.Name != c.Result.Name && types.Is(h.typ, types.Ref)
	}
	for i, b := range places {
		if !types.IsAtomic(b.typ) {
			all = append(all, types.Condition{b.equate(&types.Term{Kind: types.AbstractTerm, Type: b.typ})})
		}
		for _, a := range places[:i] {
			if len(all) < maxCandidates && a.root != b.root && (!isRefParameter(a) || !isRefParameter(b)) {
				all = slices.Concat(all, relations(c, a, b), relations(c, b, a))
			}
		}
	}
	slices.SortStableFunc(all, func(x, y types.Condition) int { return len(x) - len(y) })
	return all
}

// relations lists the ways to say that a holds b, or that the ref b points at a.
func relations(c *types.Contract, a, b hole) (all []types.Condition) {
	if types.IsAtomic(b.typ) {
		return nil
	}
	local := &types.Term{Kind: types.NameTerm, Name: "part" + strconv.Itoa(len(c.Post)+1), Type: b.typ}
	add := func(wrap func(*types.Term) *types.Term) {
		if len(b.steps) == 0 {
			all = append(all, types.Condition{a.equate(wrap(b.root))})
		}
		all = append(all, types.Condition{a.equate(wrap(local)), b.equate(local)})
	}
	_, isArrow := a.typ.(*types.Arrow)
	switch {
	case types.Equal(a.typ, b.typ):
		add(func(t *types.Term) *types.Term { return t })
	case len(a.steps) > 0 && types.Equal(types.Ref.Of(a.typ), b.typ):
		add(deref)
	case isArrow:
		add(func(t *types.Term) *types.Term {
			return &types.Term{Kind: types.ClosureTerm, Args: []*types.Term{t}, Type: a.typ}
		})
	}
	return all
}
