package shapes

import "slices"

// In listRing each function maps or drops the head of a list, and leaves the rest to another.
func listRing(w *writer, size int) {
	f, links := make([]func([]int) []int, size), w.links(size)
	for i := range size {
		next, other := links(i)
		c, body := w.IntN(7), w.IntN(4)
		w.line("f%d :: [Int] -> [Int]\nf%[1]d xs = case xs of\n    [] -> []", i)
		w.line("    x : r -> if x > %[1]d then x + 1 : f%[2]d r else "+
			[]string{"f%[3]d r", "f%[3]d r", "x : %[1]d : f%[3]d r", "reverse (f%[3]d r)"}[body], c, next, other)
		f[i] = func(xs []int) []int {
			if len(xs) == 0 {
				return nil
			} else if xs[0] > c {
				return slices.Insert(f[next](xs[1:]), 0, xs[0]+1)
			}
			rest := f[other](xs[1:])
			if body == 2 {
				return slices.Insert(rest, 0, xs[0], c)
			} else if body == 3 {
				slices.Reverse(rest)
			}
			return rest
		}
	}
	w.line(digestText)
	w.do("xs = range 1 300")
	w.prints(digest(f[0](upTo(300))), "digest (f0 xs)")
	w.prints(digest(f[1](upTo(300))), "digest (f1 xs)")
}

// tree is nil for a leaf.
type tree struct {
	left  *tree
	key   int
	right *tree
}

func fullTree(depth int) *tree {
	if depth == 0 {
		return nil
	}
	return &tree{fullTree(depth - 1), depth, fullTree(depth - 1)}
}

func (t *tree) weight() int {
	if t == nil {
		return 1
	}
	return t.left.weight()*3 + t.key + t.right.weight()
}

// In treeRing each function builds a node again, from what two others make of its children.
func treeRing(w *writer, size int) {
	w.line("data Tree = Leaf | Node Tree Int Tree")
	w.line("full d = if d == 0 then Leaf else Node (full (d - 1)) d (full (d - 1))")
	w.line("weight t = case t of\n    Leaf -> 1\n    Node l k r -> weight l * 3 + k + weight r")
	f, links := make([]func(*tree) *tree, size), w.links(size)
	for i := range size {
		next, other := links(i)
		c, body := w.IntN(7), w.IntN(3)
		w.line("f%d :: Tree -> Tree\nf%[1]d t = case t of\n    Leaf -> Leaf", i)
		w.line("    Node l k r -> Node (f%[2]d l) (k + %[1]d) "+[]string{"(f%[3]d r)", "(f%[3]d l)", "r"}[body], c, next, other)
		f[i] = func(t *tree) *tree {
			if t == nil {
				return nil
			}
			right := t.right
			if body < 2 {
				right = f[other]([]*tree{t.right, t.left}[body])
			}
			return &tree{f[next](t.left), t.key + c, right}
		}
	}
	w.prints(f[0](fullTree(7)).weight(), "weight (f0 (full 7))")
}

// In numberRing the functions are small, and call each other in and out of tail position.
func numberRing(w *writer, size int) {
	f, links := make([]func(n, a int) int, size), w.links(size)
	for i := range size {
		next, other := links(i)
		c, body := w.IntN(7), w.IntN(3)
		w.line("f%d :: Int -> Int -> Int", i)
		w.line("f%[4]d n a = if n <= 0 then a else "+[]string{
			"if a > %[1]d then f%[2]d (n - 1) (a - n) else f%[3]d (n - 1) (a + n)",
			"f%[2]d (n - 1) a + f%[3]d (n - 2) %[1]d",
			"%[1]d + f%[2]d (n - 1) a",
		}[body], c, next, other, i)
		f[i] = func(n, a int) int {
			switch {
			case n <= 0:
				return a
			case body == 1:
				return f[next](n-1, a) + f[other](n-2, c)
			case body == 2:
				return c + f[next](n-1, a)
			case a > c:
				return f[next](n-1, a-n)
			}
			return f[other](n-1, a+n)
		}
	}
	w.prints(f[0](14, 1), "f0 14 1")
}

// In jugglingRing the functions pass four lists on in any order, and now and then one of
// them twice, so that each is called with every choice of lists that it owns.
func jugglingRing(w *writer, size int) { juggle(w, size, w.links(size)) }

// jugglingChain is the same with no cycle: each function calls later ones.
func jugglingChain(w *writer, size int) {
	juggle(w, size, func(i int) (int, int) { return i + 1, min(i+1+w.IntN(3), size) })
}

func juggle(w *writer, size int, links func(i int) (next, other int)) {
	f := make([]func(n int, lists [4][]int) []int, size+1)
	w.line("f%d :: Int -> [Int] -> [Int] -> [Int] -> [Int] -> [Int]\nf%[1]d n a b c d = d", size)
	f[size] = func(_ int, lists [4][]int) []int { return lists[3] }
	for i := range size {
		next, other := links(i)
		first, second := w.Perm(4), w.Perm(4)
		second[0] = second[w.IntN(4)]
		names := func(order []int) string {
			return words(0, 4, func(i int) string { return []string{"r", "b", "c", "d"}[order[i]] })
		}
		w.line("f%d :: Int -> [Int] -> [Int] -> [Int] -> [Int] -> [Int]\nf%[1]d n a b c d = case a of\n    [] -> b", i)
		w.line("    x : r -> if n == 0 then c else if x > mod n 7 then x + 1 : f%d (n - 1) %s else f%d (n - 1) %s", next, names(first), other, names(second))
		f[i] = func(n int, lists [4][]int) []int {
			if len(lists[0]) == 0 {
				return lists[1]
			} else if n == 0 { // A list that is passed twice can replace a shorter one without end.
				return lists[2]
			}
			x := lists[0][0]
			lists[0] = lists[0][1:]
			pick := func(o []int) [4][]int { return [4][]int{lists[o[0]], lists[o[1]], lists[o[2]], lists[o[3]]} }
			if x > n%7 {
				return append([]int{x + 1}, f[next](n-1, pick(first))...)
			}
			return f[other](n-1, pick(second))
		}
	}
	w.line(digestText)
	w.prints(digest(f[0](200, [4][]int{upTo(30), upTo(31), upTo(32), upTo(33)})),
		"digest (f0 200 (range 1 30) (range 1 31) (range 1 32) (range 1 33))")
}
