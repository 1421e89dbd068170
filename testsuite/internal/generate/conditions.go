package generate

import (
	"slices"
	"strings"
)

// drawConditions gives a signature a random pre- and postcondition.
func (g *generator) drawConditions(s *signature) {
	var inputs, outputs []variable
	for _, p := range s.params {
		if !p.typ.isAtomic() {
			inputs = append(inputs, variable{name: p.name, typ: p.typ})
		}
		if p.mutable {
			outputs = append(outputs, variable{name: p.name, typ: p.typ})
		}
	}
	for _, use := range s.states {
		inputs, outputs = append(inputs, use.variable), append(outputs, use.variable)
	}
	if !s.result.isAtomic() {
		outputs = append(outputs, variable{name: "r", typ: s.result})
	}
	s.pre = g.condition(inputs, inputs)
	s.post = g.condition(outputs, inputs)
}

// condition draws equations, each between one of these and one of those.
func (g *generator) condition(these, those []variable) string {
	var equations []string
	for range g.below(2*min(len(these), len(those)) + 1) {
		a, b := pick(g, these), pick(g, those)
		if g.chance(50) {
			a, b = b, a
		}
		if g.chance(5) {
			b = variable{name: "abstract"}
		}
		if equation, ok := g.equation(a, b); ok && a.name != b.name && !slices.Contains(equations, equation) {
			equations = append(equations, equation)
		}
	}
	if len(equations) == 0 {
		return "nosharing"
	}
	return strings.Join(equations, "; ")
}

// equation says that a holds b, or what b points at. b has no type if it is abstract.
func (g *generator) equation(a, b variable) (string, bool) {
	for a.typ.name == "Ref" && (a.typ != b.typ || g.chance(50)) {
		a = contents(a)
	}
	if b.typ == nil {
		return a.name + " = abstract", !a.typ.isAtomic()
	}
	term, ok := g.holding(a.typ, b, g.Nesting)
	return a.name + " = " + term, ok && !a.typ.isAtomic()
}

func contents(ref variable) variable { return variable{name: "*" + ref.name, typ: ref.typ.args[0]} }

// holding draws a term of a type, with v somewhere in it.
func (g *generator) holding(t *typ, v variable, depth int) (string, bool) {
	switch {
	case t == v.typ:
		return v.name, true
	case v.typ.name == "Ref" && t == v.typ.args[0] && (depth == 0 || g.chance(60)):
		return contents(v).name, true
	case t.arrow != nil && len(t.arrow.held) > 0 && t.arrow.held[0].typ == v.typ:
		return "(closure " + v.name + ")", true
	case depth == 0 || t.name == "Ref":
		return "", false
	}
	for _, c := range g.holders(t) {
		start := g.below(len(c.fields))
		for n := range c.fields {
			i := (start + n) % len(c.fields)
			if term, ok := g.holding(c.fields[i], v, depth-1); ok {
				return c.around(i, term, "_"), true
			}
		}
	}
	return "", false
}

// around applies a constructor to one argument of interest, and to blanks.
func (c constructor) around(i int, argument, blank string) string {
	args := slices.Repeat([]string{blank}, len(c.fields))
	args[i] = argument
	return applied(c.name, args...)
}

// spec draws a narrowing of the updates of a type, with its ^. It may be empty.
func (g *generator) spec(t *typ) string {
	for holders := g.holders(t); len(holders) > 0; {
		c := pick(g, holders)
		i := g.below(len(c.fields))
		if holders = g.holders(c.fields[i]); len(holders) == 0 || g.chance(60) {
			return "^(..." + c.around(i, "!", "?") + ")"
		}
	}
	return ""
}
