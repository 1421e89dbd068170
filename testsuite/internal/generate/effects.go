package generate

import (
	"slices"
	"strconv"
	"strings"
)

// printing is the use of io, which is never a variable to compute with.
func printing() stateUse { return stateUse{variable{name: "io"}, "rw"} }

func (g *generator) mayPrint() bool { return slices.Contains(g.access, printing()) }

// allowPrinting draws nothing for a profile that does not print.
func (g *generator) allowPrinting(s *signature) {
	if g.Printing > 0 && g.chance(g.Printing) {
		s.states = append(s.states, printing())
	}
}

func (g *generator) print() bool {
	if !g.mayPrint() {
		return false
	}
	value := g.integer(g.Nesting)
	if v, ok := g.variable(func(variable) bool { return true }); ok && g.chance(40) {
		value = g.digest(v)
	}
	g.simple("!print_int "+value, "()")
	return true
}

func (g *generator) printString() bool {
	if g.mayPrint() {
		g.simple("!print_line "+g.text(g.Nesting), "()")
	}
	return g.mayPrint()
}

// trace prints in the middle of an expression, which shows the order of evaluation.
func (g *generator) trace(t *typ, depth int) (string, bool) {
	if !g.mayPrint() || depth < 0 {
		return "", false
	}
	name := g.helper("trace :: Int -> a -> a implicit rw io sharing f n x = r pre x = abstract post r = x\ntrace n x = !print_int n; x")
	g.names++
	return applied("!"+name, strconv.Itoa(g.names), g.expression(t, depth-1)), true
}

// updating reads a cell on both sides of a call that changes it.
func (g *generator) updating(t *typ, depth int) (string, bool) {
	ref, ok := g.variable(func(v variable) bool { return v.typ == g.of("Ref", t) && !v.fixed && !g.isState(v) })
	if !ok || t.name != "Int" || depth < 0 {
		return "", false
	}
	name := g.helper("exchange :: Ref Int -> Int -> Int sharing f !p n = r\nexchange !p n = old = *p; *!p := n; old")
	read := contents(ref).name
	return infix(infix(read, "-", applied(name, ref.name, g.integer(depth-1))), "*", read), true
}

// helper asks for a fixed definition, and returns its name.
func (g *generator) helper(definition string) string {
	if !slices.Contains(g.helpers, definition) {
		g.helpers = append(g.helpers, definition)
	}
	return strings.Fields(definition)[0]
}

func (g *generator) defineHelpers() {
	for _, definition := range g.helpers {
		g.defineText(strings.Split(definition, "\n")...)
	}
}
