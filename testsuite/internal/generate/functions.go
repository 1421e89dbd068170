package generate

import (
	"slices"
	"strings"
)

// function is something to call: a definition, or a variable that holds a closure.
type function struct {
	name string
	*signature
	generic bool // its type variables are its own
	fuelled bool // its first parameter bounds its recursion
}

func (g *generator) program() {
	if g.chance(g.State) {
		g.declareState(g.newType(g.Nesting - 1))
	}
	for range g.Types {
		g.newType(g.Nesting)
	}
	for range g.Definitions {
		produce(g, definitionProductions(), func(rule definitionRule) bool { rule(g); return true })
	}
	for range 1 + g.below(g.Functions) {
		g.newFunction()
	}
	g.main()
	g.defineSupport()
}

// defineSupport writes the functions and types that the code so far has asked for.
func (g *generator) defineSupport() {
	g.defineDigests()
	g.defineText("ref :: a -> Ref a sharing f x = r post *r = x", "ref x = *p = x; p")
	g.defineHelpers()
	g.declareData()
}

// declareState declares a state variable, and the function that initialises it.
func (g *generator) declareState(held *typ) {
	state := variable{name: g.name("s"), typ: g.of("Ref", held)}
	g.states = append(g.states, state)
	g.defineText("!" + state.name + " :: " + state.typ.text)
	start := signature{params: []parameter{{name: "x", typ: held}}, result: g.of("()"),
		states: []stateUse{{state, "wo"}}, pre: "nosharing", post: "*" + state.name + " = x"}
	g.defineText("start_"+state.name+" :: "+start.String(), "start_"+state.name+" x = *"+state.name+" = x")
}

func (g *generator) newFunction() {
	f := &function{name: g.name("f"), generic: g.chance(g.Polymorphic), fuelled: g.chance(g.Recursive)}
	var params []parameter
	if f.fuelled {
		params = append(params, g.parameter(g.of("Int")))
	}
	outer := g.palette
	if f.generic {
		params = append(params, g.generalisePalette()...)
	}
	for range 1 + g.below(g.Parameters) {
		params = append(params, g.parameter(g.someType()))
	}
	f.signature = g.newSignature(params)
	if g.chance(g.Inferred) {
		f.post = "inferred"
	}
	if g.chance(g.DefaultSharing) {
		f.pre, f.post = "", ""
		for i := range params {
			params[i].mutable = false
		}
	}
	g.allowPrinting(f.signature)
	g.define(f)
	g.palette = outer
}

// generalisePalette puts one or two type variables in place of a type. It returns a
// parameter for each, since code can make no value of such a type.
func (g *generator) generalisePalette() (witnesses []parameter) {
	variables := []*typ{g.of("a"), g.of("b")}[:1+g.below(2)]
	hidden := g.someType()
	if len(hidden.args) > 0 {
		hidden = hidden.args[0]
	}
	general := slices.Clone(variables)
	for _, t := range g.palette {
		for _, v := range variables {
			general = append(general, g.replace(t, func(part *typ) *typ { return bindings{hidden: v}[part] }))
		}
	}
	g.palette = general
	for _, v := range variables {
		witnesses = append(witnesses, parameter{name: witness(v), typ: v})
	}
	return witnesses
}

func witness(typeVariable *typ) string { return "some_" + typeVariable.name }

func (g *generator) define(f *function) {
	g.defineBlock(f.name, f.signature.String(), f.parameterNames(), func() {
		if f.fuelled {
			g.self = f
		}
		g.body(f.signature, g.Statements)
	})
	g.functions = append(g.functions, f)
}

func (s *signature) parameterNames() string {
	names := make([]string, len(s.params))
	for i, p := range s.params {
		names[i] = p.name
	}
	return strings.Join(names, " ")
}

// body writes the statements of a function or lambda, and its result.
func (g *generator) body(s *signature, statements int) {
	g.enter(s)
	g.part(g.literal(s.result), func() {
		g.sequence(1 + g.below(statements))
		g.simple(g.expression(s.result, g.Nesting), g.literal(s.result))
	})
}

// enter brings the parameters and state variables of a function into scope.
func (g *generator) enter(s *signature) {
	for _, p := range s.params {
		g.variables = append(g.variables, variable{p.name, p.typ, !p.mutable})
	}
	g.access = nil
	for _, use := range s.states {
		g.grant(use)
	}
}

func (g *generator) grant(use stateUse) {
	g.access = append(g.access, use)
	if use != printing() {
		g.variables = append(g.variables, variable{use.name, use.typ, use.mode == "ro"})
	}
}

func (g *generator) main() {
	g.defineBlock("main", "() -> () implicit rw io", "()", func() {
		g.startState()
		if g.Printing > 0 {
			g.grant(printing())
		}
		for _, f := range g.shown {
			g.simple("!print_int "+f.call([]string{"(!get_char () + 2)"}), "()") // No pass can know this number.
		}
		for range g.Types {
			g.bind()
		}
		g.sequence(g.Statements + g.below(g.Statements+1))
		if g.CallAll {
			for _, f := range g.functions {
				g.usedFixed = false
				g.bindCall(f)
			}
		}
		for _, v := range g.variables {
			if g.chance(70) {
				g.simple("!print_int "+g.digest(v), "()")
			}
		}
		g.line("()")
	})
}
