package generate

import (
	"fmt"
	"slices"
	"strconv"
)

// newTailCycle writes functions that call each other in tail position, and also in the
// ways of which a C compiler or LLVM makes loops: under arithmetic, or with the result dropped.
func (g *generator) newTailCycle() { g.defineRing(0) }

// newDeepCycle writes such a ring, and goes round it too often for a small stack to hold a frame for each turn.
func (g *generator) newDeepCycle() { g.defineRing(200_000) }

// defineRing starts with so much more fuel, all of which goes on tail calls.
func (g *generator) defineRing(depth int) {
	ring := make([]*function, 2+g.below(2))
	var states []stateUse
	if depth == 0 && g.chance(50) {
		states = append(states, printing())
	}
	member := func() *function {
		return &function{name: g.name("f"), fuelled: true,
			signature: &signature{params: g.numbers(pick(g, []int{1, 2, 2, 3, 8})), result: g.of("Int"), states: states}}
	}
	for i := range ring {
		ring[i] = member()
	}
	// This one is reached by a tail call and makes none, so inlining it brings in a self call.
	aside, callable := member(), len(g.functions)
	for i, f := range ring {
		g.defineChoices(f, depth > 0, func() { g.line(g.callFrom(f, ring[(i+1)%len(ring)])) }, func() {
			if g.chance(20) {
				g.line(g.callFrom(f, aside))
			} else {
				g.innerCall(f, pick(g, []*function{f, f, pick(g, ring)}))
			}
		})
		g.functions = g.functions[:callable] // A call with new fuel would never end.
	}
	back := func() { g.innerCall(aside, pick(g, ring)) }
	g.defineChoices(aside, false, back, back)
	g.functions = g.functions[:callable]
	g.defineShown(func(n string) {
		g.simple(ring[0].call(g.withFuel(ring[0], infix(n, "+", strconv.Itoa(depth+g.below(12))))), "0")
	})
}

// defineChoices writes a function that ends in one of a few ways, as its fuel decides.
// If it is deep, only the last way is open until the fuel is nearly gone.
func (g *generator) defineChoices(f *function, deep bool, last, other func()) {
	g.defineWith(f, f.signature, func() {
		fuel, others := f.params[0].name, 1+g.below(2)
		if g.mayPrint() {
			g.simple("!print_int "+fuel, "()")
		}
		g.line("if " + fuel + " <= 0 then " + g.weighted(f.params))
		for i := range others {
			if deep {
				g.line(fmt.Sprintf("else if %s < %d then", fuel, 4+3*i))
			} else {
				g.line(fmt.Sprintf("else if bit_and %s 3 == %d then", fuel, i))
			}
			g.block(other)
		}
		g.line("else")
		g.block(last)
	})
}

// withFuel returns arguments for a function of numbers.
func (g *generator) withFuel(f *function, fuel string) []string {
	args := []string{fuel}
	for range f.params[1:] {
		args = append(args, g.integer(-1))
	}
	return args
}

// callFrom passes on less fuel, now and then through a closure.
func (g *generator) callFrom(caller, callee *function) string {
	args := g.withFuel(callee, infix(caller.params[0].name, "-", "1"))
	if len(callee.states) == 0 && g.chance(15) {
		return applied("id", slices.Insert(args, 0, callee.name)...)
	}
	return callee.call(args)
}

// innerCall writes a call that is not a tail call, though little comes after it.
func (g *generator) innerCall(caller, callee *function) {
	call, value := g.callFrom(caller, callee), pick(g, []string{"1", "3", pick(g, caller.params).name})
	if g.chance(30) {
		g.line(g.name("v") + " = " + call)
		g.line(value)
	} else {
		g.line(infix(value, pick(g, []string{"+", "+", "*", "-"}), call))
	}
}
