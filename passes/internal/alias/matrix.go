package alias

import (
	"math/bits"
	"slices"
)

// A node is a number for one component of one value. Two come before all others,
// and stand for no cells: to be paired with one is to carry a flag.
const (
	abstractNode = iota // the cells may be abstract
	retypedNode         // the cells may also be seen at another type
	firstNode
)

// space numbers nodes, and knows which of them could ever be one cell.
type space struct {
	*meter
	classes []*class // by node
	masks   []*mask  // by node
	known   []*mask  // one for each class in use
	// ignoreTypes is for functions in which a cell may be seen at two types.
	ignoreTypes bool
}

// mask is the nodes that are compatible with a class.
type mask struct {
	class *class
	nodes bitset
}

func newSpace(m *meter, ignoreTypes bool) *space {
	const usual = 24
	s := &space{meter: m, classes: make([]*class, 0, usual), masks: make([]*mask, 0, usual), ignoreTypes: ignoreTypes}
	for range firstNode {
		s.add(anything)
	}
	return s
}

func (s *space) size() int { return len(s.classes) }

func (s *space) add(c *class) {
	node := s.size()
	s.admit(node)
	s.spend(len(s.known) * (pairCost + len(c.key)/4))
	i := slices.IndexFunc(s.known, func(m *mask) bool { return m.class == c })
	if i < 0 {
		fresh := &mask{c, newBitset(node)}
		for _, m := range s.known {
			if compatible(c, m.class, s.ignoreTypes) {
				s.spend(node)
				for n, other := range s.masks {
					if other == m {
						fresh.nodes.add(n)
					}
				}
			}
		}
		i, s.known = len(s.known), append(s.known, fresh)
	}
	s.classes, s.masks = append(s.classes, c), append(s.masks, s.known[i])
	for _, m := range s.known {
		if node/64 == len(m.nodes) {
			m.nodes = append(m.nodes, 0)
		}
		if compatible(c, m.class, s.ignoreTypes) {
			m.nodes.add(node)
		}
	}
}

// addLayout numbers the components of a value, and returns the first number.
func (s *space) addLayout(l *layout) int {
	base := s.size()
	for _, c := range l.components {
		s.add(c.class)
	}
	return base
}

// matrix is a symmetric relation on the nodes of a space. It never holds a pair
// that could not be one cell. A node has cells exactly if it is paired with itself.
type matrix struct {
	space  *space
	stride int
	words  []uint64
}

func newMatrix(s *space) *matrix {
	m := &matrix{space: s}
	m.fit()
	return m
}

// fit makes room for nodes that the space has gained.
func (m *matrix) fit() {
	size := m.space.size()
	if stride := strideFor(size); stride > m.stride {
		m.space.spend(stride * size)
		wider := make([]uint64, 0, stride*(size+size/4))
		for old := m.words; len(old) > 0; old = old[m.stride:] {
			wider = append(wider, old[:m.stride]...)
			wider = wider[:len(wider)+stride-m.stride]
		}
		m.stride, m.words = stride, wider
	}
	m.words = append(m.words, make([]uint64, size*m.stride-len(m.words))...)
}

// strideFor returns the words in a row. It grows by an eighth, so that a large matrix is seldom copied.
func strideFor(nodes int) int {
	stride := 0
	for stride*64 < nodes {
		stride += 1 + stride/8
	}
	return stride
}

func (m *matrix) clone() *matrix {
	m.space.spend(2 * len(m.words))
	return &matrix{m.space, m.stride, slices.Clone(m.words)}
}

func (m *matrix) row(n int) bitset  { return m.words[n*m.stride : (n+1)*m.stride] }
func (m *matrix) has(a, b int) bool { return m.row(a).has(b) }
func (m *matrix) exists(n int) bool { return m.has(n, n) }
func (m *matrix) newSet() bitset    { return make(bitset, m.stride) }

// count returns the number of ordered pairs.
func (m *matrix) count() (n int) {
	m.space.spend(len(m.words))
	for _, word := range m.words {
		n += bits.OnesCount64(word)
	}
	return n
}

func (m *matrix) pair(a, b int) {
	m.space.spend(pairCost)
	if m.space.masks[a].nodes.has(b) {
		m.row(a).add(b)
		m.row(b).add(a)
	}
}

func (m *matrix) unpair(a, b int) {
	m.space.spend(pairCost)
	m.row(a).remove(b)
	m.row(b).remove(a)
}

// link pairs each of as with each of bs. Neither may be a row of m.
func (m *matrix) link(as, bs bitset) {
	for a := range as.all() {
		m.space.spend(m.stride)
		m.row(a).addCommon(bs, m.space.masks[a].nodes)
	}
	for b := range bs.all() {
		m.space.spend(m.stride)
		m.row(b).addCommon(as, m.space.masks[b].nodes)
	}
}

// inherit lets node to reach the cells of node from.
func (m *matrix) inherit(to, from int) {
	if !m.exists(from) || !m.space.masks[to].nodes.has(from) {
		return
	}
	m.space.spend(m.stride)
	for other := range m.row(from).all() {
		m.pair(to, other)
	}
	m.pair(to, to)
}

// forget takes away all the cells of a node.
func (m *matrix) forget(n int) {
	m.space.spend(m.stride)
	for other := range m.row(n).all() {
		m.unpair(n, other)
	}
}

// addAll adds the pairs of another matrix over the same space.
func (m *matrix) addAll(other *matrix) {
	m.fit()
	other.fit()
	m.space.spend(len(m.words))
	bitset(m.words).addAll(other.words)
}
