package contract

import (
	"encoding/binary"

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
}

// Instance is a summary at the types of some actuals. It has a node for each of
// their components, in order.
type Instance struct {
	*Summary
	ActualOf []int   // by node
	origins  [][]int // by node: the summary's nodes that its cells belong to

	// One node may have several origins, since an instance of a type can fold
	// differently. pre and post have a pair if some pair of origins has it;
	// assured has it only if all of them do.
	Pre, Assured, Post *aliasset.Matrix
	Mutable            bitset.Set // the nodes that may change
	Writes             bitset.Set // those of them that the function can itself update
}

type instanceKey struct {
	summary *Summary
	actuals string
}

func (a *Compiler) Instantiate(s *Summary, actuals []Actual) *Instance {
	shape := make([]byte, 0, 32)
	for _, act := range actuals {
		shape = binary.AppendUvarint(binary.AppendUvarint(shape, uint64(act.Formal)), uint64(act.Layout.ID))
	}
	key := instanceKey{s, string(shape)}
	if a.instances[key] == nil {
		a.instances[key] = a.newInstance(s, actuals)
	}
	return a.instances[key]
}

func (a *Compiler) newInstance(s *Summary, actuals []Actual) *Instance {
	in := &Instance{Summary: s, ActualOf: make([]int, aliasset.FirstNode), origins: [][]int{{aliasset.AbstractNode}, {aliasset.RetypedNode}}}
	sp := aliasset.NewSpace(a.Meter, false)
	for i, act := range actuals {
		base, f := sp.AddLayout(act.Layout), s.Formals[act.Formal]
		for range act.Size() {
			in.ActualOf, in.origins = append(in.ActualOf, i), append(in.origins, nil)
		}
		for _, p := range a.Walk(act.At(layout.Whole), f.At(layout.Whole)) {
			in.origins[base+p.A] = append(in.origins[base+p.A], f.Base+p.B)
		}
	}
	in.Pre, in.Assured, in.Post = aliasset.NewMatrix(sp), aliasset.NewMatrix(sp), aliasset.NewMatrix(sp)
	in.Mutable, in.Writes = in.Pre.NewSet(), in.Pre.NewSet()
	for u := aliasset.FirstNode; u < sp.Size(); u++ {
		a.Spend(u)
		for v := range u + 1 {
			if v != aliasset.RetypedNode && sp.Masks[u].Nodes.Has(v) {
				in.relate(u, v)
			}
		}
		for _, g := range in.origins[u] {
			if s.mutable.Has(g) {
				in.Mutable.Add(u)
				// The body would be rejected if it updated what may be abstract.
				if !s.Pre.Has(g, aliasset.AbstractNode) && sp.Classes[u].Opacity != layout.Hidden {
					in.Writes.Add(u)
				}
			}
		}
	}
	return in
}

func (in *Instance) relate(u, v int) {
	s, classes := in.Summary, in.Pre.Space.Classes
	in.Pre.Space.Spend(meter.PairCost * len(in.origins[u]) * len(in.origins[v]))
	assured := true
	for _, g := range in.origins[u] {
		for _, h := range in.origins[v] {
			if !s.Pre.Space.Masks[g].Nodes.Has(h) {
				continue
			}
			// Values of one type variable move about whole, so their parts do not mix.
			class := s.Pre.Space.Classes[g]
			mixes := class.Opacity == layout.InVariable && class == s.Pre.Space.Classes[h] && !layout.Alike(classes[u], classes[v])
			if s.Pre.Has(g, h) && !mixes {
				in.Pre.Pair(u, v)
			} else {
				assured = false
			}
			if s.Post.Has(g, h) && !mixes {
				in.Post.Pair(u, v)
			}
		}
	}
	if assured {
		in.Assured.Pair(u, v)
	}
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
