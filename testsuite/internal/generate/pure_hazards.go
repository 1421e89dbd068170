package generate

import (
	"slices"
	"strings"
)

// hazard makes a new value and an alias of it, has one of them rebuilt, and reads the
// other. Statements drawn one by one seldom line up like this.
func (g *pure) hazard() bool {
	if !g.mayPrint() {
		return false
	}
	t := g.subject
	value := g.bound(t, g.make(t, "3", g.number()))
	var holder variable
	var held string
	if g.chance(15) {
		holder = g.bound(g.of("Pair", t, t), g.hidden(applied("Pair", value.name, value.name)))
		value, held = g.bound(t, applied("snd", holder.name)), applied("fst", holder.name)
	} else {
		holder, held = g.alias(value)
	}
	given, kept := value.name, holder
	if g.chance(50) {
		given, kept = held, value
	}
	rebuilt := g.bound(t, g.rebuilt(given))
	if holders := g.holders(kept.typ); kept.typ == t && g.chance(25) {
		// This needs the one cell, and nothing below it.
		g.part("()", func() {
			g.line("case " + kept.name + " of")
			g.line("    " + cell(pick(g.generator, holders), func(*typ) string { return "_" }) + " -> !print_int 1")
			g.line("    _ -> ()")
		})
	} else {
		g.simple("!print_int "+g.digest(kept), "()")
	}
	g.simple("!print_int "+g.digest(rebuilt), "()")
	return true
}

// bound names a value for the statements of one hazard alone.
func (g *pure) bound(t *typ, value string) variable {
	g.bindAbstract(t, value)
	v := g.variables[len(g.variables)-1]
	g.spent[v.name] = true
	return v
}

// hidden passes a value through an identity function that is never inlined.
func (g *pure) hidden(value string) string {
	return applied(g.helper("pass :: Int -> a -> a\npass n x = if n <= 0 then x else pass (n - 1) x"), "n", value)
}

// alias binds something that may hold v, and returns it with the expression that gets v back.
func (g *pure) alias(v variable) (holder variable, held string) {
	t, number := v.typ, g.of("Int")
	switch g.below(9) {
	case 0:
		holder = g.bound(g.of(plainArrow, number, t), g.hidden(annotated(`(\_ -> `+v.name+")", g.of(plainArrow, number, t))))
		return holder, applied(holder.name, "0")
	case 1:
		holder = g.bound(g.of("Ref", t), g.hidden(applied(g.boxed(), v.name)))
		return holder, contents(holder).name
	case 2:
		holder = g.bound(g.of("Array", t), applied("array_new", "2", v.name))
		return holder, applied("array_nth", holder.name, g.index())
	case 3:
		holder = g.bound(g.of("Pair", t, number), g.hidden(applied("Pair", v.name, "n")))
		return holder, applied("fst", holder.name)
	case 4:
		g.binding("*", t, g.make(t, "1", "n"))
		holder = g.variables[len(g.variables)-1]
		g.simple(g.helper("put :: Int -> Ref a -> a -> () sharing f n !p x = r post *p = x\n"+
			"put n !p x = if n <= 0 then *!p := x else put (n - 1) !p x")+" n !"+holder.name+" "+v.name, "()")
		return holder, contents(holder).name
	case 5:
		holder = g.bound(t, applied(g.hidden(`(\y -> y)`), v.name))
	case 6:
		other := g.make(t, "2", "n")
		holder = g.bound(t, pick(g.generator, []string{
			"if n > 0 then " + v.name + " else " + other, "if n < 1 then " + other + " else " + v.name}))
	default:
		holder = g.bound(t, g.hidden(v.name))
	}
	return holder, holder.name
}

// rebuilt passes a value of the subject to a function that builds each cell of its spine
// again. Some read each cell once more, after its fields, as the parent of the next.
func (g *pure) rebuilt(value string) string {
	t, name := g.subject, g.name("again")
	var parent, parameter, first, mixed string
	signature := t.text + " -> " + t.text
	if g.chance(30) {
		parent, parameter, signature = "x ", "above ", t.text+" -> "+signature
		first, mixed = g.literalOfDepth(t, 0)+" ", "if "+g.digestOf(variable{name: "above", typ: t}, "1")+" == 77 then x else "
	}
	lines := []string{name + " :: " + signature, name + " " + parameter + "x = " + mixed + "case x of"}
	for _, c := range g.constructors(t) {
		var fields []string
		pattern := cell(c, func(*typ) string { fields = append(fields, g.name("y")); return fields[len(fields)-1] })
		for i, field := range c.fields {
			if field == t {
				fields[i] = applied(name, parent+fields[i])
			} else if field.name == "Int" {
				fields[i] = infix(fields[i], "+", "1")
			}
		}
		if t.name == "Rose" {
			fields = slices.Replace(fields, 1, 2, applied("reverse", fields[1]))
		}
		lines = append(lines, "    "+pattern+" -> "+applied(c.name, fields...))
	}
	return applied(g.helper(strings.Join(lines, "\n")), first+value)
}
