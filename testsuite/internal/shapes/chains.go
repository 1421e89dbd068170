package shapes

import (
	"fmt"
	"strings"
)

// In doublingCalls each function calls two later ones, so that inlining them all would double the code at each.
func doublingCalls(w *writer, size int) {
	f := make([]func(n int) int, size+1)
	for i := range size {
		other, c := min(i+1+w.IntN(3), size), w.IntN(7)
		w.line("f%d :: Int -> Int\nf%[1]d n = if mod n 3 == 0 then f%d (n + %d) * 3 else f%d (n + 1) + n", i, i+1, c, other)
		f[i] = func(n int) int {
			if n%3 == 0 {
				return f[i+1](n+c) * 3
			}
			return f[other](n+1) + n
		}
	}
	w.line("f%d :: Int -> Int\nf%[1]d n = n\n"+hideText, size)
	f[size] = func(n int) int { return n }
	w.prints(f[0](1), "f0 (hide 1)")
}

// In doublingTypes each function calls the next at two larger types, and the last calls the first.
func doublingTypes(w *writer, size int) {
	w.line("data Two a b = Two a b")
	larger := []string{"(Two x x)", "[x]", "(Two x n)", "(Two True x)", "(Just x)"}
	for i := range size {
		order := w.Perm(len(larger))
		w.line("f%d :: a -> Int -> Int", i)
		w.line("f%d x n = if n == 0 then %[1]d else f%d %s (n - 1) + f%[2]d %[4]s (n - 1)", i, (i+1)%size, larger[order[0]], larger[order[1]])
	}
	w.prints((8%size)<<8, "f0 1 8")
}

// nestedTests has one function, in which each test is of the result of the one before.
func nestedTests(w *writer, size int) {
	const n = 5
	w.line(hideText + "\nf :: Int -> Bool\nf n =\n    b0 = n > 0")
	value := true
	for i := range size {
		c, body := w.IntN(2*n), w.IntN(3)
		test := fmt.Sprintf([]string{"b%d && n > %d", "b%d || n > %d", "if b%d then False else n > %d"}[body], i, c)
		w.line("    b%d = %s", i+1, test)
		value = []bool{value && n > c, value || n > c, !value && n > c}[body]
	}
	w.line("    b%d", size)
	w.prints(map[bool]int{true: 1}[value], "if f (hide %d) then 1 else 0", n)
}

// nestedCases has one function, in which each case is inside the one before, and is of a value that one jump knows.
func nestedCases(w *writer, size int) {
	w.line(hideText + "\nnone :: Int -> Maybe Int\nnone n = if n > 9 then none (n - 1) else Nothing\nf :: Int -> Int\nf n =")
	for i := range size {
		w.line("%s case (if n > %d then Just n else none n) of\n%[1]s  Nothing -> %[2]d", strings.Repeat("  ", i), i)
		w.line("%s  Just y%d -> if y%[2]d == 0 then 0 else", strings.Repeat("  ", i), i)
	}
	w.line("%s 0", strings.Repeat("  ", size))
	n := 1 + w.IntN(size-1)
	w.prints(n, "f (hide %d)", n)
}

// In helperCalls each function of a chain calls small functions many times, and passes a
// function of its own to one that is not small.
func helperCalls(w *writer, size int) {
	const calls, terms = 12, 40
	w.line(hideText + "\nstep :: Int -> Int\nstep n = (((n * 3 + 1) * 5 + 2) * 7 + 3) * 9 + 4")
	w.line("spread :: (Int -> Int) -> Int -> Int\nspread g n = 0 %s", words(0, terms, func(i int) string { return fmt.Sprintf("+ g (n + %d)", i) }))
	n := 1
	for i := range size {
		c := w.IntN(7)
		w.line("f%d :: Int -> Int\nf%[1]d n = f%d (spread (\\x -> x + %d) (%sn%s))", i, i+1, c, strings.Repeat("step (", calls), strings.Repeat(")", calls))
		for range calls {
			n = (((n*3+1)*5+2)*7+3)*9 + 4
		}
		n = terms*(n+c) + terms*(terms-1)/2
	}
	w.line("f%d :: Int -> Int\nf%[1]d n = n", size)
	w.prints(n, "f0 (hide 1)")
}

// In listChain each function maps or drops the head of a list, and leaves the rest to a later one.
func listChain(w *writer, size int) {
	var bounds, others []int
	for i := range size {
		c, other := w.IntN(7), min(i+2+w.IntN(3), size)
		w.line("f%d :: [Int] -> [Int]\nf%[1]d xs = case xs of\n    [] -> []", i)
		w.line("    x : r -> if x > %d then x + 1 : f%d r else f%d r", c, i+1, other)
		bounds, others = append(bounds, c), append(others, other)
	}
	w.line("f%d :: [Int] -> [Int]\nf%[1]d xs = xs\n"+digestText, size)
	var result []int
	at := 0
	for _, x := range upTo(300) {
		switch {
		case at == size:
			result = append(result, x)
		case x > bounds[at]:
			result, at = append(result, x+1), at+1
		default:
			at = others[at]
		}
	}
	w.prints(digest(result), "digest (f0 (range 1 300))")
}

// In relayChain the functions hand a list both ways, and only the first builds anything. What an
// analysis learns of that one reaches the others one at a time, against the order of their calls.
func relayChain(w *writer, size int) {
	f := make([]func([]int) []int, size)
	for i := range size {
		next, back, c, head := min(i+1, size-1), max(i-1, 0), w.IntN(3), ""
		if i == 0 {
			head = "x + 1 : "
		}
		w.line("f%d :: [Int] -> [Int]\nf%[1]d xs = case xs of\n    [] -> []", i)
		w.line("    x : r -> if mod x 5 > %d then f%d r else %sf%d r", c, back, head, next)
		f[i] = func(xs []int) []int {
			switch {
			case len(xs) == 0:
				return nil
			case xs[0]%5 > c:
				return f[back](xs[1:])
			case i == 0:
				return append([]int{xs[0] + 1}, f[next](xs[1:])...)
			}
			return f[next](xs[1:])
		}
	}
	w.line(digestText)
	w.do("xs = range 1 300")
	for range 2 { // The first call borrows the list, and the second owns it.
		w.prints(digest(f[0](upTo(300))), "digest (f0 xs)")
	}
}
