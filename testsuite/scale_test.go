package testsuite

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"pawns/driver"
	"pawns/ir/source"
)

// bigProgram is a kind of source that can be made at any size.
type bigProgram struct {
	name  string
	size  int
	write func(size int) (text, output string)
}

func bigPrograms() []bigProgram {
	return []bigProgram{{"else-if", 1000, elseIfChain}, {"list", 10_000, listLiteral}, {"bools", 40, caseOverBools}}
}

func elseIfChain(arms int) (text, output string) {
	var chain strings.Builder
	for i := range arms {
		fmt.Fprintf(&chain, "if n == %d then %d\n    else ", i, i*i)
	}
	text = "square :: Int -> Int\nsquare n =\n    " + chain.String() + "-1\n" +
		mainHead + fmt.Sprintf("    !print_int (sum (map square (range 0 %d)))\n", arms)
	return text, fmt.Sprintln((arms-1)*arms*(2*arms-1)/6 - 1)
}

func listLiteral(length int) (text, output string) {
	elements, hash := make([]string, length), 0
	for i := range elements {
		elements[i], hash = fmt.Sprint(i), hash*31+i
	}
	return "-- STRESS 101\n" + mainHead + "    xs = [" + strings.Join(elements, ", ") + "]\n" +
		"    !print_int (foldl (\\hash x -> hash * 31 + x) 0 xs)\n", fmt.Sprintln(hash)
}

// In caseOverBools each alternative tests two fields far apart, so that one decision tree
// would double with each.
func caseOverBools(fields int) (text, output string) {
	wide := func(others string, set ...int) string {
		words := slices.Repeat([]string{others}, fields)
		for _, i := range set {
			words[i] = "True"
		}
		return "Wide " + strings.Join(words, " ")
	}
	pairs, main := fields/2, mainHead
	text = "data Wide = Wide" + strings.Repeat(" Bool", fields) + "\npick w = case w of\n"
	for i := range pairs {
		text += fmt.Sprintf("    %s -> %d\n", wide("_", i, i+pairs), i)
		main += fmt.Sprintf("    !print_int (pick (%s))\n", wide("False", 0, i, i+pairs, pairs-1, fields-1))
		output += fmt.Sprintln(i)
	}
	return text + main, output
}

func TestBigProgramsAgree(t *testing.T) {
	for turn, big := range thinned(bigPrograms()) {
		t.Run(big.name, func(t *testing.T) {
			t.Parallel()
			text, output := big.write(big.size)
			agree(t, routesFor(2*turn+1), source.NewFile("big.pawns", text), output)
		})
	}
}

// cost is the size of a source, and what it takes to build it.
type cost struct {
	source, code int
	time         time.Duration
}

func (r route) cost(t *testing.T, big bigProgram, size int) cost {
	text, _ := big.write(size)
	r.options.VerifyEach = false
	compiler, file := driver.New(r.options), source.NewFile("big.pawns", text)
	result, err := compiler.Compile(file)
	if err == nil && *fullMatrix {
		err = compiler.Link(t.Context(), result)
	}
	if err != nil {
		t.Fatal(err, result.Diagnostics)
	}
	c := cost{source: len(text), code: len(result.Unit.Output)}
	for _, timing := range result.Timings {
		c.time += timing.Duration
	}
	return c
}

// Code and time grow about as the source does. Under -matrix the time includes the C compiler's or LLVM's.
func TestBigProgramsScale(t *testing.T) {
	const jitter = time.Second
	for _, big := range thinned(bigPrograms()) {
		for _, r := range compiledRoutes() {
			if r.stress || r.options.GC != "" || !*fullMatrix && (r.options.Level == 0 || r.options.CC == "clang" && r.options.Backend == "") {
				continue // The code would be the same, or simpler.
			}
			t.Run(big.name+"/"+r.name, func(t *testing.T) {
				r.need(t)
				// The sizes differ from that of TestBigProgramsAgree, whose programs are in the cache.
				small, large := r.cost(t, big, big.size/4), r.cost(t, big, big.size+2)
				growth := float64(large.source) / float64(small.source)
				t.Logf("source ×%.1f, code %d to %d bytes, time %v to %v", growth, small.code, large.code, small.time, large.time)
				if float64(large.code) > 1.5*growth*float64(small.code) {
					t.Error("the code grows faster than the source")
				}
				if float64(large.time-jitter) > 2.5*growth*float64(small.time) {
					t.Error("the time grows faster than the source")
				}
			})
		}
	}
}
