package generate

import "slices"

// definitionRule writes a definition of a shape that a random function seldom has.
type definitionRule func(g *generator)

func definitionProductions() []production[definitionRule] {
	return []production[definitionRule]{
		{"constant", (*generator).newConstant},
		{"many parameters", (*generator).newLongFunction},
		{"curried", (*generator).newCurriedFunction},
		{"traversal", (*generator).newTraversal},
		{"two views", (*generator).newTwoViews},
		{"tail cycle", (*generator).newTailCycle},
		{"chain", (*generator).newChain},
		{"deep cycle", (*generator).newDeepCycle},
	}
}

func (g *generator) newConstant() {
	name, t := g.name("k"), pick(g, []*typ{g.of("Int"), g.of("List", g.of("Int")), g.someType()})
	g.declaration(func() {
		g.line(name + " :: " + t.text)
		g.line(name + " =")
		g.block(func() { g.body(&signature{result: t}, 1) })
	})
	g.variables = append(g.variables, variable{name, t, true})
}

// numbers returns n parameters of type Int.
func (g *generator) numbers(n int) (params []parameter) {
	for range n {
		params = append(params, g.parameter(g.of("Int")))
	}
	return params
}

// weighted is a sum that changes if any two of the parameters change places.
func (g *generator) weighted(params []parameter) string {
	var terms []variable
	for _, p := range params {
		terms = append(terms, variable{name: p.name, typ: p.typ})
	}
	return g.mix(0, terms)
}

// newLongFunction has more parameters than go in registers, and calls itself with them shuffled.
func (g *generator) newLongFunction() {
	f := &function{name: g.name("f"), fuelled: true, signature: &signature{params: g.numbers(6 + g.below(8)), result: g.of("Int")}}
	g.allowPrinting(f.signature)
	g.defineWith(f, f.signature, func() {
		args := []string{infix(f.params[0].name, "-", "1")}
		for range f.params[1:] {
			args = append(args, pick(g, []string{pick(g, f.params).name, g.integer(0)}))
		}
		g.sequence(g.below(2))
		g.simple("if "+f.params[0].name+" > 0 then "+f.call(args)+" else "+g.weighted(f.params), "0")
	})
}

// newCurriedFunction does some work and returns a lambda, so that a full call over-applies it.
func (g *generator) newCurriedFunction() {
	f := &function{name: g.name("f"), signature: &signature{params: g.numbers(2 + g.below(9)), result: g.of("Int")}}
	given := 1 + g.below(len(f.params)-1)
	rest := signature{params: f.params[given:]}
	g.defineWith(f, &signature{params: f.params[:given]}, func() {
		g.bindNumber()
		g.line(`\` + rest.parameterNames() + " -> " + g.weighted(f.params) + " + " + g.integer(0))
	})
}

// newTraversal recurs over a list or a tree, mostly under a constructor.
func (g *generator) newTraversal() {
	t := pick(g, []*typ{g.of("List", g.of("Int")), g.of("Tree")})
	if !slices.Contains(g.palette, t) {
		g.palette = append(g.palette, t)
	}
	params := append(g.numbers(1), parameter{name: g.name("x"), typ: t})
	f := &function{name: g.name("f"), signature: &signature{params: params, result: pick(g, []*typ{t, t, t, g.of("Int")})}}
	if g.chance(60) {
		f.pre, f.post, params[1].mutable = "nosharing", "inferred", g.chance(g.Mutable)
	}
	g.allowPrinting(f.signature)
	g.defineWith(f, f.signature, func() {
		g.line("case " + params[1].name + " of")
		for _, c := range g.constructors(t) {
			g.block(func() { g.traversalArm(f, c) })
		}
	})
}

func (g *generator) traversalArm(f *function, c constructor) {
	var names, values []string
	for _, field := range c.fields {
		name, star := g.name("v"), ""
		g.variables = append(g.variables, variable{name, field, !f.params[1].mutable})
		if f.params[1].mutable && g.chance(50) {
			star, g.variables[len(g.variables)-1].typ = "*", g.of("Ref", field)
		}
		names = append(names, star+name)
	}
	g.line(applied(c.name, names...) + " ->")
	g.indent++
	defer func() { g.indent-- }()
	g.sequence(g.below(2))
	result := g.expression(f.result, 1)
	for i, field := range c.fields {
		switch {
		case field.name == "Int":
			values = append(values, pick(g, []string{names[i], infix(names[i], "+", g.integer(1))}))
		case g.chance(85):
			result = f.call([]string{g.integer(0), names[i]})
			values = append(values, result)
		case f.result == field:
			values = append(values, names[i])
		}
	}
	if len(values) > 0 {
		whole := applied(c.name, values...)
		if f.result.name == "Int" {
			whole = values[0]
			for _, value := range values[1:] {
				whole = infix(whole, pick(g, []string{"+", "-", "*"}), value)
			}
		}
		result = pick(g, []string{whole, whole, applied("if", g.test(1), "then", whole, "else", result)})
	}
	g.simple(result, g.literal(f.result))
}

// defineWith writes a function whose equation has the parameters of head.
func (g *generator) defineWith(f *function, head *signature, body func()) {
	g.defineBlock(f.name, f.signature.String(), head.parameterNames(), func() {
		g.enter(head)
		plain := g.literal(f.result)
		if rest := f.params[len(head.params):]; len(rest) > 0 {
			plain = g.constantFunction(&signature{params: rest, result: f.result})
		}
		g.part(plain, body)
	})
	g.functions = append(g.functions, f)
}

// defineShown writes a function of one small number, whose result main prints.
func (g *generator) defineShown(body func(n string)) {
	f := &function{name: g.name("f"), signature: &signature{params: g.numbers(1), result: g.of("Int"), states: []stateUse{printing()}}}
	g.defineWith(f, f.signature, func() { body(f.params[0].name) })
	g.functions, g.shown = g.functions[:len(g.functions)-1], append(g.shown, f)
}

// defineText writes a declaration that stays or goes as a whole.
func (g *generator) defineText(lines ...string) {
	g.declaration(func() {
		for _, line := range lines {
			g.line(line)
		}
	})
}
