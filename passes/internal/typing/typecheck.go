package typing

import (
	"slices"

	"pawns/ir/fault"
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/ir/types"
	"pawns/passes/analysis"
	"pawns/passes/internal/lexical"
	"pawns/passes/internal/recovery"
)

// Typecheck annotates every body. One that has an error, or that uses a function
// whose type an error has hidden, is dropped.
func Typecheck(p *surface.Program, diagnostics *source.Diagnostics) {
	funcs := p.Modules[0].Funcs
	program := &programChecker{declared: newDeclared(p, newReporter(diagnostics)), funcs: map[string]*surface.Func{}}
	for _, f := range funcs {
		program.funcs[f.Name.Text] = f
	}
	for _, group := range inferenceOrder(funcs, program.funcs) {
		program.checkGroup(group)
	}
}

type programChecker struct {
	*declared
	funcs map[string]*surface.Func
}

// checker checks functions that are inferred together, or one that has a signature.
type checker struct {
	*programChecker
	solver
	locals      lexical.Scope[*local]
	group       []*surface.Func
	rigid       *names
	generics    []*generic
	comparisons []*surface.Prim
	slots       []*types.Type // all that hold a type, which may still have unknowns

	marks       []*surface.Mark // those of the statements around the expression at hand
	lambdas     int             // how many enclose it
	mentions    []*local        // the polymorphic variables used so far in its statement
	changedUses int             // counts the uses of polymorphic variables that may have changed
	blamed      bool            // its statement already has a type error
}

func (p *programChecker) checkGroup(group []*surface.Func) {
	defer fault.In(group[0].Source)
	c := &checker{programChecker: p, solver: solver{work: &p.typeWork}, group: group, rigid: namesIn()}
	p.Failed, p.Function = false, group[0].Source
	p.withinLimits(group[0].Name.Pos, func() {
		for _, f := range group {
			if f.Signature == nil {
				f.Type = c.fresh()
			} else {
				c.rigid = namesIn(f.Type)
			}
		}
		for _, f := range group {
			c.Function = f.Source
			c.within(func() { c.definition(f) })
			c.checkComparisons()
		}
		if !c.Failed {
			c.settle()
		}
	})
	if !p.Failed {
		return
	}
	for _, f := range group {
		recovery.DropBody(f)
		if f.Params = nil; f.Signature == nil {
			f.Type = nil
		}
	}
}

func (c *checker) definition(f *surface.Func) {
	if f.Signature == nil && f.Body == nil {
		if c.Failed = true; f.Foreign != nil {
			c.Fail(f.Name.Pos, source.Type, "`%s` is written in C, so it needs a signature", f.Source)
		}
		return
	}
	if f.Body == nil && f.Foreign == nil {
		f.Params = nil
		return
	}
	result, taken := c.parameters(f.Params, f.Type)
	if taken < len(f.Params) {
		c.Fail(f.Params[taken].Name.Pos, source.Type, "`%s` has %s, but its type %s has %d",
			f.Source, recovery.Count(len(f.Params), "parameter"), c.show(f.Pos, f.Type)[0], taken)
	} else if f.Body != nil {
		c.expr(f.Body, result)
	}
}

// checkComparisons keeps == to the types on which it cannot reveal how a value is stored.
func (c *checker) checkComparisons() {
	for _, n := range c.comparisons {
		t := resolve(n.L.Info().Type)
		if c.unify(t, types.Int.Of()) || types.IsAtomic(t) && len(t.(*types.Data).Decl.Constructors) > 0 {
			continue
		}
		d := c.Fail(n.Pos, source.Type, "`%s` cannot compare values of type %s", n.Op, c.show(n.Pos, t)[0])
		if d.Help = "it compares integers, and constructors of a type in which none has arguments; use " + n.Pos.Spell("`case`", "`cases`"); types.Is(t, types.String) {
			d.Help = "use `string_equal`"
		}
	}
	c.comparisons = nil
}

// settle removes the unknowns. Those of an inferred type become its variables; any
// that nothing constrains belong to values that never exist, and become ().
func (c *checker) settle() {
	for _, f := range c.group {
		f.Type = c.replace(f.Type, c.rigid.settle)
	}
	c.settleGenerics()
	for _, slot := range c.slots {
		*slot = c.replace(*slot, func(u *unknown) types.Type {
			u.is = types.Unit.Of()
			return u.is
		})
	}
}

func (c *checker) store(slot *types.Type, t types.Type) {
	*slot, c.slots = t, append(c.slots, slot)
}

func (c *checker) global(name string) types.Type {
	f := c.funcs[name]
	switch {
	case f.Type == nil:
		c.Failed = true // but the rest of the body may have errors of its own
		return c.fresh()
	case f.Signature == nil && slices.Contains(c.group, f):
		return f.Type
	}
	return c.instantiate(f.Type, nil)
}

// inferenceOrder groups the functions without signatures that call each other, and
// puts each group after those it uses. A function with a signature is a group by itself.
func inferenceOrder(funcs []*surface.Func, byName map[string]*surface.Func) [][]*surface.Func {
	return analysis.Components(funcs, func(f *surface.Func) []*surface.Func { return inferredCallees(f, byName) })
}

// inferredCallees lists the functions without signatures that f uses.
func inferredCallees(f *surface.Func, byName map[string]*surface.Func) (callees []*surface.Func) {
	defer fault.In(f.Source)
	if f.Body != nil {
		surface.Walk(f.Body, func(e surface.Expr) bool {
			if g, ok := e.(*surface.Global); ok && byName[g.Name].Signature == nil {
				callees = append(callees, byName[g.Name])
			}
			return true
		})
	}
	return callees
}
