package generate

import (
	"maps"
	"slices"
	"strings"
)

func pureStatements() []production[func(*pure) bool] {
	return []production[func(*pure) bool]{
		{"bind", (*pure).bind},
		{"bind call", (*pure).bindCall},
		{"bind new", (*pure).bindNew},
		{"bind closure", (*pure).bindClosure},
		{"bind polymorphic", (*pure).bindPolymorphic},
		{"join", (*pure).join},
		{"allocate", (*pure).allocate},
		{"assign", (*pure).assign},
		{"set element", (*pure).setElement},
		{"graft", (*pure).graft},
		{"use state", (*pure).useState},
		{"hazard", (*pure).hazard},
		{"observe", (*pure).observe},
	}
}

// sequence writes statements. Now and then it forgets what one gave away, so that both
// the old value and what was made of it are used later.
func (g *pure) sequence(n int) {
	for range n {
		before := maps.Clone(g.spent)
		produceAny(g.generator, g.statementRules, func(rule func(*pure) bool) bool { return rule(g) })
		if g.dares() {
			g.spent = before
		}
	}
}

// bindAbstract binds a value that must not be updated.
func (g *pure) bindAbstract(t *typ, value string) {
	g.usedFixed = true
	g.binding("", t, value)
}

func (g *pure) bind() bool {
	t := g.someType()
	value, ok := g.construct(t, g.Nesting)
	if !ok || g.chance(40) {
		value = g.expression(t, g.Nesting)
	}
	g.bindAbstract(t, value)
	return true
}

func (g *pure) bindCall() bool {
	f, ok := g.callee(func(*function) bool { return true })
	if ok {
		g.bindAbstract(f.result, applied(f.name, g.arguments(f, 0, len(f.params), g.Nesting)...))
	}
	return ok
}

func (g *pure) bindNew() bool {
	t := g.someType()
	value := g.fresh(t)
	g.usedFixed = t.contains((*typ).isVariable)
	g.binding("", t, value)
	return true
}

func (g *pure) bindClosure() bool {
	f, ok := g.callee(func(*function) bool { return true })
	if !ok {
		return false
	}
	t := g.lastArrow(f)
	if g.chance(50) {
		g.bindAbstract(t, g.lambda(t, g.Nesting))
	} else {
		g.bindAbstract(t, annotated(applied(f.name, g.arguments(f, 0, len(f.params)-1, g.Nesting)...), t))
	}
	return true
}

// bindPolymorphic makes one list of empty lists, and invites its use at two types.
func (g *pure) bindPolymorphic() bool {
	if g.subject.name != "List" || g.subject.args[0].name != "List" {
		return false
	}
	blanks := g.helper("blanks :: Int -> [[a]]\nblanks n = if n == 0 then [] else [] : blanks (n - 1)")
	name := g.name("v")
	g.simple(name+" = "+blanks+" 3", name+" = []")
	g.variables = append(g.variables, variable{name, g.of("List", g.subject), true}, variable{name, g.subject, true})
	return true
}

// join binds one name in each arm of an if or a case.
func (g *pure) join() bool {
	if g.nesting >= g.Nesting {
		return false
	}
	name, t := g.name("v"), g.someType()
	plain := name + " = " + g.literal(t)
	arm := func() {
		g.sequence(g.below(3))
		g.simple(name+" = "+g.expression(t, g.Nesting), plain)
	}
	g.part(plain, func() {
		if v, ok := g.available(func(v variable) bool { return g.constructors(v.typ) != nil }); ok && g.chance(65) {
			g.caseOf(v, arm)
		} else {
			g.ifThenElse(g.test(), arm, arm)
		}
	})
	g.variables = append(g.variables, variable{name, t, true})
	return true
}

// allocate puts a value in a ref or an array that may be updated.
func (g *pure) allocate() bool {
	t := g.someType()
	if value := g.expression(t, g.Nesting); g.chance(70) {
		g.binding("*", t, value)
	} else {
		g.usedFixed = false
		g.binding("", g.of("Array", t), applied("array_new", "2", value))
	}
	return true
}

func (g *pure) assign() bool {
	ref, ok := g.variable(func(v variable) bool { return v.typ.name == "Ref" && !v.fixed })
	if ok {
		g.simple("*!"+ref.name+" := "+g.expression(ref.typ.args[0], g.Nesting), "()")
		delete(g.spent, ref.name)
	}
	return ok
}

func (g *pure) setElement() bool {
	array, ok := g.variable(func(v variable) bool { return v.typ.name == "Array" && !v.fixed })
	if ok {
		g.simple("array_set !"+array.name+" "+g.index()+" "+g.expression(array.typ.args[0], g.Nesting), "()")
		delete(g.spent, array.name)
	}
	return ok
}

// graft has a function that is never inlined store one value deep inside another.
func (g *pure) graft() bool {
	t := g.subject
	concrete := func(v variable) bool { return v.typ == t && !v.fixed }
	stock, ok := g.available(concrete)
	holders := slices.DeleteFunc(g.holders(t), func(c constructor) bool { return !slices.Contains(c.fields, t) })
	if !ok || len(holders) == 0 {
		return false
	}
	scion, ok := g.variable(func(v variable) bool { return concrete(v) && v != stock })
	if !ok {
		g.usedFixed = false
		g.binding("", t, g.make(t, "2", g.number()))
		scion = g.variables[len(g.variables)-1]
	}
	name, c := g.name("graft"), pick(g.generator, holders)
	fields := slices.Repeat([]string{"_"}, len(c.fields))
	fields[slices.Index(c.fields, t)] = "*p"
	g.helper(strings.Join([]string{
		name + " :: Int -> " + t.text + " -> " + t.text + " -> () sharing f n !x y = r pre nosharing post x = y",
		name + " n !x y = case x of",
		"    " + applied(c.name, fields...) + " -> if n == 0 then (*!p := y) !x else (" + name + " (n - 1) *!p y) !x",
		"    _ -> ()"}, "\n"))
	g.simple(name+" "+g.index()+" !"+stock.name+" "+g.spend(scion), "()")
	return true
}

func (g *pure) startState() {
	for _, state := range g.states {
		start := "!start_" + state.name + " "
		g.simple(start+g.make(g.subject, "2", "n"), start+g.literal(g.subject))
	}
}

// useState reads the state variable, or sets it.
func (g *pure) useState() bool {
	if len(g.states) == 0 {
		return false
	}
	if name := g.states[0].name; g.chance(60) {
		g.bindAbstract(g.subject, "*"+name)
	} else {
		g.simple("*!"+name+" := "+g.expression(g.subject, g.Nesting), "()")
	}
	return true
}

// observe reads a variable, and does not give it away.
func (g *pure) observe() bool {
	v, ok := g.available(func(v variable) bool { return !v.typ.isAtomic() })
	if ok && g.mayPrint() {
		g.simple("!print_int "+g.digest(v), "()")
	} else if ok {
		g.bindAbstract(g.of("Int"), g.digest(v))
	}
	return ok
}
