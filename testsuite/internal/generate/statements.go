package generate

// statementRule writes a statement, and declares what it binds.
type statementRule func(g *generator) (applies bool)

func statementProductions() []production[statementRule] {
	return []production[statementRule]{
		{"bind", (*generator).bind},
		{"allocate", (*generator).allocate},
		{"assign", (*generator).assign},
		{"set element", (*generator).setElement},
		{"match", (*generator).match},
		{"if", (*generator).conditional},
		{"call statement", (*generator).callStatement},
		{"recur", (*generator).recur},
		{"bind closure", (*generator).bindClosure},
		{"bind lambda", (*generator).bindLambda},
		{"bind polymorphic", (*generator).bindPolymorphic},
		{"start state", (*generator).startState},
		{"observe", (*generator).observe},
		{"bind number", (*generator).bindNumber},
		{"print", (*generator).print},
		{"print string", (*generator).printString},
		{"match every", (*generator).matchEvery},
		{"match number", (*generator).matchNumber},
	}
}

func (g *generator) sequence(n int) {
	for range n {
		produce(g, g.statements, func(rule statementRule) bool {
			g.usedFixed = false
			return rule(g)
		})
	}
}

// binding binds a new name to a value, or with a star to a new ref to it.
func (g *generator) binding(star string, t *typ, value string) {
	name := g.name("v")
	g.simple(star+name+" = "+value, star+name+" = "+g.literal(t))
	if star != "" {
		t, g.usedFixed = g.of("Ref", t), false
	}
	g.declare(name, t)
}

func (g *generator) bind() bool {
	t := g.someType()
	g.binding("", t, g.expression(t, g.Nesting))
	return true
}

func (g *generator) allocate() bool {
	t := g.someType()
	if t.name == "Ref" {
		t = t.args[0]
	}
	g.binding("*", t, g.expression(t, g.Nesting))
	return true
}

// bindPolymorphic makes a ref to an empty list, and invites its use at two types.
func (g *generator) bindPolymorphic() bool {
	t := g.someType()
	if t.name != "List" {
		return false
	}
	name := g.name("v")
	g.simple("*"+name+" = Nil", "*"+name+" = Nil")
	g.declare(name, g.of("Ref", g.of("List", g.someType())))
	g.declare(name, g.of("Ref", t))
	return true
}

func (g *generator) assign() bool {
	ref, ok := g.target("Ref")
	if !ok {
		return false
	}
	cell := contents(ref)
	if cell.typ.name == "Ref" && g.chance(30) {
		cell = contents(cell)
	}
	g.update(cell.name + " := " + g.expression(cell.typ, g.Nesting))
	return true
}

func (g *generator) setElement() bool {
	array, ok := g.target("Array")
	if ok {
		g.update("array_set " + array.name + " " + g.index() + " " + g.expression(array.typ.args[0], g.Nesting))
	}
	return ok
}

// update writes a statement with no marks, or with one narrowed mark that may be too narrow.
func (g *generator) update(text string) {
	if v, ok := g.variable(func(v variable) bool { return !v.fixed }); ok && g.chance(g.Narrowed) {
		if spec := g.spec(v.typ); spec != "" {
			text = "(" + text + ") !" + v.name + spec
		}
	}
	g.simple(text, "()")
}

func (g *generator) startState() bool {
	if len(g.states) == 0 || len(g.access) > 0 || g.nesting > 0 {
		return false
	}
	state := g.states[0]
	start, held := "!start_"+state.name+" ", state.typ.args[0]
	g.simple(start+g.expression(held, g.Nesting), start+g.literal(held))
	g.grant(stateUse{state, "rw"})
	return true
}

// observe reads a variable, which keeps it live.
func (g *generator) observe() bool {
	v, ok := g.variable(func(v variable) bool { return !v.typ.isAtomic() })
	if ok {
		g.binding("", g.of("Int"), g.digest(v))
	}
	return ok
}
