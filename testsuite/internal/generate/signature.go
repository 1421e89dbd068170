package generate

import (
	"slices"
	"strings"
)

// signature is the type of a function, with its clauses.
type signature struct {
	held      []parameter // the arguments of a closure that the sharing clause names
	params    []parameter
	result    *typ
	states    []stateUse
	pre, post string // both empty for the default sharing
}

type parameter struct {
	name    string
	typ     *typ
	mutable bool
	spec    string
}

type stateUse struct {
	variable
	mode string // ro, rw or wo
}

func (s *signature) String() string {
	var text strings.Builder
	for _, p := range s.params {
		text.WriteString(p.typ.text + " -> ")
	}
	text.WriteString(s.result.text)
	for i, use := range s.states {
		text.WriteString([]string{" implicit ", ", "}[min(i, 1)] + use.mode + " " + use.name)
	}
	if s.pre == "" {
		return text.String()
	}
	text.WriteString(" sharing f")
	for _, p := range slices.Concat(s.held, s.params) {
		if text.WriteByte(' '); p.mutable {
			text.WriteByte('!')
		}
		text.WriteString(p.name + p.spec)
	}
	return text.String() + " = r pre " + s.pre + " post " + s.post
}

func (g *generator) parameter(t *typ) parameter {
	p := parameter{name: g.name("x"), typ: t, mutable: !t.isAtomic() && g.chance(g.Mutable)}
	if p.mutable && g.chance(g.Narrowed) {
		p.spec = g.spec(t)
	}
	return p
}

// newSignature draws a result, state variables and conditions to go with parameters.
func (g *generator) newSignature(params []parameter) *signature {
	s := &signature{params: params, result: g.of("Int")}
	if g.chance(60) {
		s.result = g.someType()
	}
	for _, state := range g.states {
		if g.chance(60) {
			s.states = append(s.states, stateUse{state, pick(g, []string{"rw", "rw", "ro"})})
		}
	}
	g.drawConditions(s)
	return s
}

// newArrow declares an arrow type, and a function whose closures are meant to have it.
func (g *generator) newArrow(depth int) *typ {
	whole := g.newSignature([]parameter{g.parameter(g.someType()), g.parameter(g.someType())})
	arrow := *whole
	if arrow.params = whole.params[1:]; g.chance(60) {
		arrow.held = whole.params[:1]
	} else {
		whole.params[0].mutable, whole.params[0].spec = false, ""
		g.drawConditions(&arrow)
		whole.pre, whole.post = arrow.pre, arrow.post
	}
	t := g.of(g.name("F"))
	t.arrow = &arrow
	g.declaration(func() { g.line("type " + t.name + " = " + arrow.String()) })
	if g.chance(30) {
		g.drawConditions(whole)
	}
	g.define(&function{name: g.name("f"), signature: whole})
	return t
}
