package generate

import "slices"

// branch is an arm of an if or a case.
type branch struct {
	head  func() string     // may declare variables
	value func(*typ) string // nil for statements and then any value
}

func (g *generator) anyValue(t *typ) string { return g.expression(t, 1) }

// branches writes arms that all end by binding one name, which is in scope after them.
// If t is nil, the first arm chooses the type.
func (g *generator) branches(t *typ, opening string, arms []branch) {
	name, first := g.name("v"), len(g.out.lines)
	g.line(opening)
	for _, arm := range arms {
		g.arm(arm.head, func() {
			if t == nil {
				t = g.joinType()
			}
			if arm.value == nil {
				g.sequence(g.below(3))
				arm.value = g.anyValue
			}
			g.simple(name+" = "+arm.value(t), name+" = "+g.literal(t))
		})
	}
	g.endPart(first, name+" = "+g.literal(t))
	g.declare(name, t)
}

// thenElse returns the arms of an if.
func thenElse(then, otherwise func(*typ) string) []branch {
	return []branch{{func() string { return "then" }, then}, {func() string { return "else" }, otherwise}}
}

// joinType is mostly the type of a recent variable, so that what a pattern binds gets out.
func (g *generator) joinType() *typ {
	recent := g.variables[max(0, len(g.variables)-2):]
	if len(recent) > 0 {
		if t := pick(g, recent).typ; !t.isAtomic() && t.name != unnamed {
			return t
		}
	}
	return g.someType()
}

func (g *generator) conditional() bool {
	if g.nesting >= g.Nesting {
		return false
	}
	test := g.expression(g.of("Int"), 1) + " < " + g.literal(g.of("Int"))
	g.branches(nil, "if "+test, thenElse(nil, nil))
	return true
}

func (g *generator) match() bool {
	inside := func(v variable) variable {
		for v.typ.name == "Ref" {
			v = contents(v)
		}
		return v
	}
	v, ok := g.variable(func(v variable) bool { return g.constructors(inside(v).typ) != nil })
	if !ok || g.nesting >= g.Nesting {
		return false
	}
	v = inside(v)
	g.branches(nil, "case "+v.name+" of", []branch{
		{head: func() string { return g.pattern(v.typ) + " ->" }},
		{head: func() string { return "_ ->" }, value: g.anyValue},
	})
	return true
}

// matchEvery takes any expression apart, with an arm for each of several constructors.
func (g *generator) matchEvery() bool {
	t := g.someType()
	if g.constructors(t) == nil || g.nesting >= g.Nesting {
		return false
	}
	var arms []branch
	for _, c := range g.constructors(t) {
		if g.chance(75) {
			arms = append(arms, branch{head: func() string { return g.patternOf(c) + " ->" }, value: g.anyValue})
		}
	}
	g.caseOf(g.expression(t, g.Nesting), arms)
	return true
}

func (g *generator) matchNumber() bool {
	if g.nesting >= g.Nesting {
		return false
	}
	var arms []branch
	for range 1 + g.below(4) {
		arms = append(arms, branch{head: func() string { return g.edge(0) + " ->" }, value: g.anyValue})
	}
	g.caseOf(g.integer(g.Nesting), arms)
	return true
}

// caseOf writes a case that almost always has a last arm for all other values.
func (g *generator) caseOf(subject string, arms []branch) {
	if len(arms) == 0 || g.chance(97) {
		arms = append(arms, branch{head: func() string { return "_ ->" }})
	}
	g.branches(nil, "case "+subject+" of", arms)
}

// pattern draws a constructor with fields, and declares its variables.
func (g *generator) pattern(t *typ) string { return g.patternOf(pick(g, g.holders(t))) }

func (g *generator) patternOf(c constructor) string {
	args := slices.Repeat([]string{"_"}, len(c.fields))
	for i, field := range c.fields {
		switch name := g.name("v"); {
		case g.constructors(field) != nil && g.chance(15):
			args[i] = g.pattern(field)
		case g.chance(55):
			args[i] = "*" + name
			g.declare(name, g.of("Ref", field))
		case !field.isAtomic():
			args[i] = name
			g.declare(name, field)
		}
	}
	return applied(c.name, args...)
}
