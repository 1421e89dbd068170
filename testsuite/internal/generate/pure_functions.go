package generate

import "slices"

// recursion is what bounds the recursive calls of a function. Each passes a proper part
// of one parameter, and those before that as they are.
type recursion struct {
	current *function
	group   []*function    // those that it may call in that way, itself included
	partOf  map[string]int // by variable, the parameter that it is a proper part of
}

// defineGroup writes one function, or two that may call each other.
func (g *pure) defineGroup() {
	subject, palette := g.subject, g.palette
	var hidden *typ // the type that a polymorphic function is used at
	if len(subject.args) > 0 && g.chance(g.Polymorphic) {
		hidden, g.subject = subject.args[0], g.of(subject.name, g.of("a"))
		g.palette = []*typ{g.subject, g.of("a")}
	}
	first := g.subject
	if t := g.someType(); g.constructors(t) != nil && g.chance(60) {
		first = t
	}
	group := []*function{g.newSignature(first, hidden != nil)}
	if first.name == "Rose" {
		group = append(group, g.newSignature(g.of("List", first), hidden != nil))
	} else if g.chance(15) {
		group = append(group, g.newSignature(first, hidden != nil))
	} else if g.chance(15) {
		group[0].fuelled, group[0].params = true, append(g.numbers(1), group[0].params...)
	}
	for _, f := range group {
		g.recursion = recursion{current: f, partOf: map[string]int{}}
		if len(group) > 1 || f.fuelled || g.chance(g.Recursive) {
			g.group = group
		}
		g.define(f)
	}
	g.recursion, g.subject, g.palette = recursion{}, subject, palette
	for _, f := range group {
		instance := func(t *typ) *typ { return bindings{g.of("a"): hidden}[t] }
		for i, p := range f.params {
			f.params[i].typ = g.replace(p.typ, instance)
		}
		f.result = g.replace(f.result, instance)
	}
	g.functions = append(g.functions, group...)
}

func (g *pure) newSignature(first *typ, generic bool) *function {
	s := &signature{params: []parameter{g.parameter(first)}, result: first}
	for range g.below(g.Parameters) {
		s.params = append(s.params, g.parameter(pick(g.generator, []*typ{first, g.of("Int"), g.someType(), g.someType()})))
	}
	if generic {
		s.params = append(s.params, parameter{name: witness(g.of("a")), typ: g.of("a")})
	}
	if g.chance(35) {
		s.result = pick(g.generator, []*typ{g.someType(), g.someType(), g.someType(), g.of("Pair", first, first), g.of("Pair", g.someType(), first)})
	}
	return &function{name: g.name("f"), signature: s}
}

func (g *pure) define(f *function) {
	g.defineBlock(f.name, f.signature.String(), f.parameterNames(), func() {
		g.enter(f.signature)
		finish := func() { g.finish(f.result) }
		g.part(g.literal(f.result), func() {
			first := variable{f.params[0].name, f.params[0].typ, true}
			if !f.fuelled {
				g.sequence(g.below(8) / 7)
				g.caseOf(first, finish)
				return
			}
			g.ifThenElse(first.name+" > 0", func() {
				less := infix(first.name, "-", "1")
				g.partOf[less] = 0
				g.declare(less, first.typ)
				finish()
			}, finish)
		})
	})
}

// finish writes the rest of a function, which returns a t.
func (g *pure) finish(t *typ) {
	finish := func() { g.finish(t) }
	g.part(g.literal(t), func() {
		busy := len(g.opened) > 0 || g.current.fuelled // The arm of a base case stays short.
		if busy && g.nesting <= g.Nesting && g.chance(35) {
			g.bindRecursion()
		}
		if busy && g.nesting <= g.Nesting && g.chance(25) {
			g.sequence(1)
		}
		v, ok := g.available(func(v variable) bool { return g.constructors(v.typ) != nil })
		switch room := busy && g.nesting <= g.Nesting; {
		case room && ok && (g.chance(20) || v.typ.name == "Pair"):
			g.caseOf(v, finish)
		case room && g.chance(30):
			g.ifThenElse(g.test(), finish, finish)
		default:
			g.simple(g.result(t), g.literal(t))
		}
	})
}

// result draws what a function returns: sometimes a parameter as it came, or a call of a helper.
func (g *pure) result(t *typ) string {
	if p := pick(g.generator, g.current.params); p.typ == t && g.nesting > 1 && g.chance(15) {
		return p.name
	}
	if g.chance(20) {
		if text, ok := g.call(t, g.Nesting); ok {
			return text
		}
	}
	if t.name == "Pair" && g.chance(70) {
		text, _ := g.construct(t, g.Nesting+1)
		return text
	}
	return g.expression(t, g.Nesting)
}

// bindRecursion names the result of a recursive call, and may then read an old value.
func (g *pure) bindRecursion() {
	if len(g.group) == 0 {
		return
	}
	t := pick(g.generator, g.group).result
	if text, ok := g.recur(t, g.Nesting); ok {
		g.bindAbstract(t, text)
		if v, ok := g.variable(func(v variable) bool { return g.spent[v.name] }); ok && g.dares() {
			g.bindAbstract(g.of("Int"), g.digest(v))
		}
	}
}

func (g *pure) recur(t *typ, depth int) (string, bool) {
	if len(g.group) == 0 || depth < 0 {
		return "", false
	}
	f := pick(g.generator, g.group)
	part, ok := g.available(func(v variable) bool {
		i, isPart := g.partOf[v.name]
		return isPart && (i == 0 || f == g.current) && f.params[i].typ == v.typ
	})
	if !ok || f.result != t {
		return "", false
	}
	var args []string
	i := g.partOf[part.name]
	for _, p := range f.params[:i] {
		args = append(args, g.spend(variable{name: p.name, typ: p.typ}))
	}
	g.spent[part.name] = true
	return applied(f.name, slices.Concat(args, []string{part.name}, g.arguments(f, i+1, len(f.params), depth))...), true
}

func (g *pure) ifThenElse(test string, then, otherwise func()) {
	g.line("if " + test)
	g.eitherOf(g.laterArm(func() string { return "then" }, then), g.laterArm(func() string { return "else" }, otherwise))
}

// laterArm returns what writes an arm, for eitherOf.
func (g *pure) laterArm(head func() string, body func()) func() { return func() { g.arm(head, body) } }

// caseOf takes a variable apart. An arm with a nested pattern falls through to the others.
func (g *pure) caseOf(v variable, body func()) {
	g.line("case " + g.spend(v) + " of")
	holders := g.holders(v.typ)
	var arms []func()
	add := func(c constructor, nested bool) {
		arms = append(arms, g.laterArm(func() string { return g.pattern(v, c, nested) + " ->" }, body))
	}
	if g.nesting == 0 && v.typ.name != "Pair" && g.chance(30) {
		add(pick(g.generator, holders), true)
	}
	for len(holders) > max(1, 3-g.nesting) {
		i := g.below(len(holders))
		holders = slices.Delete(holders, i, i+1)
	}
	for _, c := range holders {
		add(c, false)
	}
	if len(g.constructors(v.typ)) > 1 {
		arms = append(arms, g.laterArm(func() string {
			if len(g.holders(v.typ)) > len(holders) || g.chance(30) {
				delete(g.spent, v.name)
			}
			g.opened = nil
			return "_ ->"
		}, body))
	}
	g.eitherOf(arms...)
}

// pattern declares a variable for each field of a constructor of whole, or for the fields of those.
func (g *pure) pattern(whole variable, c constructor, nested bool) string {
	g.opened = append(g.opened, whole.typ)
	root, isPart := g.partOf[whole.name]
	if !isPart && g.current != nil {
		root = slices.IndexFunc(g.current.params, func(p parameter) bool { return p.name == whole.name })
		isPart = root >= 0
	}
	return cell(c, func(field *typ) string {
		v := variable{g.name("v"), field, whole.fixed}
		if isPart && !field.isAtomic() {
			g.partOf[v.name] = root
		}
		switch {
		case nested && g.constructors(field) != nil && g.chance(65):
			return g.pattern(v, pick(g.generator, g.holders(field)), false)
		case !whole.fixed && g.chance(40) || g.chance(g.daring/5):
			delete(g.partOf, v.name)
			g.variables = append(g.variables, variable{v.name, g.of("Ref", field), whole.fixed})
			return "*" + v.name
		}
		g.variables = append(g.variables, v)
		return v.name
	})
}
