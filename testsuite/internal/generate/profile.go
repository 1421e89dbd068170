package generate

import "slices"

// Profile says how large programs are, and what they are made of.
type Profile struct {
	// Weights gives each production of a type, statement or expression its share,
	// by name. One that is left out is not used.
	Weights map[string]int

	Types       int // how many types are drawn; their parts are used too
	Functions   int // at most, beside main and one for each arrow type
	Parameters  int // at most
	Statements  int // at most in a function; main has up to twice as many
	Nesting     int // of blocks, of expressions and of types
	Definitions int // how many are drawn from the table of special shapes

	// The rest are percentages: of programs with a state variable, and then of functions.
	State, Polymorphic, Recursive, Inferred, DefaultSharing int
	// Mutable is of parameters, and Narrowed of those and of marks.
	Mutable, Narrowed int
	// Printing is of functions. Unless it is 0, main too prints as it goes.
	Printing int

	CallAll bool // main ends by calling every function, so that none is dead code

	// Arrows, unless it is 0, asks for code that passes functions about, from tables of its
	// own. It is the most sets of clauses that a program writes for one function type.
	Arrows int

	// Scenes, unless it is 0, asks for mostly pure code, from tables of its own. main
	// runs that many scenes, each with its own types and functions.
	Scenes int
	Daring int // at most this percentage of a scene's choices may use a value that was given away
}

// Aliasing is for testing the sharing analysis: small programs in which most values
// share cells, and many are updated.
func Aliasing() Profile {
	return Profile{
		Weights: map[string]int{
			"Int": 2, "Ref": 5, "List": 5, "Maybe": 2, "Pair": 3, "Array": 2, "Tree": 1, "Rose": 1, "Knot": 1, "arrow": 3,

			"bind": 5, "allocate": 4, "assign": 8, "set element": 3, "match": 7, "if": 1, "call statement": 10,
			"bind closure": 2, "bind lambda": 3, "bind polymorphic": 1, "recur": 6, "start state": 2, "observe": 1,

			"literal": 1, "variable": 20, "dereference": 8, "construct": 6, "call": 2, "element": 4, "element ref": 8,
			"partial application": 8, "abstract": 1,
		},
		Types: 2, Functions: 2, Parameters: 3, Statements: 4, Nesting: 2,
		State: 25, Polymorphic: 30, Recursive: 15, Inferred: 50, DefaultSharing: 5,
		Mutable: 55, Narrowed: 15,
	}
}

// Whole is for testing the checker on all of the language: very small programs in which one
// function type is written with several contracts, and values pass from each to the others.
func Whole() Profile {
	return Profile{
		Weights: map[string]int{
			"no theme": 6, "closures": 2, "callbacks": 3, "function fields": 2, "casts": 3, "wider arrows": 2, "state": 2,

			"Ref Int": 5, "Knot": 4, "List Int": 2, "Maybe Int": 1, "two refs": 3, "Ref list": 2, "two ref lists": 2, "Array Int": 1,

			"bind": 5, "allocate": 2, "assign": 3, "set element": 1, "match": 3, "if": 1, "poke": 9, "open": 6, "exercise": 16,
			"bind function": 7, "either closure": 2, "call new": 10, "bind polymorphic": 3, "derive": 14, "cast": 10, "start state": 3, "print": 1,

			"literal": 2, "variable": 30, "dereference": 6, "construct": 8, "apply": 8, "new function": 7, "old function": 3,
			"lambda": 5, "choice": 3, "ascription": 2, "abstract": 1, "sugar": 1, "inner ref": 15, "twice": 10, "element": 2, "element ref": 2,
		},
		Arrows: 3, Functions: 4, Statements: 2, Nesting: 2,
		State: 25, Polymorphic: 40, Inferred: 45, DefaultSharing: 15, Mutable: 50, Narrowed: 25,
	}
}

// Computing is for testing the optimiser and the back ends: programs that compute at the
// edges of what values and calls can be, and print as they go.
func Computing() Profile {
	return Profile{
		Weights: map[string]int{
			"Int": 8, "Ref": 3, "List": 8, "Maybe": 2, "Pair": 2, "Array": 2, "Tree": 4, "Knot": 1, "arrow": 2, "Wide": 1, "Many": 3,

			"constant": 2, "many parameters": 2, "curried": 1, "traversal": 5,

			"bind": 4, "allocate": 3, "assign": 6, "set element": 3, "match": 3, "if": 1, "call statement": 10,
			"bind closure": 3, "bind lambda": 2, "recur": 6, "start state": 1,
			"bind number": 4, "print": 8, "print string": 2, "match every": 4, "match number": 1,

			"literal": 2, "variable": 20, "dereference": 8, "construct": 6, "call": 12, "element": 4, "element ref": 4,
			"partial application": 8, "edge": 4, "arithmetic": 12, "choice": 2, "trace": 3, "measure string": 1,
			"nullary": 2, "staged call": 6, "list function": 10, "fold": 3, "updating": 4,
		},
		Types: 3, Functions: 2, Parameters: 3, Statements: 4, Nesting: 2, Definitions: 3,
		State: 20, Polymorphic: 20, Recursive: 25, Inferred: 80, DefaultSharing: 20,
		Mutable: 55, Printing: 50, CallAll: true,
	}
}

// TwoViews is for testing what trusts a type: one cell is seen at two, and updated between reads.
func TwoViews() Profile { return around("two views") }

// TailCycles is for testing the back ends on cycles of tail calls that have other calls among them.
func TailCycles() Profile { return around("tail cycle") }

// DeepCycles is [TailCycles] with very many turns, for testing that they take no stack.
func DeepCycles() Profile { return around("deep cycle") }

// Chains is for testing the collector on cells with holes, in functions that lowering takes apart.
func Chains() Profile { return around("chain") }

// around is [Computing] at its smallest, with one definition of the given kind.
func around(definition string) Profile {
	p := Computing()
	for _, row := range definitionProductions() {
		delete(p.Weights, row.name)
	}
	p.Weights[definition] = 1
	p.Types, p.Functions, p.Statements, p.Nesting, p.Definitions = 1, 1, 1, 1, 1
	return p
}

// Pure is for testing the reuse of cells: unannotated functions that take data apart and
// build it again. Most values are used once, so the few that are not stand at the edge
// of what may be overwritten.
func Pure(scenes int) Profile {
	return Profile{
		Weights: map[string]int{
			"Int": 10, "List": 10, "Tree": 3, "Bin": 4, "Rose": 2, "Term": 3, "Many": 2,
			"Pair": 4, "Maybe": 2, "Ref": 2, "Array": 1, "function": 2,

			"bind": 4, "bind call": 16, "bind new": 2, "join": 5, "bind closure": 3, "allocate": 2, "assign": 10,
			"set element": 6, "graft": 2, "observe": 2, "bind polymorphic": 2, "use state": 20, "hazard": 7,

			"new": 1, "variable": 60, "rebuild": 200, "recur": 300, "construct": 3, "call": 10, "apply": 20,
			"dereference": 25, "choice": 2, "list function": 3, "partial application": 4,
		},
		Functions: 3, Parameters: 3, Statements: 5, Nesting: 2,
		State: 10, Polymorphic: 15, Recursive: 80,
		Scenes: scenes, Daring: 30,
	}
}

// production is one row of a table. Its rule may find that it does not apply.
type production[Rule any] struct {
	name string
	rule Rule
}

// produce tries rules, drawn by weight, until one applies. The first row of a table
// always does, and is the last resort.
func produce[Rule any](g *generator, table []production[Rule], applies func(Rule) bool) {
	const attempts = 8
	for range attempts {
		if i := drawRow(g, table); i >= 0 && applies(table[i].rule) {
			return
		}
	}
	applies(table[0].rule)
}

// drawRow draws an index by weight, or returns -1 if no row has any.
func drawRow[Rule any](g *generator, table []production[Rule]) int {
	total := 0
	for _, p := range table {
		total += g.Weights[p.name]
	}
	n := g.below(total)
	return slices.IndexFunc(table, func(p production[Rule]) bool { n -= g.Weights[p.name]; return n < 0 })
}

// produceAny tries each rule at most once, in an order drawn by weight, until one applies.
func produceAny[Rule any](g *generator, table []production[Rule], applies func(Rule) bool) {
	for left := slices.Clone(table); len(left) > 0; {
		i := drawRow(g, left)
		if i < 0 {
			break
		} else if applies(left[i].rule) {
			return
		}
		left = slices.Delete(left, i, i+1)
	}
	applies(table[0].rule)
}
