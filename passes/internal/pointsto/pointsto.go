// Package pointsto finds what each variable of a whole program may point at, by inclusion
// constraints in the manner of Andersen. It reads no contract or mark, so it serves every language
// of Core. It tells apart the fields of a cell and the expressions that build cells, but neither
// the order of statements nor two calls of a function.
package pointsto

import (
	"maps"
	"slices"

	"golang.org/x/tools/container/intsets"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/analysis"
	"pawns/passes/sharing"
)

// An address is a number for an object, or for one of its cells, which is what a ref holds.
type address = int

// outside stands for every object and cell that code out of sight can reach.
const outside address = 0

// object is all the values that one expression builds, or the cell of a state variable.
type object struct {
	address address // its cells have the next ones
	con     *types.Constructor
	cells   []*set // what each may hold

	code *function // of a closure
	// isPartial says that cells are the first parameters of code. Before closure conversion
	// nothing else can read what a closure holds.
	isPartial bool
	escapes   bool
}

func (o *object) cell(i int) address { return o.address + 1 + i }

// set is the addresses that a variable or a cell may hold. It is nil for a variable of an atomic type.
type set struct {
	addresses intsets.Sparse
	fact      analysis.Fact
}

// function is what its callers share.
type function struct {
	fn       *core.Func
	params   []*set
	result   *set
	partials map[int]*object // by the number of arguments held
	steps    []*step
}

// Analysis is the solution for one program.
type Analysis struct {
	solver    analysis.Solver
	objects   []*object // by address
	vars      map[*core.Var]*set
	functions map[*core.Func]*function
	states    map[*types.State]*object
	steps     map[core.Stmt]*step
	escaped   *set      // what code out of sight can reach
	unseen    *function // that code, which may call each function that is exposed to it
	isOpen    bool      // there is such code

	sameWord map[address]address // leads from a cell towards the one that stands for its word
	effects  analysis.Summaries[struct{}, effect]
	layout   func(types.Type) sharing.Layout
	reached  map[*core.Var]map[string]*intsets.Sparse // the words of each component
}

// Analyse solves p. If it is linkedWithC, that may call any function.
func Analyse(p *core.Program, linkedWithC bool, layout func(types.Type) sharing.Layout) *Analysis {
	a := &Analysis{objects: []*object{{}}, vars: map[*core.Var]*set{}, functions: map[*core.Func]*function{}, states: map[*types.State]*object{},
		steps: map[core.Stmt]*step{}, escaped: &set{}, sameWord: map[address]address{}, layout: layout, reached: map[*core.Var]map[string]*intsets.Sparse{}}
	a.unseen = &function{fn: &core.Func{Name: "(outside)"}, steps: []*step{{}}}
	a.functions[a.unseen.fn], a.effects.Analyse = a.unseen, a.findEffect
	a.unseen.steps[0].reads.Insert(outside)
	a.unseen.steps[0].writes.Insert(outside)

	// Once expose-to-c has given entries to what C may call, it can call nothing else.
	hasEntries := slices.ContainsFunc(p.Funcs, func(f *core.Func) bool { return f.Entry })
	a.isOpen = hasEntries || linkedWithC || p.Main == nil || slices.ContainsFunc(p.Funcs, func(f *core.Func) bool { return f.Foreign != nil || f.Omitted })
	for _, f := range core.Each(p.Funcs) {
		if f.Entry || a.isOpen && !hasEntries || f == p.Main {
			a.expose(a.function(f))
		}
	}
	a.solver.Add(func() {
		for _, at := range a.read(a.escaped) {
			a.escape(a.objects[at])
		}
	})
	a.solver.Solve()
	return a
}

func (a *Analysis) newObject(con *types.Constructor, cells []*set) *object {
	o := &object{address: len(a.objects), con: con, cells: cells}
	a.objects = append(a.objects, slices.Repeat([]*object{o}, 1+len(cells))...)
	return o
}

func newSets(count int) []*set {
	sets := make([]*set, count)
	for i := range sets {
		sets[i] = &set{}
	}
	return sets
}

// read returns the members of s, and has the running rule follow them as they grow.
func (a *Analysis) read(s *set) []address {
	if s == nil {
		return nil
	}
	a.solver.Read(&s.fact)
	return s.addresses.AppendTo(nil)
}

func (a *Analysis) add(to *set, at address) {
	if to != nil && to.addresses.Insert(at) {
		a.solver.Changed(&to.fact)
	}
}

// include is one step of a rule: to gets what from has.
func (a *Analysis) include(to, from *set) {
	if to == nil || from == nil {
		return
	}
	if a.solver.Read(&from.fact); to.addresses.UnionWith(&from.addresses) {
		a.solver.Changed(&to.fact)
	}
}

// flow is a rule of its own: to has all that from ever has.
func (a *Analysis) flow(to, from *set) {
	if to != nil && from != nil {
		a.solver.Add(func() { a.include(to, from) })
	}
}

// escape lets code out of sight read and write the cells of o, and run its code.
func (a *Analysis) escape(o *object) {
	if o.escapes {
		return
	}
	o.escapes = true
	for i, contents := range o.cells {
		a.unite(o.cell(i), outside)
		a.add(contents, outside)
		a.flow(a.escaped, contents)
	}
	if o.code != nil {
		a.expose(o.code)
	}
}

func (a *Analysis) expose(f *function) {
	for _, param := range f.params {
		a.add(param, outside)
	}
	a.flow(a.escaped, f.result)
	a.unseen.steps[0].call(f)
}

// word returns the cell that stands for all that may be in the same memory as one.
func (a *Analysis) word(cell address) address {
	next, united := a.sameWord[cell]
	if !united {
		return cell
	}
	a.sameWord[cell] = a.word(next)
	return a.sameWord[cell]
}

func (a *Analysis) unite(x, y address) {
	if x, y = a.word(x), a.word(y); x != y {
		a.sameWord[max(x, y)] = min(x, y)
	}
}

// Equal reports whether two solutions are about the same variables and statements, and agree on them.
func (a *Analysis) Equal(b *Analysis) bool {
	return maps.EqualFunc(a.vars, b.vars, func(s, t *set) bool { return s.addresses.Equals(&t.addresses) }) &&
		maps.EqualFunc(a.steps, b.steps, func(s, t *step) bool {
			return s.reads.Equals(&t.reads) && s.writes.Equals(&t.writes) &&
				slices.EqualFunc(s.callees, t.callees, func(f, g *function) bool { return f.fn == g.fn })
		})
}
