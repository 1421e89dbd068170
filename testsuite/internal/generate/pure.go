package generate

import (
	"maps"
	"slices"
	"strconv"
)

// pure writes mostly pure programs. It keeps track of which values have been given away
// and seldom uses one again, so that many cells die where they are taken apart.
type pure struct {
	*generator
	statementRules  []production[func(*pure) bool]
	expressionRules []production[pureRule]
	made            []*typ // the types that need a maker

	subject *typ // the recursive type that the scene is about
	daring  int  // the scene's share of Profile.Daring
	spent   map[string]bool
	opened  []*typ // of the cells that were taken apart on this path, and not yet built again
	recursion
}

func newPure(g *generator) *pure {
	return &pure{generator: g, statementRules: pureStatements(), expressionRules: pureExpressions(), spent: map[string]bool{}}
}

func (g *pure) program() {
	var scenes []string
	for range g.Scenes {
		scenes = append(scenes, g.scene())
	}
	g.defineBlock("main", "() -> () implicit rw io", "()", func() {
		for _, scene := range scenes {
			g.simple("!"+scene+" (!get_char () + 2)", "()") // No pass can know this number.
		}
	})
	g.defineMakers()
	g.defineSupport()
}

// scene writes some functions, and one more that calls them and prints some of its values.
func (g *pure) scene() (name string) {
	g.scope, g.functions, g.states = scope{}, nil, nil
	g.daring = g.below(g.Daring + 1)
	g.drawPalette()
	if g.chance(15) {
		g.defineConstant()
	}
	for range 1 + g.below(g.Functions) {
		g.defineGroup()
	}
	if g.chance(g.State) {
		g.declareState(g.subject)
	}
	name = g.name("scene")
	g.defineBlock(name, "Int -> () implicit rw io", "n", func() {
		g.declare("n", g.of("Int"))
		g.grant(printing())
		g.startState()
		g.bindNew()
		g.sequence(2 + g.below(g.Statements))
		for _, v := range g.variables {
			if v.name != "n" && (g.spent[v.name] && g.dares() || !g.spent[v.name] && g.chance(85)) {
				g.simple("!print_int "+g.digest(v), "()")
			}
		}
		g.line("()")
	})
	return name
}

// drawPalette chooses the subject, and some small types that hold it or pass beside it.
func (g *pure) drawPalette() {
	g.subject = g.drawType(g.Nesting, "List", "Tree", "Bin", "Rose", "Term", "Many")
	if g.subject.name == "Rose" {
		g.palette = append(g.palette, g.of("List", g.subject))
	}
	for range g.below(3) {
		g.drawType(1, "Pair", "Maybe", "Ref", "function", "Array", "List", "Tree")
	}
}

// drawType adds a type of one of the kinds to the palette. Its deepest parts are Int or the subject.
func (g *pure) drawType(depth int, kinds ...string) *typ {
	var table []production[string]
	for _, kind := range kinds {
		table = append(table, production[string]{kind, kind})
	}
	var kind string
	produce(g.generator, table, func(drawn string) bool { kind = drawn; return true })
	args := make([]*typ, map[string]int{"List": 1, "Bin": 1, "Rose": 1, "Maybe": 1, "Ref": 1, "Array": 1, "Pair": 2, "function": 2}[kind])
	for i := range args {
		switch args[i] = g.of("Int"); {
		case depth > 1:
			args[i] = g.drawType(depth-1, "Int", "Int", "List", "Tree", "Pair", "Maybe", "Ref", "function")
		case slices.Contains(g.palette, g.subject) && g.chance(70):
			args[i] = g.subject
		}
	}
	if kind == "function" {
		kind = plainArrow
	}
	t := g.of(kind, args...)
	if !t.isAtomic() {
		g.palette = append(g.palette, t)
	}
	return t
}

func (g *pure) someType() *typ {
	if g.chance(50) {
		return g.subject
	}
	return pick(g.generator, g.palette)
}

func (g *pure) dares() bool { return g.chance(g.daring) }

// available picks a variable that suits; now and then, one that has been given away.
func (g *pure) available(suits func(variable) bool) (variable, bool) {
	daring := g.dares()
	return g.variable(func(v variable) bool { return suits(v) && (daring || !g.spent[v.name]) })
}

// spend gives a variable away. Numbers and functions can be used at will.
func (g *pure) spend(v variable) string {
	g.spent[v.name] = !v.typ.isAtomic() && v.typ.name != plainArrow
	return v.name
}

// eitherOf writes code of which just one part runs, so that each may spend the same values.
func (g *pure) eitherOf(parts ...func()) {
	before, opened, after := g.spent, g.opened, map[string]bool{}
	for _, write := range parts {
		g.spent, g.opened = maps.Clone(before), slices.Clone(opened)
		write()
		maps.Copy(after, g.spent)
	}
	g.spent, g.opened = after, opened
}

// digest reads deep enough to reach all of most values.
func (g *pure) digest(v variable) string { return g.digestOf(v, "9") }

func (g *pure) small() string { return strconv.Itoa(g.below(10)) }

func (g *pure) defineConstant() {
	name, t := g.name("k"), g.someType()
	g.declaration(func() {
		g.line(name + " :: " + t.text)
		g.simple(name+" = "+g.fresh(t), name+" = "+g.literal(t))
	})
	g.variables = append(g.variables, variable{name, t, true})
}
