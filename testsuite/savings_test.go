package testsuite

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"pawns/driver"
	"pawns/ir/source"
)

// benchmarkText returns a bundled benchmark without its main, so that these tests are about the same functions.
func benchmarkText(t *testing.T, name string) string {
	text, err := os.ReadFile("../bench/programs/" + name + "/main.pawns")
	if err != nil {
		t.Fatal(err)
	}
	functions, _, _ := strings.Cut(string(text), "\nmain ::")
	return functions
}

// TestOwnedDataIsNotCopied goes by the compiled program's own count of bytes, which is exact.
func TestOwnedDataIsNotCopied(t *testing.T) {
	const n, cons, pair, branch = 2000, 16, 16, 24
	tests := []struct {
		name, functions, result string
		atMost                  int // bytes, the input included
	}{
		{"insert", benchmarkText(t, "insert-pure"), "size (foldl insert Leaf (copies n 1))", n * (cons + branch)},
		{"map", "", `sum (map (\x -> x * n) (range 1 n))`, n * cons},
		{"reverse", "", "sum (reverse (range 1 n))", n * cons},
		{"append", "", "sum (append (range 1 n) (range 1 n))", 2 * n * cons},
		{"filter", "", `sum (filter (\x -> x > 9) (range 1 n))`, n * cons},
		{"sort", benchmarkText(t, "merge-sort"), "foldl mix 0 (sort (random_list n 1))", n*cons + (n-1)*pair}, // a pair for each split
	}
	routes := slices.DeleteFunc(compiledRoutes(), func(r route) bool {
		return r.stress || r.options.GC == driver.BoehmGC || r.options.Level < 2 || strings.HasPrefix(r.name, "clang")
	})
	for _, test := range thinned(tests) {
		text := fmt.Sprintf("%s\nmain :: () -> () implicit rw io\nmain () =\n    n = %d\n    !print_int (%s)\n", test.functions, n, test.result)
		file := source.NewFile(test.name+".pawns", text)
		for _, r := range routes {
			t.Run(test.name+"/"+r.name, func(t *testing.T) {
				t.Parallel()
				r.need(t)
				// The input is on the heap, so less than that means that the program did not run.
				if got := r.measure(t, file).allocated; got > test.atMost || got < n*cons {
					t.Errorf("allocated %d bytes; want %d to %d", got, n*cons, test.atMost)
				}
			})
		}
	}
}
