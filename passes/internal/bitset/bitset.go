// Package bitset has sets of small integers that can be rows of one slice of words.
package bitset

import (
	"iter"
	"math/bits"
	"slices"
)

// Set is a set of small integers, with room for those below 64 times its length.
type Set []uint64

func New(size int) Set { return make(Set, (size+63)/64) }

func (s Set) Has(i int) bool { return i/64 < len(s) && s[i/64]&(1<<(i%64)) != 0 }
func (s Set) Add(i int)      { s[i/64] |= 1 << (i % 64) }
func (s Set) Remove(i int)   { s[i/64] &^= 1 << (i % 64) }

func (s Set) AddAll(t Set) {
	for w := range min(len(s), len(t)) {
		s[w] |= t[w]
	}
}

// AddCommon adds the members that t and u have in common.
func (s Set) AddCommon(t, u Set) {
	for w := range min(len(s), len(t), len(u)) {
		s[w] |= t[w] & u[w]
	}
}

func (s Set) IsEmpty() bool {
	return !slices.ContainsFunc(s, func(word uint64) bool { return word != 0 })
}

// All yields the members in order.
func (s Set) All() iter.Seq[int] {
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
