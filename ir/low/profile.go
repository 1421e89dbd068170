package low

import "pawns/ir/source"

// CountersName is that of an array of words in the runtime of a program that is profiled.
const CountersName = "pw_profile_counters"

// Counter is one word of that array.
// Word 0 is no Counter: it holds the index of the Sized one that is due, or 0.
type Counter struct {
	Index int
	Pos   source.Pos
	// Words is the size of a cell that is allocated at Pos each time that the word goes up
	// by one. Allocations that always run together share a word.
	Words int
	// Sized says that only the runtime knows the size. It counts the cells in this word,
	// and their words in the next.
	Sized bool
}

// CounterWords is how many words the Counters of p need.
func (p *Program) CounterWords() int {
	words := 1
	for _, counter := range p.Counters {
		words = max(words, counter.Index+2)
	}
	return words
}
