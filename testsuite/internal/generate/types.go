package generate

import (
	"maps"
	"slices"
	"strconv"
	"strings"
)

// typ is a data type, a type variable or an arrow.
type typ struct {
	name  string
	args  []*typ
	arrow *signature
	text  string // as an argument of another type
}

// unnamed is the name of the type of a local closure, which is only ever called.
const unnamed = "unnamed"

// plainArrow is the name of a function type with one parameter and the default sharing.
const plainArrow = "->"

func (g *generator) of(name string, args ...*typ) *typ {
	text := name
	for _, arg := range args {
		text += " " + arg.text
	}
	if name == plainArrow {
		text = args[0].text + " -> " + args[1].text
	}
	if len(args) > 0 {
		text = "(" + text + ")"
	}
	if g.types[text] == nil {
		g.types[text] = &typ{name: name, args: args, text: text}
	}
	return g.types[text]
}

func (t *typ) isVariable() bool { return t.name == "a" || t.name == "b" || t.name == ofLocal }
func (t *typ) isAtomic() bool {
	return t.name == "Int" || t.name == "()" || t.name == "String"
}

func (t *typ) contains(is func(*typ) bool) bool {
	return is(t) || slices.ContainsFunc(t.args, func(arg *typ) bool { return arg.contains(is) })
}

type typeRule func(g *generator, depth int) *typ

func typeProductions() []production[typeRule] {
	data := func(name string, arity int) production[typeRule] {
		return production[typeRule]{name, func(g *generator, depth int) *typ {
			args := make([]*typ, arity)
			for i := range args {
				args[i] = g.newType(depth - 1)
			}
			return g.of(name, args...)
		}}
	}
	return []production[typeRule]{
		data("Int", 0), data("Ref", 1), data("List", 1), data("Maybe", 1), data("Pair", 2), data("Array", 1),
		data("Tree", 0), data("Rose", 1), data("Knot", 0), {"arrow", (*generator).newArrow},
		data("Wide", 0), data("Many", 0),
	}
}

// newType draws a type, often from those that there are, and adds it to the palette.
func (g *generator) newType(depth int) (t *typ) {
	switch {
	case depth < g.Nesting && len(g.palette) > 0 && g.chance(35):
		return pick(g, g.palette)
	case depth <= 0:
		return g.of("Int")
	}
	produce(g, typeProductions(), func(rule typeRule) bool {
		t = rule(g, depth)
		return depth < g.Nesting || !t.isAtomic()
	})
	if !t.isAtomic() && !slices.Contains(g.palette, t) {
		g.palette = append(g.palette, t)
	}
	return t
}

// someType picks a type of the palette, or a ref that could point into one.
func (g *generator) someType() *typ {
	if len(g.palette) == 0 || g.chance(10) {
		return g.of("Ref", g.of("Int"))
	}
	t := pick(g, g.palette)
	if t.name != "Ref" && g.chance(30) {
		return g.of("Ref", t)
	}
	return t
}

type constructor struct {
	name   string
	fields []*typ
}

// constructors lists those of a data type. The first one ends any recursion.
func (g *generator) constructors(t *typ) []constructor {
	switch t.name {
	case "List":
		return []constructor{{"Nil", nil}, {"Cons", []*typ{t.args[0], t}}}
	case "Maybe":
		return []constructor{{"Nothing", nil}, {"Just", t.args}}
	case "Pair":
		return []constructor{{"Pair", t.args}}
	case "Tree":
		return []constructor{{"Leaf", nil}, {"Node", []*typ{t, g.of("Int"), t}}}
	case "Rose":
		return []constructor{{"Rose", []*typ{t.args[0], g.of("List", t)}}}
	case "Bin":
		return []constructor{{"Tip", nil}, {"Bin", []*typ{t, t.args[0], t}}}
	case "Term": // cells of one size with no pointer, one and two
		number := g.of("Int")
		return []constructor{{"Hole", nil}, {"Span", []*typ{number, number}}, {"Scale", []*typ{number, t}},
			{"Shift", []*typ{t, number}}, {"Add", []*typ{t, t}}, {"Mul", []*typ{t, t}}}
	case "Knot":
		return []constructor{{"End", nil}, {"Loop", []*typ{t}}, {"Knot", []*typ{g.of("Int"), g.of("Ref", t)}}}
	case "Gen": // a function in a field
		return []constructor{{"Gen", []*typ{g.replace(g.whole.field, func(v *typ) *typ { return bindings{g.of("a"): t.args[0]}[v] })}}}
	case "Wide": // more fields than the largest size class has
		number := g.of("Int")
		return []constructor{{"Wide", append(slices.Repeat([]*typ{number}, 17), g.of("Maybe", number), g.of("List", number))}}
	case "Many": // more constructors with fields than a pointer has tags
		var all []constructor
		for i := range 14 {
			all = append(all, constructor{"M" + strconv.Itoa(i), []*typ{g.of("Int"), t, g.of("Int")}[:i%4]})
		}
		return all
	}
	return nil
}

// holders lists what has cells in a value of a type, as conditions and specs name it.
func (g *generator) holders(t *typ) []constructor {
	switch t.name {
	case "Ref":
		return []constructor{{"Ref", t.args}}
	case "Array":
		return []constructor{{"Array_", t.args}}
	}
	return slices.DeleteFunc(g.constructors(t), func(c constructor) bool { return len(c.fields) == 0 })
}

// declareData writes the declarations of the data types that are used.
func (g *generator) declareData() {
	used := slices.Collect(maps.Values(g.types))
	for _, data := range []*typ{g.of("Tree"), g.of("Rose", g.of("a")), g.of("Knot"), g.of("Wide"), g.of("Many"), g.of("Bin", g.of("a")), g.of("Term")} {
		if !slices.ContainsFunc(used, func(t *typ) bool { return t.name == data.name }) {
			continue
		}
		var alternatives []string
		for _, c := range g.constructors(data) {
			for _, field := range c.fields {
				c.name += " " + field.text
			}
			alternatives = append(alternatives, c.name)
		}
		g.declaration(func() { g.line("data " + strings.Trim(data.text, "()") + " = " + strings.Join(alternatives, " | ")) })
	}
}

// replace rewrites a type from the top; change returns nil to look further down.
func (g *generator) replace(t *typ, change func(*typ) *typ) *typ {
	if changed := change(t); changed != nil {
		return changed
	}
	if len(t.args) == 0 {
		return t
	}
	args := make([]*typ, len(t.args))
	for i, arg := range t.args {
		args[i] = g.replace(arg, change)
	}
	return g.of(t.name, args...)
}

// bindings gives types to type variables.
type bindings map[*typ]*typ

// match reports whether t is an instance of general, and binds what it takes.
func (b bindings) match(general, t *typ) bool {
	if !general.isVariable() {
		return general.name == t.name && slices.EqualFunc(general.args, t.args, b.match)
	}
	if b[general] == nil && t.name != unnamed {
		b[general] = t
	}
	return b[general] == t
}
