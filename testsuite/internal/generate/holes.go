package generate

import (
	"slices"
	"strconv"
	"strings"
)

// wrapper is a cell that holds the next link of a chain. In each text, @ stands for what it holds.
type wrapper struct{ typ, value, pattern string }

// newChain recurs under nested constructors, which leaves a hole in the innermost. Beside them is
// a list that may be long enough to have its allocations outlined, or its block split.
func (g *generator) newChain() {
	chain, total := g.of(g.name("Chain")), g.name("total")
	link := wrapper{chain.name, "@", "rest"}
	for range 1 + g.below(2) {
		outer := pick(g, []wrapper{{"(Maybe @)", "(Just @)", "(Just @)"}, {"[@]", "[@]", "[@]"}, {"(Int, @)", "(7, @)", "(_, @)"}})
		link = wrapper{fill(outer.typ, link.typ), fill(outer.value, link.value), fill(outer.pattern, link.pattern)}
	}
	end, linkFirst := g.name("End"), g.chance(75)
	node := func(link, numbers string) string {
		if linkFirst {
			return chain.name + " " + link + " " + numbers
		}
		return chain.name + " " + numbers + " " + link
	}
	g.defineText("data " + chain.name + " = " + end + " | " + node(link.typ, "[Int]"))
	g.defineText(
		total+" :: Int -> "+chain.name+" -> Int",
		total+" t c = case c of",
		"    "+node(link.pattern, "xs")+" -> "+total+" (3 * t + sum xs) rest",
		"    _ -> t")

	f := &function{name: g.name("f"), signature: &signature{params: g.numbers(pick(g, []int{1, 2, 5, 6, 7, 10})), result: chain}}
	fuel := f.params[0].name
	args := []string{infix(fuel, "-", "1")}
	for range f.params[1:] {
		args = append(args, pick(g, f.params).name)
	}
	// A collection at every allocation would always see the hole on the stack just before it is
	// filled. These come several links apart, so that the last one can fall anywhere.
	list, cells := g.longList(f.params)
	g.defineText(
		"-- STRESS "+strconv.Itoa((2+g.below(3))*(cells+20)+g.below(20)),
		f.name+" :: "+f.signature.String(),
		f.name+" "+f.parameterNames()+" = if "+fuel+" <= 0 then "+end+" else "+node(fill(link.value, f.call(args)), list))
	g.defineShown(func(n string) {
		g.simple(applied(total, "0", f.call(g.withFuel(f, infix(n, "+", strconv.Itoa(40+g.below(30)))))), "0")
	})
}

func fill(text, held string) string { return strings.Replace(text, "@", held, 1) }

// longList draws a list of sums that cannot fail, so that they may be done before a call.
func (g *generator) longList(params []parameter) (text string, cells int) {
	// Outlining starts at 100 cells, and splitting at 1,000 instructions.
	short, outlined, split, both := [2]int{3, 1}, [2]int{105, 1}, [2]int{26, 20}, [2]int{105, 5}
	size := pick(g, slices.Concat(slices.Repeat([][2]int{short}, 4), [][2]int{outlined, split, split, both}))
	elements := make([]string, size[0])
	for i := range elements {
		terms := make([]string, size[1])
		for j := range terms {
			terms[j] = strconv.Itoa(2+i+j) + " * " + params[(i+j)%len(params)].name
		}
		elements[i] = strings.Join(terms, " + ")
	}
	return "[" + strings.Join(elements, ", ") + "]", len(elements)
}
