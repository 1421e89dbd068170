package alias

import "encoding/binary"

// actual is a value that stands for a formal, in a call or in a function's body.
type actual struct {
	value
	formal int
	held   int // its place, counting back from 1, in the closure that is called; 0 for an argument
}

// instance is a summary at the types of some actuals. It has a node for each of
// their components, in order.
type instance struct {
	*summary
	actualOf []int   // by node
	origins  [][]int // by node: the summary's nodes that its cells belong to

	// One node may have several origins, since an instance of a type can fold
	// differently. pre and post have a pair if some pair of origins has it;
	// assured has it only if all of them do.
	pre, assured, post *matrix
	mutable            bitset // the nodes that may change
	writes             bitset // those of them that the function can itself update
}

type instanceKey struct {
	summary *summary
	actuals string
}

func (a *Analysis) instantiate(s *summary, actuals []actual) *instance {
	shape := make([]byte, 0, 32)
	for _, act := range actuals {
		shape = binary.AppendUvarint(binary.AppendUvarint(shape, uint64(act.formal)), uint64(act.layout.id))
	}
	key := instanceKey{s, string(shape)}
	if a.instances[key] == nil {
		a.instances[key] = a.newInstance(s, actuals)
	}
	return a.instances[key]
}

func (a *Analysis) newInstance(s *summary, actuals []actual) *instance {
	in := &instance{summary: s, actualOf: make([]int, firstNode), origins: [][]int{{abstractNode}, {retypedNode}}}
	sp := newSpace(a.meter, false)
	for i, act := range actuals {
		base, f := sp.addLayout(act.layout), s.formals[act.formal]
		for range act.size() {
			in.actualOf, in.origins = append(in.actualOf, i), append(in.origins, nil)
		}
		for _, p := range a.walk(act.at(whole), f.at(whole)) {
			in.origins[base+p.a] = append(in.origins[base+p.a], f.base+p.b)
		}
	}
	in.pre, in.assured, in.post = newMatrix(sp), newMatrix(sp), newMatrix(sp)
	in.mutable, in.writes = in.pre.newSet(), in.pre.newSet()
	for u := firstNode; u < sp.size(); u++ {
		a.spend(u)
		for v := range u + 1 {
			if v != retypedNode && sp.masks[u].nodes.has(v) {
				in.relate(u, v)
			}
		}
		for _, g := range in.origins[u] {
			if s.mutable.has(g) {
				in.mutable.add(u)
				// The body would be rejected if it updated what may be abstract.
				if !s.pre.has(g, abstractNode) && sp.classes[u].opacity != hidden {
					in.writes.add(u)
				}
			}
		}
	}
	return in
}

func (in *instance) relate(u, v int) {
	s, classes := in.summary, in.pre.space.classes
	in.pre.space.spend(pairCost * len(in.origins[u]) * len(in.origins[v]))
	assured := true
	for _, g := range in.origins[u] {
		for _, h := range in.origins[v] {
			if !s.pre.space.masks[g].nodes.has(h) {
				continue
			}
			// Values of one type variable move about whole, so their parts do not mix.
			class := s.pre.space.classes[g]
			mixes := class.opacity == inVariable && class == s.pre.space.classes[h] && !alike(classes[u], classes[v])
			if s.pre.has(g, h) && !mixes {
				in.pre.pair(u, v)
			} else {
				assured = false
			}
			if s.post.has(g, h) && !mixes {
				in.post.pair(u, v)
			}
		}
	}
	if assured {
		in.assured.pair(u, v)
	}
}

// nodesOf returns, for each node of an instance of the actuals, its node among theirs.
func nodesOf(actuals []actual) []int {
	nodes := append(make([]int, 0, 16), abstractNode, retypedNode)
	for _, act := range actuals {
		for c := range act.size() {
			nodes = append(nodes, act.base+c)
		}
	}
	return nodes
}

// originPairs returns the summary's pairs that stand for a pair of nodes.
func (in *instance) originPairs(p pair) []pair {
	var pairs []pair
	for _, g := range in.origins[p.a] {
		for _, h := range in.origins[p.b] {
			if in.summary.pre.space.masks[g].nodes.has(h) {
				pairs = append(pairs, pair{min(g, h), max(g, h)})
			}
		}
	}
	return pairs
}

// passesOn reports whether the function may leave part of a formal in its result,
// or in something mutable.
func (s *summary) passesOn(from formal) bool {
	for c := range from.size() {
		for node := range s.post.row(from.base + c).all() {
			for _, f := range s.formals {
				if f.holds(node) && (f.mutable || f.output) {
					return true
				}
			}
		}
	}
	return false
}
