// Package shapes draws programs of any size whose shapes tempt a compiler to copy code or to
// iterate without end. Each comes with its output, which a model in Go computes.
package shapes

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Shape is a kind of program.
type Shape struct {
	Name string
	// Size is a number of functions or parameters at which a want of budget shows.
	Size  int
	write func(w *writer, size int)
}

// All lists the shapes.
func All() []Shape {
	return []Shape{
		{"list-ring", 600, listRing},
		{"tree-ring", 600, treeRing},
		{"number-ring", 600, numberRing},
		{"juggling-ring", 600, jugglingRing},
		{"list-chain", 600, listChain},
		{"juggling-chain", 600, jugglingChain},
		{"relay-chain", 600, relayChain},
		{"closure-ring", 600, closureRing},
		{"closure-chain", 600, closureChain},
		{"curried-ring", 600, curriedRing},
		{"doubling-calls", 600, doublingCalls},
		{"doubling-types", 600, doublingTypes},
		{"wide-closure", 200, wideClosure},
		{"many-widths", 100, manyWidths},
		{"nested-tests", 600, nestedTests},
		{"nested-cases", 600, nestedCases},
		{"helper-calls", 300, helperCalls},
	}
}

// Draw returns the program for a seed, and what it prints.
func (s Shape) Draw(seed, size int) (text, output string) {
	w := &writer{Rand: rand.New(rand.NewPCG(uint64(seed), 0))}
	s.write(w, size)
	return w.text.String() + "main :: () -> ()\n    implicit rw io\nmain () =\n" + w.main.String(), w.output.String()
}

type writer struct {
	*rand.Rand
	text, main, output strings.Builder
}

// line adds to the declarations.
func (w *writer) line(format string, args ...any) { fmt.Fprintf(&w.text, format+"\n", args...) }

// do adds a statement to main.
func (w *writer) do(format string, args ...any) { fmt.Fprintf(&w.main, "    "+format+"\n", args...) }

// prints makes main print an expression whose value is known.
func (w *writer) prints(value int, format string, args ...any) {
	w.do("!print_int ("+format+")", args...)
	fmt.Fprintln(&w.output, value)
}

// links returns, for each function of a ring, the next one and another. The seed
// decides for the whole ring how far off the other is.
func (w *writer) links(size int) func(i int) (next, other int) {
	style := w.IntN(4)
	return func(i int) (int, int) {
		return (i + 1) % size, [...]int{w.IntN(size), i*7 + 3, i + size - 1, i + 1}[style] % size
	}
}

// words joins what word gives for from, and so on up to but not including to.
func words(from, to int, word func(int) string) string {
	var all []string
	for i := from; i < to; i++ {
		all = append(all, word(i))
	}
	return strings.Join(all, " ")
}

// digestText is digest in Pawns.
const digestText = "digest :: [Int] -> Int\ndigest xs = foldl (\\h x -> h * 31 + x) 0 xs"

func digest(xs []int) (hash int) {
	for _, x := range xs {
		hash = hash*31 + x
	}
	return hash
}

// upTo is `range 1 last`.
func upTo(last int) (xs []int) {
	for x := range last {
		xs = append(xs, x+1)
	}
	return xs
}
