package generate

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// digestDepth is how many cells deep a digest looks, since data may be cyclic.
const digestDepth = 4

// digest returns an Int that depends on the data in a variable.
func (g *generator) digest(v variable) string {
	if g.isState(v) {
		v = contents(v) // The cell itself may not leave.
	}
	return g.digestOf(v, strconv.Itoa(digestDepth))
}

func (g *generator) digestOf(v variable, depth string) string {
	switch {
	case v.typ.name == "Int":
		return v.name
	case v.typ.arrow != nil || v.typ.contains((*typ).isVariable):
		return applied("const", "0", v.name)
	case v.typ.name == plainArrow:
		return g.digestOf(variable{name: applied(v.name, g.literalOfDepth(v.typ.args[0], 1)), typ: v.typ.args[1]}, depth)
	case v.typ.name == "Ref":
		return g.digestOf(contents(v), depth)
	}
	if !slices.Contains(g.digested, v.typ) {
		g.digested = append(g.digested, v.typ)
	}
	return applied(digestName(slices.Index(g.digested, v.typ)), depth, v.name)
}

func digestName(i int) string { return "digest" + strconv.Itoa(i) }

// defineDigests writes a function for each type that is digested; one may ask for more.
func (g *generator) defineDigests() {
	for i := 0; i < len(g.digested); i++ {
		t := g.digested[i]
		g.declaration(func() {
			g.line(digestName(i) + " :: Int -> " + t.text + " -> Int")
			head := digestName(i) + " n x = if n == 0 then 0 else "
			if t.name == "Array" {
				var elements []variable
				for j := range arraySize {
					elements = append(elements, variable{name: applied("array_nth", "x", strconv.Itoa(j)), typ: t.args[0]})
				}
				g.line(head + g.mix(0, elements))
				return
			}
			g.line(head + "case x of")
			for tag, c := range g.constructors(t) {
				pattern, fields := []string{c.name}, make([]variable, len(c.fields))
				for j, field := range c.fields {
					fields[j] = variable{name: "y" + strconv.Itoa(j), typ: field}
					pattern = append(pattern, fields[j].name)
				}
				g.line("    " + strings.Join(pattern, " ") + " -> " + g.mix(tag, fields))
			}
		})
	}
}

// mix sums a tag and the digests of fields, each with a weight of its own.
func (g *generator) mix(tag int, fields []variable) string {
	sum := strconv.Itoa(tag)
	for i, field := range fields {
		sum += fmt.Sprintf(" + %d * %s", 3+2*i, g.digestOf(field, "(n - 1)"))
	}
	return sum
}
