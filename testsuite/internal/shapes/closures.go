package shapes

import (
	"fmt"
	"math/bits"
)

// In closureRing each function passes on the closure that it got, a new one, or one around it.
func closureRing(w *writer, size int) {
	f, links := make([]func(g func(int) int, n int) int, size), w.links(size)
	for i := range size {
		next, other := links(i)
		c, body := w.IntN(7), w.IntN(3)
		w.line("f%d :: (Int -> Int) -> Int -> Int", i)
		w.line("f%[4]d g n = if n == 0 then g %[1]d else f%[2]d g (n - 1) + f%[3]d "+
			[]string{"g", `(\x -> x * n + %[1]d)`, `(\x -> g (x + n))`}[body]+" (n - 1)", c, next, other, i)
		f[i] = func(g func(int) int, n int) int {
			if n == 0 {
				return g(c)
			}
			passed := []func(int) int{g, func(x int) int { return x*n + c }, func(x int) int { return g(x + n) }}
			return f[next](g, n-1) + f[other](passed[body], n-1)
		}
	}
	w.prints(f[0](func(x int) int { return x + 1 }, 8), `f0 (\x -> x + 1) 8`)
}

// In closureChain a closure goes both ways along a chain, and is applied at one end only.
func closureChain(w *writer, size int) {
	applier := w.IntN(2) * (size - 1)
	for i := range size {
		base := "0"
		if i == applier {
			base = "g 1"
		}
		w.line("f%d :: (Int -> Int) -> Int -> Int", i)
		w.line("f%d g n = if n == 0 then %s else f%d g (n - 1) + f%d g (n - 1)", i, base, min(i+1, size-1), max(i-1, 0))
	}
	var f func(i, n int) int
	f = func(i, n int) int {
		if n > 0 {
			return f(min(i+1, size-1), n-1) + f(max(i-1, 0), n-1)
		} else if i == applier {
			return 2
		}
		return 0
	}
	w.prints(f(0, 6), `f0 (\x -> x + 1) 6`)
	w.prints(f(size-1, 6), `f%d (\x -> x + 1) 6`, size-1)
}

// In curriedRing each function returns a function of six parameters, which main applies in every way.
func curriedRing(w *writer, size int) {
	w.line("six n a b c d e g = digest [n, a, b, c, d, e, g]\n" + digestText)
	f, links := make([]func(n int) int, size), w.links(size)
	for i := range size {
		next, other := links(i)
		w.line("f%d :: Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int", i)
		w.line("f%d n = if n <= 0 then six %[1]d else if n > 9 then f%d (n - 1) else f%d (n - 2)", i, next, other)
		f[i] = func(n int) int {
			if n <= 0 {
				return i
			} else if n > 9 {
				return f[next](n - 1)
			}
			return f[other](n - 2)
		}
	}
	for count := 1; count <= 6; count++ {
		w.prints(digest(append([]int{f[0](20)}, upTo(6)...)), "hide (f0 20 %s) %s", numbers(0, count), numbers(count, 6))
	}
	w.line(hideText)
}

// hideText defines a function that returns its argument, which the optimiser cannot know.
const hideText = "hide x = array_nth (array_new 1 x) 0"

// numbers is the arguments after the first from, up to the last. Each is its own position.
func numbers(from, last int) string {
	return words(from, last, func(i int) string { return fmt.Sprint(i + 1) })
}

// wide defines a function of so many parameters that gives their digest. After some it
// may run, and return a function for the rest.
func (w *writer) wide(name string, width int) {
	params := func(from, to int) string { return words(from, to, func(i int) string { return fmt.Sprint("a", i) }) }
	head := params(0, width) + " = ("
	if early := 1 + w.IntN(2*width); early < width {
		head = fmt.Sprintf(`%s = hide (\%s ->`, params(0, early), params(early, width))
	}
	w.line("%s %s digest (%s []))", name, head, words(0, width, func(i int) string { return fmt.Sprintf("a%d :", i) }))
}

// inStages applies a wide function to runs of at most longest arguments. The first run may meet the function itself.
func (w *writer) inStages(name string, width, longest int) {
	held := w.IntN(min(longest, width))
	closure := fmt.Sprintf("hide (%s %s)", name, numbers(0, held))
	for held < width {
		next, stage := min(held+1+w.IntN(longest), width), fmt.Sprint("g", w.main.Len())
		w.do("%s = %s", stage, closure)
		closure, held = stage+" "+numbers(held, next), next
	}
	w.prints(digest(upTo(width)), "%s", closure)
}

// wideClosure applies one function of many parameters in stages of every length.
func wideClosure(w *writer, size int) {
	w.line(hideText + "\n" + digestText)
	w.wide("f", size)
	w.prints(digest(upTo(size)), "hide f %s", numbers(0, size))
	for _, longest := range []int{1, 3, 12, size} {
		w.inStages("f", size, longest)
	}
}

// manyWidths has closures of many widths, up to size.
func manyWidths(w *writer, size int) {
	w.line(hideText + "\n" + digestText)
	for width := size; width > 0; width -= 1 + w.IntN(bits.Len(uint(size))) {
		name := fmt.Sprint("f", width)
		w.wide(name, width)
		w.inStages(name, width, width)
	}
}
