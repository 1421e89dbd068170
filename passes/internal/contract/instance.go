package contract

import (
	"encoding/binary"
	"slices"

	"pawns/passes/internal/aliasset"
	"pawns/passes/internal/bitset"
	"pawns/passes/internal/layout"
	"pawns/passes/internal/meter"
)

// Actual is a value that stands for a formal, in a call or in a function's body.
type Actual struct {
	Value
	Formal int
	Held   int // its place, counting back from 1, in the closure that is called; 0 for an argument
	// Untyped says that the function was checked for a value of any type there, of which
	// each part may be any part of the formal.
	Untyped bool
}

func (a Actual) isOpaque() bool { return a.Held > 0 || a.Untyped }

// Instance is a summary at the types of some actuals. It has a node for each of
// their components, in order.
//
// A node may have several origins, since an instance of a type can fold differently. A side
// that relies on the contract may count on what all of them say, and must allow for what any says.
type Instance struct {
	*Summary
	ActualOf []int   // by node
	origins  [][]int // by node: the summary's nodes that its cells belong to

	Pre, Assured  *aliasset.Matrix // the sharing that the function must expect, and that a call may have
	Post, Granted *aliasset.Matrix // the sharing that a caller must expect, and that the function may make
	Writes        bitset.Set       // the nodes that a caller must expect to be written
	Mutable       bitset.Set       // those that the function may change
}

type instanceKey struct {
	summary *Summary
	actuals string
	mixing  Mixing
}

// Mixing says which parts of the values of one type variable a call may confuse, or be given as one cell.
type Mixing bool

const (
	MixesAlike Mixing = false // those that are alike, which the function could take for each other
	MixesAny   Mixing = true  // all that could be one cell: it may have been checked where they are alike
)

func (a *Compiler) Instantiate(s *Summary, actuals []Actual, mixing Mixing) *Instance {
	shape := make([]byte, 0, 32)
	for _, act := range actuals {
		shape = binary.AppendUvarint(binary.AppendUvarint(shape, uint64(act.Formal)), uint64(act.Layout.ID))
		if shape = append(shape, byte(min(act.Held, 1))); act.Untyped {
			shape[len(shape)-1] += 2
		}
	}
	key := instanceKey{s, string(shape), mixing}
	if a.instances[key] == nil {
		a.instances[key] = a.newInstance(s, actuals, mixing)
	}
	return a.instances[key]
}

func (a *Compiler) newInstance(s *Summary, actuals []Actual, mixing Mixing) *Instance {
	in := &Instance{Summary: s, ActualOf: make([]int, aliasset.FirstNode), origins: [][]int{{aliasset.AbstractNode}, {aliasset.RetypedNode}}}
	sp := aliasset.NewSpace(a.Meter, false)
	for i, act := range actuals {
		base, f := sp.AddLayout(act.Layout), s.Formals[act.Formal]
		for range act.Size() {
			in.ActualOf, in.origins = append(in.ActualOf, i), append(in.origins, nil)
		}
		for _, p := range a.originsOf(act, f) {
			in.origins[base+p.A] = append(in.origins[base+p.A], f.Base+p.B)
		}
	}
	in.Pre, in.Assured, in.Post, in.Granted = aliasset.NewMatrix(sp), aliasset.NewMatrix(sp), aliasset.NewMatrix(sp), aliasset.NewMatrix(sp)
	in.Mutable, in.Writes = in.Pre.NewSet(), in.Pre.NewSet()
	for u := aliasset.FirstNode; u < sp.Size(); u++ {
		a.Spend(u)
		act := actuals[in.ActualOf[u]]
		in.relate(u, aliasset.AbstractNode, act, Actual{}, mixing)
		for v := aliasset.FirstNode; v <= u; v++ {
			if sp.Masks[u].Nodes.Has(v) {
				in.relate(u, v, act, actuals[in.ActualOf[v]], mixing)
			}
		}
		// The body would be rejected if it updated what may be abstract.
		isWritten := func(g int) bool { return s.mutable.Has(g) && !s.Pre.Has(g, aliasset.AbstractNode) }
		if slices.ContainsFunc(in.origins[u], isWritten) && sp.Classes[u].Opacity != layout.Hidden {
			in.Writes.Add(u)
		}
		//rule:true a function may do what any origin allows
		isAll := act.isOpaque() || !slices.ContainsFunc(in.origins[u], func(g int) bool { return !s.mutable.Has(g) })
		if isAll && slices.ContainsFunc(in.origins[u], s.mutable.Has) {
			in.Mutable.Add(u)
		}
	}
	return in
}

// originsOf pairs each component of an actual with those of its formal that have cells of it.
func (a *Compiler) originsOf(act Actual, f Formal) (pairs []layout.Pair) {
	if !act.Untyped {
		return a.Walk(act.At(layout.Whole), f.At(layout.Whole))
	}
	for c := range act.Size() {
		for g := range f.Size() {
			pairs = append(pairs, layout.Pair{A: c, B: g})
		}
	}
	return pairs
}

func (in *Instance) relate(u, v int, a, b Actual, mixing Mixing) {
	s := in.Summary
	in.Pre.Space.Spend(meter.PairCost * len(in.origins[u]) * len(in.origins[v]))
	pre := func(g, h int) bool { return s.Pre.Has(g, h) && !in.mixes(u, v, g, h) }
	post := func(g, h int) bool { return s.Post.Has(g, h) && (mixing == MixesAny || !in.mixes(u, v, g, h)) }
	if in.ofSome(u, v, pre) || mixing == MixesAny && in.ofSome(u, v, s.Pre.Has) {
		in.Pre.Pair(u, v)
	}
	// A closure may hold a value of another type than the formal's, so types do not keep that apart.
	if (in.Pre.Has(u, v) || !a.isOpaque() && !b.isOpaque()) && in.ofAll(u, v, a.Untyped, b.Untyped, pre) {
		in.Assured.Pair(u, v)
	}
	if !in.ofSome(u, v, post) {
		return
	}
	in.Post.Pair(u, v)
	//rule:true a function may do what any origin allows
	if in.ofAll(u, v, a.isOpaque(), b.isOpaque(), post) {
		in.Granted.Pair(u, v)
	}
}

// mixes reports whether two origins are one type variable, and the nodes are unlike parts
// of it. Its values move about whole, so no contract relates those.
func (in *Instance) mixes(u, v, g, h int) bool {
	declared, actual := in.Summary.Pre.Space.Classes, in.Pre.Space.Classes
	return declared[g].Opacity == layout.InVariable && declared[g] == declared[h] && !layout.Alike(actual[u], actual[v])
}

// InsideVariable reports whether two nodes may be unlike parts of the values of one type variable.
func (in *Instance) InsideVariable(p layout.Pair) bool {
	return in.ofSome(p.A, p.B, func(g, h int) bool { return in.mixes(p.A, p.B, g, h) })
}

func (in *Instance) ofSome(u, v int, holds func(g, h int) bool) bool {
	for _, g := range in.origins[u] {
		for _, h := range in.origins[v] {
			if holds(g, h) {
				return true
			}
		}
	}
	return false
}

// ofAll reports whether something holds of all the origins of two nodes that could be one cell.
// Of a node that is whole, whose origins nobody tells apart, one is enough.
func (in *Instance) ofAll(u, v int, isWholeU, isWholeV bool, holds func(g, h int) bool) bool {
	switch {
	case isWholeU && isWholeV:
		return in.ofSome(u, v, holds)
	case isWholeU:
		return in.ofAll(v, u, false, true, holds)
	case isWholeV:
		return !slices.ContainsFunc(in.origins[u], func(g int) bool {
			return !slices.ContainsFunc(in.origins[v], func(h int) bool { return holds(g, h) })
		})
	}
	return !in.ofSome(u, v, func(g, h int) bool { return in.Summary.Pre.Space.Masks[g].Nodes.Has(h) && !holds(g, h) })
}

// NodesOf returns, for each node of an instance of the actuals, its node among theirs.
func NodesOf(actuals []Actual) []int {
	nodes := append(make([]int, 0, 16), aliasset.AbstractNode, aliasset.RetypedNode)
	for _, act := range actuals {
		for c := range act.Size() {
			nodes = append(nodes, act.Base+c)
		}
	}
	return nodes
}

// OriginPairs returns the summary's pairs that stand for a pair of nodes.
func (in *Instance) OriginPairs(p layout.Pair) []layout.Pair {
	var pairs []layout.Pair
	for _, g := range in.origins[p.A] {
		for _, h := range in.origins[p.B] {
			if in.Summary.Pre.Space.Masks[g].Nodes.Has(h) {
				pairs = append(pairs, layout.Pair{A: min(g, h), B: max(g, h)})
			}
		}
	}
	return pairs
}

// PassesOn reports whether the function may leave part of a formal in its result,
// or in something mutable.
func (s *Summary) PassesOn(from Formal) bool {
	for c := range from.Size() {
		for node := range s.Post.Row(from.Base + c).All() {
			for _, f := range s.Formals {
				if f.Holds(node) && (f.Mutable || f.Output) {
					return true
				}
			}
		}
	}
	return false
}
