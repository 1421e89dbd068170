// Package aliasset represents an alias set as a bit matrix over numbered components.
package aliasset

import (
	"math/bits"
	"slices"

	"pawns/passes/internal/bitset"
	"pawns/passes/internal/layout"
	"pawns/passes/internal/meter"
	"pawns/passes/sharing"
)

// A node is a number for one component of one value. Two come before all others,
// and stand for no cells: to be paired with one is to carry a flag.
const (
	AbstractNode = iota // the cells may be abstract
	RetypedNode         // the cells may also be seen at another type
	FirstNode
)

// Space numbers nodes, and knows which of them could ever be one cell.
type Space struct {
	*meter.Meter
	Classes []*layout.Class // by node
	Masks   []*mask         // by node
	known   []*mask         // one for each class in use
	// ignoreTypes is for functions in which a cell may be seen at two types.
	ignoreTypes bool
}

// mask is the nodes that are compatible with a class.
type mask struct {
	class *layout.Class
	Nodes bitset.Set
}

func NewSpace(m *meter.Meter, ignoreTypes bool) *Space {
	const usual = 24
	s := &Space{Meter: m, Classes: make([]*layout.Class, 0, usual), Masks: make([]*mask, 0, usual), ignoreTypes: ignoreTypes}
	for range FirstNode {
		s.Add(layout.Anything)
	}
	return s
}

func (s *Space) Size() int { return len(s.Classes) }

func (s *Space) Add(c *layout.Class) {
	node := s.Size()
	s.Admit(node)
	s.Spend(len(s.known) * (meter.PairCost + len(c.Key)/4))
	i := slices.IndexFunc(s.known, func(m *mask) bool { return m.class == c })
	if i < 0 {
		fresh := &mask{c, bitset.New(node)}
		for _, m := range s.known {
			if layout.Compatible(c, m.class, s.ignoreTypes) {
				s.Spend(node)
				for n, other := range s.Masks {
					if other == m {
						fresh.Nodes.Add(n)
					}
				}
			}
		}
		i, s.known = len(s.known), append(s.known, fresh)
	}
	s.Classes, s.Masks = append(s.Classes, c), append(s.Masks, s.known[i])
	for _, m := range s.known {
		if node/64 == len(m.Nodes) {
			m.Nodes = append(m.Nodes, 0)
		}
		if layout.Compatible(c, m.class, s.ignoreTypes) {
			m.Nodes.Add(node)
		}
	}
}

// AddLayout numbers the components of a value, and returns the first number.
func (s *Space) AddLayout(l *layout.Layout) int {
	base := s.Size()
	for _, c := range l.Parts {
		s.Add(c.Class)
	}
	return base
}

// Matrix is a symmetric relation on the nodes of a space. It never holds a pair
// that could not be one cell. A node has cells exactly if it is paired with itself.
type Matrix struct {
	Space  *Space
	stride int
	Words  []uint64
}

func NewMatrix(s *Space) *Matrix {
	m := &Matrix{Space: s}
	m.Fit()
	return m
}

// Fit makes room for nodes that the space has gained.
func (m *Matrix) Fit() {
	size := m.Space.Size()
	if stride := strideFor(size); stride > m.stride {
		m.Space.Spend(stride * size)
		wider := make([]uint64, 0, stride*(size+size/4))
		for old := m.Words; len(old) > 0; old = old[m.stride:] {
			wider = append(wider, old[:m.stride]...)
			wider = wider[:len(wider)+stride-m.stride]
		}
		m.stride, m.Words = stride, wider
	}
	m.Words = append(m.Words, make([]uint64, size*m.stride-len(m.Words))...)
}

// strideFor returns the words in a row. It grows by an eighth, so that a large matrix is seldom copied.
func strideFor(nodes int) int {
	stride := 0
	for stride*64 < nodes {
		stride += 1 + stride/8
	}
	return stride
}

func (m *Matrix) Clone() *Matrix {
	m.Space.Spend(2 * len(m.Words))
	return &Matrix{m.Space, m.stride, slices.Clone(m.Words)}
}

func (m *Matrix) Row(n int) bitset.Set { return m.Words[n*m.stride : (n+1)*m.stride] }
func (m *Matrix) Has(a, b int) bool    { return m.Row(a).Has(b) }
func (m *Matrix) Exists(n int) bool    { return m.Has(n, n) }
func (m *Matrix) NewSet() bitset.Set   { return make(bitset.Set, m.stride) }

// Count returns the number of ordered pairs.
func (m *Matrix) Count() (n int) {
	m.Space.Spend(len(m.Words))
	for _, word := range m.Words {
		n += bits.OnesCount64(word)
	}
	return n
}

func (m *Matrix) Pair(a, b int) {
	m.Space.Spend(meter.PairCost)
	if m.Space.Masks[a].Nodes.Has(b) {
		m.Row(a).Add(b)
		m.Row(b).Add(a)
	}
}

func (m *Matrix) Unpair(a, b int) {
	m.Space.Spend(meter.PairCost)
	m.Row(a).Remove(b)
	m.Row(b).Remove(a)
}

// Link pairs each of as with each of bs. Neither may be a row of m.
func (m *Matrix) Link(as, bs bitset.Set) {
	for a := range as.All() {
		m.Space.Spend(m.stride)
		m.Row(a).AddCommon(bs, m.Space.Masks[a].Nodes)
	}
	for b := range bs.All() {
		m.Space.Spend(m.stride)
		m.Row(b).AddCommon(as, m.Space.Masks[b].Nodes)
	}
}

// Inherit lets node to reach the cells of node from.
func (m *Matrix) Inherit(to, from int) {
	if !m.Exists(from) || !m.Space.Masks[to].Nodes.Has(from) {
		return
	}
	m.Space.Spend(m.stride)
	for other := range m.Row(from).All() {
		m.Pair(to, other)
	}
	m.Pair(to, to)
}

// Forget takes away all the cells of a node.
func (m *Matrix) Forget(n int) {
	m.Space.Spend(m.stride)
	for other := range m.Row(n).All() {
		m.Unpair(n, other)
	}
}

// AddAll adds the pairs of another matrix over the same space.
func (m *Matrix) AddAll(other *Matrix) {
	m.Fit()
	other.Fit()
	m.Space.Spend(len(m.Words))
	bitset.Set(m.Words).AddAll(other.Words)
}

// Export lists the pairs among some nodes, and abstract if one is paired with that. Nodes of one place are merged.
func (m *Matrix) Export(nodes []int, place func(node int) sharing.Place) *sharing.Set {
	if slices.ContainsFunc(nodes, func(node int) bool { return m.Has(node, AbstractNode) }) {
		nodes = append(nodes, AbstractNode)
	}
	set, index, numbers := &sharing.Set{}, map[sharing.Place]int{}, make([]int, len(nodes))
	for i, node := range nodes {
		var p sharing.Place
		if node != AbstractNode {
			p = place(node)
		}
		if _, known := index[p]; !known {
			index[p], set.Places = len(set.Places), append(set.Places, p)
		}
		numbers[i] = index[p]
	}
	set.Aliases = make([][]int, len(set.Places))
	for i, a := range nodes {
		aliases := set.Aliases[numbers[i]]
		for j, b := range nodes {
			if i == j || m.Has(a, b) {
				aliases = append(aliases, numbers[j])
			}
		}
		slices.Sort(aliases)
		set.Aliases[numbers[i]] = slices.Compact(aliases)
	}
	return set
}
