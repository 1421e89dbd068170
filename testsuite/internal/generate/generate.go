// Package generate draws random Pawns programs in the paper notation.
//
// A drawn [Program] is well typed, but knows nothing of sharing: it lacks its marks,
// and its conditions are random. [Program.Settle] lets the checker's own diagnostics
// mend it, which leaves a program at the very edge of what the checker accepts.
//
// To add a kind of code, write a production, give it a row in the table of its
// file, and give it a weight in a [Profile].
package generate

import (
	"slices"
	"strconv"
)

// Bits is a source of random numbers. The same numbers give the same program.
// The tests take them from rapid. This package does not import that, because pawnsc links it, and rapid
// declares flags and builds tables as a program starts.
type Bits func() uint32

// Draw returns a program with a main that prints a digest of its live data.
func Draw(profile Profile, bits Bits) Program {
	g := &generator{Profile: profile, bits: bits, types: map[string]*typ{}}
	g.statements, g.expressions = statementProductions(), expressionProductions()
	switch {
	case profile.Scenes > 0:
		newPure(g).program()
	case profile.Arrows > 0:
		newWhole(g).program()
	default:
		g.program()
	}
	return g.out
}

type generator struct {
	Profile
	bits        Bits
	statements  []production[statementRule]
	expressions []production[expressionRule]

	out    Program
	indent int
	names  int

	types     map[string]*typ // by text, so that equal types are one pointer
	states    []variable
	functions []*function // those that may be called: the ones written so far
	shown     []*function // those that main alone calls, to print the result
	digested  []*typ
	helpers   []string // the fixed definitions that are used
	whole     *whole   // nil but for the profile of that name
	scope
}

// scope is what the code at one point may use.
type scope struct {
	variables []variable
	palette   []*typ // the types to choose from; with few of them, values often meet
	access    []stateUse
	self      *function // set while a recursive call is allowed
	nesting   int
	// usedFixed says that the current statement has read a fixed variable.
	usedFixed bool
}

type variable struct {
	name string
	typ  *typ
	// fixed guesses that updating the variable would be rejected.
	fixed bool
}

// below draws a number under n. It undoes rapid's bias to small numbers, but keeps
// 0, to which rapid shrinks.
func (g *generator) below(n int) int {
	const goldenRatio = 0x9e3779b9
	return int(uint64(g.bits()*goldenRatio) * uint64(n) >> 32)
}

func (g *generator) chance(percent int) bool { return g.below(100) >= 100-percent }

func pick[T any](g *generator, from []T) T { return from[g.below(len(from))] }

func (g *generator) name(prefix string) string {
	g.names++
	return prefix + strconv.Itoa(g.names)
}

func (g *generator) declare(name string, t *typ) {
	g.variables = append(g.variables, variable{name, t, g.usedFixed})
}

// recent picks an item that suits, with a taste for the last ones.
func recent[T any](g *generator, from []T, suits func(T) bool) (item T, ok bool) {
	found := slices.DeleteFunc(slices.Clone(from), func(item T) bool { return !suits(item) })
	if len(found) == 0 {
		return item, false
	}
	return found[max(g.below(len(found)), g.below(len(found)))], true
}

// variable picks a recent variable that suits.
func (g *generator) variable(suits func(variable) bool) (variable, bool) {
	v, ok := recent(g, g.variables, suits)
	g.usedFixed = g.usedFixed || v.fixed
	return v, ok
}

// capture leaves in scope what a lambda may use: no state variable, and nothing to update.
func (g *generator) capture() {
	g.variables = slices.DeleteFunc(slices.Clone(g.variables), g.isState)
	for i := range g.variables {
		g.variables[i].fixed = true
	}
}

// target picks a variable of a kind to update: now and then a fixed one.
func (g *generator) target(kind string) (variable, bool) {
	daring := g.chance(10)
	return g.variable(func(v variable) bool { return v.typ.name == kind && (daring || !v.fixed) })
}
