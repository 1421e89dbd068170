package generate

import (
	"slices"
	"strconv"
)

// pureRule draws an expression of a type, fit to be an argument.
type pureRule func(g *pure, t *typ, depth int) (text string, applies bool)

func pureExpressions() []production[pureRule] {
	// nested makes a rule apply only where there is room for the expressions inside it.
	nested := func(name string, rule pureRule) production[pureRule] {
		return production[pureRule]{name, func(g *pure, t *typ, depth int) (string, bool) {
			if depth <= 0 {
				return "", false
			}
			return rule(g, t, depth)
		}}
	}
	return []production[pureRule]{
		{"new", func(g *pure, t *typ, _ int) (string, bool) { return g.fresh(t), true }},
		{"variable", (*pure).use},
		{"rebuild", (*pure).rebuild},
		{"recur", (*pure).recur},
		{"dereference", (*pure).dereference},
		nested("construct", (*pure).construct),
		nested("call", (*pure).call),
		nested("apply", (*pure).apply),
		nested("choice", (*pure).choice),
		nested("list function", (*pure).listFunction),
		nested("partial application", (*pure).partialApplication),
	}
}

func (g *pure) expression(t *typ, depth int) (text string) {
	produceAny(g.generator, g.expressionRules, func(rule pureRule) (applies bool) {
		text, applies = rule(g, t, depth)
		return applies
	})
	return text
}

// fresh draws a value that shares with no variable: mostly new cells, sometimes static data.
func (g *pure) fresh(t *typ) string {
	switch {
	case t.name == "Int":
		return g.number()
	case t.contains((*typ).isVariable) || g.current != nil && len(g.constructors(t)) > 1 && g.chance(75):
		return g.literalOfDepth(t, 0)
	case g.dares():
		return g.literal(t)
	}
	return g.make(t, strconv.Itoa(2+g.below(2)), g.number())
}

func (g *pure) number() string {
	if v, ok := g.variable(func(v variable) bool { return v.typ.name == "Int" }); ok {
		return infix(v.name, "+", g.small())
	}
	return g.small()
}

// test draws a condition that goes both ways. It may read data, without giving that away.
func (g *pure) test() string {
	if v, ok := g.available(func(v variable) bool { return !v.typ.contains((*typ).isVariable) }); ok && g.chance(25) {
		return "mod " + g.digest(v) + " 2 == 0"
	}
	if g.chance(40) {
		return g.number() + " < 9"
	}
	return "mod " + g.number() + " " + pick(g.generator, []string{"2", "3"}) + " /= 0"
}

func (g *pure) use(t *typ, _ int) (string, bool) {
	v, ok := g.available(func(v variable) bool { return v.typ == t })
	switch {
	case !ok:
		return "", false
	case t.name == "Int" && g.chance(40):
		return infix(v.name, "+", g.small()), true
	}
	return g.spend(v), true
}

// rebuild builds a cell in the place of one that was taken apart, and now and then a second.
func (g *pure) rebuild(t *typ, depth int) (string, bool) {
	i := slices.Index(g.opened, t)
	if i < 0 || depth < 0 {
		return "", false
	}
	if !g.dares() {
		g.opened = slices.Delete(slices.Clone(g.opened), i, i+1)
	}
	return g.construct(t, depth)
}

func (g *pure) construct(t *typ, depth int) (string, bool) {
	if t.name == plainArrow {
		return g.lambda(t, depth), true
	} else if t.name == "Ref" {
		return applied(g.boxed(), g.expression(t.args[0], depth-1)), true
	}
	return g.build(t, func(field *typ) string { return g.expression(field, depth-1) }, true)
}

// boxed names a function that puts any value, even an abstract one, in a new ref.
func (g *pure) boxed() string { return g.helper("boxed :: a -> Ref a\nboxed x = *p = x; p") }

// lambda draws a function that may capture the variables in scope, and give them away at each call.
func (g *pure) lambda(t *typ, depth int) string {
	variables, opened, group := g.variables, g.opened, g.group
	defer func() { g.variables, g.opened, g.group = variables, opened, group }()
	name := g.name("x")
	g.variables, g.opened, g.group = append(slices.Clone(variables), variable{name, t.args[0], true}), nil, nil
	body, ok := g.call(t.args[1], max(depth, 1))
	if !ok || g.chance(30) {
		body = g.expression(t.args[1], depth-1)
	}
	return annotated(`(\`+name+" -> "+body+")", t)
}

func (g *pure) dereference(t *typ, _ int) (string, bool) {
	v, ok := g.available(func(v variable) bool {
		return (v.typ.name == "Ref" || v.typ.name == "Array") && v.typ.args[0] == t
	})
	if !ok {
		return "", false
	} else if g.spend(v); v.typ.name == "Array" {
		return applied("array_nth", v.name, g.index()), true
	}
	return contents(v).name, true
}

// callee picks a function that suits.
func (g *pure) callee(suits func(*function) bool) (*function, bool) {
	return recent(g.generator, g.functions, suits)
}

// arguments draws the arguments of a function from the one at an index on.
func (g *pure) arguments(f *function, from, to, depth int) (args []string) {
	for i := from; i < to; i++ {
		if i == 0 && f.fuelled {
			args = append(args, strconv.Itoa(1+g.below(3)))
		} else {
			args = append(args, g.expression(f.params[i].typ, depth-1))
		}
	}
	return args
}

func (g *pure) call(t *typ, depth int) (string, bool) {
	f, ok := g.callee(func(f *function) bool { return f.result == t })
	if !ok {
		return "", false
	}
	return applied(f.name, g.arguments(f, 0, len(f.params), depth)...), true
}

func (g *pure) apply(t *typ, depth int) (string, bool) {
	f, ok := g.variable(func(v variable) bool { return v.typ.name == plainArrow && v.typ.args[1] == t })
	if !ok {
		return "", false
	}
	return applied(f.name, g.expression(f.typ.args[0], depth-1)), true
}

func (g *pure) partialApplication(t *typ, depth int) (string, bool) {
	f, ok := g.callee(func(f *function) bool { return g.lastArrow(f) == t })
	if !ok {
		return "", false
	}
	return applied(f.name, g.arguments(f, 0, len(f.params)-1, depth)...), true
}

// lastArrow is the type of a function that has all its arguments but one.
func (g *pure) lastArrow(f *function) *typ {
	return g.of(plainArrow, f.params[len(f.params)-1].typ, f.result)
}

func (g *pure) choice(t *typ, depth int) (string, bool) {
	test := g.test()
	var yes, no string
	g.eitherOf(func() { yes = g.expression(t, depth-1) }, func() { no = g.expression(t, depth-1) })
	return applied("if", test, "then", yes, "else", no), true
}

// listFunction calls the prelude.
func (g *pure) listFunction(t *typ, depth int) (string, bool) {
	if t.isAtomic() {
		return "", false
	}
	if list, ok := g.available(func(v variable) bool { return v.typ.name == "List" }); ok && g.chance(40) {
		name, element := g.spend(list), list.typ.args[0]
		if t.name == "List" {
			return applied("map", g.lambda(g.of(plainArrow, element, t.args[0]), depth), name), true
		}
		return applied("foldr", applied("const", g.lambda(g.of(plainArrow, t, t), depth)), g.expression(t, depth-1), name), true
	}
	switch first := g.expression(t, depth-1); {
	case t.name != "List":
		return applied("id", first), true
	case g.chance(40):
		return applied("append", first, g.expression(t, depth-1)), true
	case g.chance(30):
		return applied("filter", `(\y -> mod `+g.digest(variable{name: "y", typ: t.args[0]})+" 3 /= 1)", first), true
	default:
		return applied("reverse", first), true
	}
}
