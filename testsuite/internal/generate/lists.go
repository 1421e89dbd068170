package generate

import (
	"strconv"
	"strings"
)

// lambda draws a function of one line, which may read the variables in scope.
func (g *generator) lambda(body func() string, params ...*typ) string {
	outer := g.scope
	defer func() { g.scope = outer }()
	g.access = nil
	g.capture()
	names := make([]string, len(params))
	for i, t := range params {
		names[i] = g.name("x")
		g.variables = append(g.variables, variable{names[i], t, true})
	}
	return `(\` + strings.Join(names, " ") + " -> " + body() + ")"
}

// list draws a list that is often made by the prelude, so that its functions form chains.
func (g *generator) list(element *typ, depth int) string {
	t := g.of("List", element)
	if g.chance(60) {
		if text, ok := g.listFunction(t, depth); ok {
			return text
		}
	}
	return g.expression(t, depth)
}

func (g *generator) listFunction(t *typ, depth int) (string, bool) {
	if t.name != "List" {
		return "", false
	}
	element, number := t.args[0], g.of("Int")
	if depth <= 0 || g.chance(15) {
		low := pick(g, []int{0, 1, 5, 1<<63 - 6})
		return applied("range", strconv.Itoa(low), infix(strconv.Itoa(low-1), "+", strconv.Itoa(g.below(7)))), element == number && depth >= 0
	}
	switch g.below(7) {
	case 0:
		return applied("reverse", g.list(element, depth-1)), true
	case 1:
		return applied("append", g.list(element, depth-1), g.list(element, depth-1)), true
	case 2, 3:
		return applied("filter", g.lambda(func() string { return g.test(1) }, element), g.list(element, depth-1)), true
	}
	from := pick(g, []*typ{element, number})
	return applied("map", g.lambda(func() string { return g.expression(element, 1) }, from), g.list(from, depth-1)), true
}

func (g *generator) fold(depth int) string {
	number := g.of("Int")
	if g.chance(40) {
		return applied(pick(g, []string{"sum", "length"}), g.list(number, depth))
	}
	step := pick(g, []string{"(-)", "(+)", "max", "bit_xor"})
	if g.chance(60) {
		step = g.lambda(func() string { return g.arithmetic(1) }, number, number)
	}
	return applied(pick(g, []string{"foldl", "foldr"}), step, g.integer(depth-1), g.list(number, depth))
}
