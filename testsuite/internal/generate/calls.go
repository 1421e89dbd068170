package generate

import (
	"slices"
	"strconv"
	"strings"
)

func applied(function string, args ...string) string {
	return "(" + function + " " + strings.Join(args, " ") + ")"
}

// callee picks a definition or a closure whose state variables are at hand.
func (g *generator) callee() (*function, bool) {
	candidates := slices.Clone(g.functions)
	for _, v := range g.variables {
		if v.typ.arrow != nil {
			candidates = append(candidates, &function{name: v.name, signature: v.typ.arrow})
		}
	}
	candidates = slices.DeleteFunc(candidates, func(f *function) bool {
		return slices.ContainsFunc(f.states, func(need stateUse) bool {
			return !slices.Contains(g.access, need) && !slices.Contains(g.access, stateUse{need.variable, "rw"})
		})
	})
	if len(candidates) == 0 {
		return nil, false
	}
	return pick(g, candidates), true
}

// instantiate gives types to the variables of a generic function that lack one, if it
// can so that variables in scope are fit to be its arguments.
func (g *generator) instantiate(f *function, b bindings) *function {
	if !f.generic {
		return f
	}
	for _, p := range slices.Backward(f.params) {
		if v, ok := g.variable(func(v variable) bool { return bindings{}.match(p.typ, v.typ) }); ok {
			b.match(p.typ, v.typ)
		}
	}
	substitute := func(t *typ) *typ {
		if t.isVariable() && b[t] == nil {
			b[t] = g.someType()
		}
		return b[t]
	}
	s := *f.signature
	s.params = slices.Clone(s.params)
	for i, p := range s.params {
		s.params[i].typ = g.replace(p.typ, substitute)
	}
	s.result = g.replace(s.result, substitute)
	return &function{name: f.name, signature: &s, fuelled: f.fuelled}
}

// arguments draws the first n arguments of a function.
func (g *generator) arguments(f *function, n, depth int) []string {
	args := make([]string, n)
	for i, p := range f.params[:n] {
		switch {
		case i == 0 && f.fuelled:
			args[i] = strconv.Itoa(1 + g.below(2))
		case g.chance(20): // Most preconditions want some arguments apart.
			args[i] = g.literal(p.typ)
		default:
			args[i] = g.expression(p.typ, depth-1)
		}
	}
	return args
}

func (f *function) call(args []string) string {
	if len(f.states) > 0 {
		return applied("!"+f.name, args...)
	}
	return applied(f.name, args...)
}

func (g *generator) call(t *typ, depth int) (string, bool) {
	f, ok := g.callee()
	b := bindings{}
	if !ok || depth <= 0 || (f.result != t && !(f.generic && b.match(f.result, t))) {
		return "", false
	}
	f = g.instantiate(f, b)
	return f.call(g.arguments(f, len(f.params), depth)), true
}

// stagedCall gives a function its arguments a few at a time, or all at once through a
// function that has fewer parameters.
func (g *generator) stagedCall(t *typ, depth int) (string, bool) {
	f, ok := g.callee()
	if !ok || depth <= 0 || f.result != t || f.generic || len(f.states) > 0 {
		return "", false
	}
	text := pick(g, []string{f.name, "id " + f.name, "const " + f.name + " 0"})
	for args := g.arguments(f, len(f.params), depth); len(args) > 0; {
		given := 1 + g.below(len(args))
		text, args = applied(text, args[:given]...), args[given:]
	}
	return text, true
}

// partialApplication makes a closure whose own conditions may or may not fit the arrow t.
func (g *generator) partialApplication(t *typ, depth int) (string, bool) {
	if t.arrow == nil {
		return "", false
	}
	fitting := slices.DeleteFunc(slices.Clone(g.functions), func(f *function) bool {
		given := len(f.params) - len(t.arrow.params)
		return given < 1 || f.generic || f.result != t.arrow.result ||
			!slices.EqualFunc(f.params[given:], t.arrow.params, func(p, q parameter) bool { return p.typ == q.typ })
	})
	if len(fitting) == 0 || depth < 0 {
		return "", false
	}
	f := pick(g, fitting)
	return annotated(applied(f.name, g.arguments(f, len(f.params)-len(t.arrow.params), depth)...), t), true
}

func (g *generator) callStatement() bool {
	f, ok := g.callee()
	if ok {
		g.bindCall(f)
	}
	return ok
}

func (g *generator) bindCall(f *function) {
	f = g.instantiate(f, bindings{})
	g.binding("", f.result, f.call(g.arguments(f, len(f.params), g.Nesting)))
}

// recur writes the one recursive call of a function, which has less fuel.
func (g *generator) recur() bool {
	f := g.self
	if f == nil {
		return false
	}
	g.self = nil
	fuel, args := f.params[0].name, g.arguments(f, len(f.params), g.Nesting)
	args[0] = "(" + fuel + " - 1)"
	g.branches(f.result, "if "+fuel+" > 0", thenElse(func(*typ) string { return f.call(args) }, g.anyValue))
	return true
}

// bindClosure binds a partial application, which keeps the contract of its function.
func (g *generator) bindClosure() bool {
	f, ok := g.callee()
	if !ok || len(f.params) < 2 {
		return false
	}
	f = g.instantiate(f, bindings{})
	given := 1 + g.below(len(f.params)-1)
	rest := *f.signature
	rest.params = f.params[given:]
	name := g.name("c")
	g.simple(name+" = "+applied(f.name, g.arguments(f, given, g.Nesting)...), name+" = "+g.constantFunction(&rest))
	g.declare(name, &typ{name: unnamed, arrow: &rest})
	return true
}

func (g *generator) bindLambda() bool {
	t := g.someType()
	if t.arrow == nil || g.nesting >= g.Nesting {
		return false
	}
	s := *t.arrow
	s.params = slices.Clone(s.params)
	for i := range s.params {
		s.params[i].name = g.name("x")
	}
	name := g.name("c")
	g.part(name+" = "+g.literal(t), func() {
		g.line(name + ` = (\` + s.parameterNames() + " ->")
		g.block(func() {
			g.self = nil
			g.capture()
			g.body(&s, 2)
		})
		g.line("  ) :: " + t.text)
	})
	g.declare(name, t)
	return true
}

func (g *generator) isState(v variable) bool {
	return slices.ContainsFunc(g.states, func(state variable) bool { return state.name == v.name })
}
