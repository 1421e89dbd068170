// Package ownership finds the cells that a program can overwrite unnoticed, in Core
// with no annotations. docs/reuse.md gives the method.
//
// A function is followed once for each context: each set of the parts of its arguments
// that some caller gives up. shape.go says what a part is, value.go and region.go what is
// known of a variable, and owned.go when its cells are the function's to dispose of.
// frame.go, ops.go, call.go and join.go have the rule for each statement; cells.go and spare.go
// choose what to overwrite, and waiting.go what to clear meanwhile.
package ownership

import (
	"math/bits"
	"slices"

	"pawns/ir/core"
	"pawns/ir/fault"
	"pawns/ir/types"
	"pawns/passes/analysis"
	"pawns/passes/compose"
	"pawns/passes/internal/growth"
	"pawns/passes/internal/heap"
	"pawns/passes/sharing"
)

// Analysis has the contexts of a whole program, each with its plan.
type Analysis struct {
	// Contexts are those that the program can reach, callees first.
	Contexts []*Context

	shapes     *shapes
	isNumbered func(*types.Constructor) bool
	cycles     map[*core.Func]int
	collecting heap.Collecting
	functions  map[*core.Func]*function
	solver     analysis.Solver
	growth     *growth.Budget // for contexts, since each may come to be a copy
}

// function is what the contexts of one function have in common.
type function struct {
	Func       *core.Func
	live       *liveness
	builtLater map[*core.Let]sizes
	nullary    map[*core.Var]*types.Constructor
	builds     map[*types.Constructor]bool
	recursive  bool
	size       int

	contexts     []*Context
	mostContexts int
	work, budget int
}

func (fn *function) exhausted() bool { return fn.live == nil || fn.work > fn.budget }

// Context is a function, with the parts of its parameters that it owns. It borrows the rest.
type Context struct {
	*function
	Plan
	// Version counts from 0. Contexts of one function that have the same can share their code.
	Version int
	summary
	owned []parts
	spare match // a dead cell that it gets as well, if any

	// settlesAt is where all its recursive calls go, if that owns less. Other functions
	// call it instead, since the first round of a loop is not worth a version.
	settlesAt *Context

	task    *analysis.Task // follows it
	fact    analysis.Fact  // its summary
	reached bool
	sites   []*Site // the calls that reach it
	isRoot  bool    // it is main, or is used by C, by a closure or as a constant
}

// These keep the work and the code linear in the size of the program, which is in nodes.
const (
	fewestContexts, mostContexts = 2, 12 // of one function, beside the one that owns nothing
	contextNodes                 = 4000  // in all of them, between those bounds
	leastWork, mostWork          = 200_000, 10_000_000
	workPerNode                  = 2000
	workPerVisit                 = 10 // of a node, each time that a function is followed
)

// Infer analyses p. A constructor isNumbered if its cell has a word before the fields.
func Infer(p *core.Program, calls *analysis.Calls, domain sharing.Domain, isNumbered func(*types.Constructor) bool) *Analysis {
	a := infer(p, calls, domain, isNumbered, nil)
	// A long cycle that is entered in two ways is copied whole, which no budget for one context foresees.
	//rule:false reuse-cells relay-chain
	if inLongCycle := growth.InLongCycles(a.cycles); len(inLongCycle) > 0 && a.copiesTooMuch(p) {
		return infer(p, calls, domain, isNumbered, inLongCycle)
	}
	return a
}

// infer gives the functions that onlyBorrow no context but the one that owns nothing.
func infer(p *core.Program, calls *analysis.Calls, domain sharing.Domain, isNumbered func(*types.Constructor) bool, onlyBorrow map[*core.Func]bool) *Analysis {
	a := &Analysis{shapes: newShapes(domain), isNumbered: isNumbered, cycles: calls.Cycle, collecting: heap.FindCollecting(p),
		functions: map[*core.Func]*function{}, growth: growth.NewBudget(p.Funcs, growth.Usual)}
	for _, f := range compose.Bodies(p) {
		if a.functions[f] = a.survey(f); onlyBorrow[f] {
			a.functions[f].mostContexts = 0
		}
	}
	for _, f := range compose.Bodies(p) {
		if f == p.Main || f.Entry {
			a.root(f)
		}
	}
	for _, f := range slices.Backward(compose.ListBodies(p)) {
		if len(a.ContextsOf(f)) == 0 {
			a.root(f)
		}
	}
	a.numberVersions()
	return a
}

func (a *Analysis) survey(f *core.Func) *function {
	size := compose.Size(f)
	fn := &function{Func: f, size: size, builtLater: map[*core.Let]sizes{}, nullary: map[*core.Var]*types.Constructor{}, builds: map[*types.Constructor]bool{},
		mostContexts: min(max(contextNodes/size, fewestContexts), mostContexts), budget: min(leastWork+workPerNode*size, mostWork)}
	fn.live = findLiveness(f, fn.budget)
	fn.findLaterSizes(f.Body, map[*core.Label]sizes{})
	compose.Ops(f, func(let *core.Let, op core.Op) {
		switch op := op.(type) {
		case *core.Call:
			fn.recursive = fn.recursive || a.cycles[op.Func] == a.cycles[f]
		case *core.Construct:
			if len(op.Args) == 0 {
				fn.nullary[let.Var] = op.Con
			}
		}
	})
	return fn
}

// ContextsOf lists the contexts of f that the program can reach. One that owns nothing
// comes first if there is a use of f that cannot choose another.
func (a *Analysis) ContextsOf(f *core.Func) (reached []*Context) {
	for _, c := range a.functions[f].contexts {
		if c.isRoot {
			reached = slices.Insert(reached, 0, c)
		} else if c.reached {
			reached = append(reached, c)
		}
	}
	return reached
}

// root solves f for callers that give up nothing, and all that it then reaches.
func (a *Analysis) root(f *core.Func) {
	for pending := []*core.Func{f}; len(pending) > 0; pending = pending[1:] {
		c := a.context(pending[0], make([]parts, len(pending[0].Params)), match{})
		a.solver.Solve()
		c.isRoot = true
		a.reach(c, &pending)
	}
}

func (a *Analysis) reach(c *Context, mentions *[]*core.Func) {
	if c.reached {
		return
	}
	c.reached, *mentions = true, append(*mentions, c.mentions...)
	compose.Ops(c.Func, func(let *core.Let, _ *core.Call) {
		if site := c.Calls[let]; site != nil {
			site.Callee.sites = append(site.Callee.sites, site)
			a.reach(site.Callee, mentions)
		}
	})
	a.Contexts = append(a.Contexts, c)
}

// context returns the one for some owned parts and a spare cell. If f or the program has too
// many already, it returns the best that asks for no more.
func (a *Analysis) context(f *core.Func, owned []parts, spare match) *Context {
	fn := a.functions[f]
	var best *Context
	for _, c := range fn.contexts {
		if c.asksAtMost(owned, spare) && (best == nil || demand(c.owned, c.spare) > demand(best.owned, best.spare)) {
			best = c
		}
	}
	switch wanted := demand(owned, spare); {
	case best != nil && demand(best.owned, best.spare) == wanted:
		return best
	case a.affordContext(fn) || wanted == 0:
		return a.newContext(fn, owned, spare)
	case best != nil:
		return best
	}
	return a.newContext(fn, make([]parts, len(owned)), match{})
}

func (a *Analysis) affordContext(fn *function) bool {
	if len(fn.contexts) >= fn.mostContexts || fn.exhausted() {
		return false
	}
	//rule:true reuse-cells juggling-chain
	return a.growth.AffordVersion(fn.Func)
}

func demand(owned []parts, spare match) (count int) {
	for _, set := range owned {
		count += bits.OnesCount32(uint32(set))
	}
	if spare.v != nil {
		count++
	}
	return count
}

func (c *Context) asksAtMost(owned []parts, spare match) bool {
	for i, set := range c.owned {
		if set&^owned[i] != 0 {
			return false
		}
	}
	return c.spare.v == nil || c.spare.con == spare.con && types.Equal(c.spare.v.Type, spare.v.Type)
}

func (a *Analysis) newContext(fn *function, owned []parts, spare match) *Context {
	c := &Context{function: fn, owned: owned}
	if spare.v != nil {
		c.spare = spareLike(spare)
	}
	for _, param := range fn.Func.Params {
		c.lost = append(c.lost, make([]*obstacle, len(a.shapes.of(param.Type).names)))
	}
	c.result = make([]outcome, len(a.shapes.of(compose.ResultType(fn.Func)).names))
	fn.contexts = append(fn.contexts, c)
	c.task = a.solver.Add(func() { a.revisit(c) })
	a.solver.Settle(c.task)
	return c
}

// revisit follows c with the summaries that are now in force.
func (a *Analysis) revisit(c *Context) {
	defer fault.In(c.Func.Name)
	c.work += workPerVisit * c.size
	grew := a.follow(c)
	if c.settlesAt = c.onlySuccessor(); !grew {
		return
	}
	if len(c.OwnedStatics) > 0 {
		a.solver.Again(c.task) // It may no longer need them.
	}
	//rule:skip a summary never changes its readers
	a.solver.Changed(&c.fact)
}

func (c *Context) onlySuccessor() (next *Context) {
	for _, site := range c.Calls {
		if callee := site.Callee; callee.Func == c.Func {
			if callee == c || next != nil && next != callee || !callee.asksAtMost(c.owned, c.spare) {
				return nil
			}
			next = callee
		}
	}
	return next
}
