package generate

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// view is a cell of a data type whose parameter says nothing of the numbers in it, so
// that a polymorphic local shows one cell at several types.
type view struct {
	name    string   // of the type and its constructor
	numbers int      // how many fields are Ints; they come first
	empty   []string // the values of the other fields
}

// with applies the constructor to something for each field.
func (v view) with(field func(i int) string) string {
	args := make([]string, v.numbers+len(v.empty))
	for i := range args {
		args[i] = field(i)
	}
	return applied(v.name, args...)
}

func (v view) named(prefix string) string {
	return v.with(func(i int) string { return prefix + strconv.Itoa(i) })
}

// sum depends on each number that the pattern v.named(prefix) binds.
func (v view) sum(prefix string) string {
	terms := make([]string, v.numbers)
	for i := range terms {
		terms[i] = fmt.Sprintf("%d * %s%d", 3+2*i, prefix, i)
	}
	return "(" + strings.Join(terms, " + ") + ")"
}

func (g *generator) declareView() view {
	v := view{name: g.name("View"), numbers: 1 + g.below(3)}
	fields := slices.Repeat([]string{"Int"}, v.numbers)
	for range g.below(3) {
		other := pick(g, [][2]string{{"[a]", "Nil"}, {"(Maybe a)", "Nothing"}, {"[[a]]", "[Nil]"}})
		fields, v.empty = append(fields, other[0]), append(v.empty, other[1])
	}
	g.defineText("data " + v.name + " a = " + v.name + " " + strings.Join(fields, " "))
	return v
}

// newTwoViews takes a ref into a cell at one type, and reads the cell at another on both sides of an update.
func (g *generator) newTwoViews() {
	v, point, read := g.declareView(), g.name("point"), g.name("read")
	at := func() string { return applied(v.name, pick(g, []string{"Int", "Bool", "()", "[Int]", "[Bool]"})) }
	pointed, seen, target := at(), at(), g.below(v.numbers)
	starred := v.with(func(i int) string {
		if i == target {
			return "*p"
		}
		return "_"
	})
	// A function that calls itself is not inlined, and so keeps its own type for the cell.
	delay := func(call string) string {
		if g.chance(80) {
			return "if n > 0 then " + call + " else "
		}
		return ""
	}
	g.defineText(
		point+" :: Int -> "+pointed+" -> Ref Int sharing f n b = p post b = "+starred,
		point+" n b = "+delay(point+" (n - 1) b")+"case b of "+starred+" -> p")
	g.defineText(
		read+" :: Int -> "+seen+" -> Ref Int -> Int sharing f n !b !p = _ pre b = "+starred,
		read+" n !b !p = "+delay(read+" (n - 1) !b !p")+"case b of",
		"    "+v.named("x")+" ->",
		"        copy = "+annotatedAs(v.named("x"), seen),
		"        *!p := *p + "+strconv.Itoa(1+g.below(9))+" !b",
		"        case "+pick(g, []string{"b", "b", "copy"})+" of "+v.named("y")+" -> "+v.sum("x")+" * 100 + "+v.sum("y"))

	g.defineShown(func(n string) {
		varies := g.chance(50) // Otherwise the cell could be static.
		g.line("cell = " + v.with(func(i int) string {
			if i >= v.numbers {
				return v.empty[i-v.numbers]
			} else if varies {
				return g.integer(0)
			}
			return g.literal(g.of("Int"))
		}))
		g.line("other = " + annotatedAs("cell", seen))
		g.line("p = " + applied(point, n, "cell"))
		g.simple(applied(read, n, "other", "p"), "0")
	})
}

func annotatedAs(text, t string) string { return annotated(text, &typ{text: t}) }
