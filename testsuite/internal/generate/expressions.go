package generate

import (
	"slices"
	"strconv"
	"strings"
)

// expressionRule draws an expression of a type, fit to be an argument.
type expressionRule func(g *generator, t *typ, depth int) (text string, applies bool)

func expressionProductions() []production[expressionRule] {
	return []production[expressionRule]{
		{"literal", func(g *generator, t *typ, _ int) (string, bool) { return g.literal(t), true }},
		{"variable", (*generator).use},
		{"dereference", (*generator).dereference},
		{"construct", (*generator).construct},
		{"call", (*generator).call},
		{"element", (*generator).element},
		{"element ref", (*generator).elementRef},
		{"partial application", (*generator).partialApplication},
		{"abstract", (*generator).abstract},
		{"nullary", (*generator).nullary},
		{"edge", number((*generator).edge)},
		{"arithmetic", number((*generator).arithmetic)},
		{"choice", (*generator).choice},
		{"measure string", number((*generator).measureString)},
		{"trace", (*generator).trace},
		{"updating", (*generator).updating},
		{"staged call", (*generator).stagedCall},
		{"list function", (*generator).listFunction},
		{"fold", number((*generator).fold)},
	}
}

func (g *generator) expression(t *typ, depth int) (text string) {
	produce(g, g.expressions, func(rule expressionRule) (applies bool) {
		text, applies = rule(g, t, depth)
		return applies
	})
	return text
}

func annotated(text string, t *typ) string { return "(" + text + " :: " + t.text + ")" }

func (g *generator) use(t *typ, _ int) (string, bool) {
	v, ok := g.variable(func(v variable) bool { return v.typ == t })
	return v.name, ok
}

func (g *generator) dereference(t *typ, depth int) (string, bool) {
	ref := g.of("Ref", t)
	if name, ok := g.use(ref, depth); ok {
		return "*" + name, true
	}
	name, ok := g.use(g.of("Ref", ref), depth)
	return "**" + name, ok
}

func (g *generator) construct(t *typ, depth int) (string, bool) {
	return g.build(t, func(field *typ) string { return g.expression(field, depth-1) }, depth > 0)
}

// nullary draws any constructor without fields, where a literal has only the first.
func (g *generator) nullary(t *typ, _ int) (string, bool) {
	bare := slices.DeleteFunc(g.constructors(t), func(c constructor) bool { return len(c.fields) > 0 })
	if len(bare) == 0 {
		return "", false
	}
	return annotated(pick(g, bare).name, t), true
}

// arraySize is that of every array, so that no index is out of bounds.
const arraySize = 2

func (g *generator) index() string { return strconv.Itoa(g.below(arraySize)) }

// build makes new cells for a value, if it is wanted and its type has any.
func (g *generator) build(t *typ, field func(*typ) string, wanted bool) (string, bool) {
	holders := g.holders(t)
	if len(holders) == 0 || !wanted {
		return "", false
	}
	return cell(pick(g, holders), field), true
}

// cell applies a holder to values for its fields.
func cell(c constructor, field func(*typ) string) string {
	args := make([]string, len(c.fields))
	for i, t := range c.fields {
		args[i] = field(t)
	}
	switch c.name {
	case "Ref":
		return applied("ref", args...)
	case "Array_":
		return applied("array_new", strconv.Itoa(arraySize), args[0])
	}
	return applied(c.name, args...)
}

func (g *generator) element(t *typ, depth int) (string, bool) {
	array, ok := g.use(g.of("Array", t), depth)
	return applied("array_nth", array, g.index()), ok
}

func (g *generator) elementRef(t *typ, depth int) (string, bool) {
	if t.name != "Ref" {
		return "", false
	}
	array, ok := g.use(g.of("Array", t.args[0]), depth)
	return applied("array_nthp", array, g.index()), ok
}

// abstract passes a variable through a function with the default sharing.
func (g *generator) abstract(t *typ, depth int) (string, bool) {
	name, ok := g.use(t, depth)
	g.usedFixed = g.usedFixed || ok
	return applied("id", name), ok
}

// literal draws a value that shares with nothing, but for the witnesses of type variables.
func (g *generator) literal(t *typ) string { return g.literalOfDepth(t, g.Nesting) }

func (g *generator) literalOfDepth(t *typ, depth int) string {
	if g.whole != nil {
		return g.whole.literalOfDepth(t, depth)
	}
	constructors := g.constructors(t)
	switch {
	case t.name == "Int":
		return strconv.Itoa(g.below(100))
	case t.isVariable():
		return witness(t)
	case t.arrow != nil:
		return annotated(g.constantFunction(t.arrow), t)
	case t.name == plainArrow:
		return annotated(`(\_ -> `+g.literalOfDepth(t.args[1], 0)+")", t)
	case len(constructors) > 1 && (depth <= 0 || g.chance(15)):
		if len(t.args) == 0 {
			return constructors[0].name
		}
		return annotated(constructors[0].name, t)
	}
	text, _ := g.build(t, func(field *typ) string { return g.literalOfDepth(field, depth-1) }, true)
	return text
}

func (g *generator) constantFunction(s *signature) string {
	return `(\` + strings.Repeat("_ ", len(s.params)) + "-> " + g.literalOfDepth(s.result, 1) + ")"
}
