package contract

import (
	"slices"
	"strconv"

	"pawns/ir/types"
	"pawns/passes/internal/layout"
)

// Bounds on the search for an equation, which only improves a message.
const (
	maxSuggestedDepth = 3
	maxCandidates     = 400
)

// BestEquation picks one to follow those added to a postcondition. It covers most and, among those, allows least else.
func (a *Compiler) BestEquation(c *types.Contract, added types.Condition, uncovered [][]layout.Pair) (best types.Condition) {
	bestCovered, bestSize := 0, 0
	trial := *c
	trial.Post = slices.Concat(c.Post, added)
	candidates := equations(&trial)
	for _, candidate := range candidates[:min(len(candidates), maxCandidates)] {
		post := a.Compile(Reading{Contract: &trial}, Additions{Clauses: candidate}).Post
		covered, size := 0, post.Count()
		for _, origins := range uncovered {
			if slices.ContainsFunc(origins, func(p layout.Pair) bool { return post.Has(p.A, p.B) }) {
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
