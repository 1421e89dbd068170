package alias

import (
	"iter"
	"math/bits"
	"slices"
)

// bitset is a set of small integers, with room for those below 64 times its length.
type bitset []uint64

func newBitset(size int) bitset { return make(bitset, (size+63)/64) }

func (s bitset) has(i int) bool { return i/64 < len(s) && s[i/64]&(1<<(i%64)) != 0 }
func (s bitset) add(i int)      { s[i/64] |= 1 << (i % 64) }
func (s bitset) remove(i int)   { s[i/64] &^= 1 << (i % 64) }

func (s bitset) addAll(t bitset) {
	for w := range min(len(s), len(t)) {
		s[w] |= t[w]
	}
}

// addCommon adds the members that t and u have in common.
func (s bitset) addCommon(t, u bitset) {
	for w := range min(len(s), len(t), len(u)) {
		s[w] |= t[w] & u[w]
	}
}

func (s bitset) isEmpty() bool {
	return !slices.ContainsFunc(s, func(word uint64) bool { return word != 0 })
}

// all yields the members in order.
func (s bitset) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for w, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(w*64 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
