// Package declared is the engine that defines the language: one abstract interpreter over Core,
// for any sharing.Domain, in which a call does what its callee's contract declares.
// docs/sharing.md explains the rules.
//
// The files, in an order for reading:
//
//	sharing, learned, body       the run over a program, and over one function
//	frame                        the variables that an alias set is about
//	interpret, assign, closure   the rule for each statement
//	call, precondition           the rule for a call
//	arrows                       whether a function value fits an arrow
//	trace, why, suggest          what dumps and messages ask for
package declared

import (
	"cmp"
	"fmt"
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/analysis"
	"pawns/passes/compose"
	"pawns/passes/internal/contract"
	"pawns/passes/internal/layout"
	"pawns/passes/sharing"
)

// Analysis is the sharing analysis of one program. It is a sharing.Explainer.
type Analysis struct {
	*contract.Compiler
	config sharing.Config
	deaths map[*core.Func]*analysis.Deaths

	checks      analysis.Summaries[context, check]
	assumptions map[context][]layout.Pair
	learned     map[*types.Contract]*learned
	isChecked   map[*core.Func]bool

	original *Analysis // of which this is a trial with a wider postcondition; otherwise nil
	history  *history  // of the function last explained
}

// context names the sharing that a call has beyond the precondition: see Analysis.assumptions.
type context string

const asDeclared context = ""

// check is what is known of a function in one context.
type check struct {
	found   *findings         // in the declared one; nil until the body has been analysed
	summary *contract.Summary // in another
	refused bool              // the body does not check there. A recursive call may assume that it does
	gained  int               // the inferred pairs that summary has
}

// Sharing analyses every function of a program.
func Sharing(p *core.Program, config sharing.Config, contracts *contract.Compiler, deaths map[*core.Func]*analysis.Deaths) *Analysis {
	if !config.Uses(sharing.Liveness) {
		deaths = deathsOfUnnamed(deaths)
	}
	a := newAnalysis(contracts, config, deaths)
	for _, f := range compose.Bodies(p) {
		if a.isChecked[f] = !isPure(f) || a.PastLimit[f] != ""; a.isChecked[f] {
			a.checks.Queue(f, asDeclared)
		}
	}
	a.checks.Solve()
	return a
}

func newAnalysis(contracts *contract.Compiler, config sharing.Config, deaths map[*core.Func]*analysis.Deaths) *Analysis {
	a := &Analysis{Compiler: contracts, config: config, deaths: deaths, assumptions: map[context][]layout.Pair{},
		learned: map[*types.Contract]*learned{}, isChecked: map[*core.Func]bool{}}
	a.checks.Analyse = func(f *core.Func, in context, c *check) bool {
		if in == asDeclared {
			return a.checkAsDeclared(f, c)
		}
		return a.checkAssuming(f, a.assumptions[in], c)
	}
	return a
}

// Layout implements sharing.Result.
func (a *Analysis) Layout(t types.Type) sharing.Layout { return a.Of(t) }

// Findings implements sharing.Analysis.
func (a *Analysis) Findings(f *core.Func) *sharing.Findings {
	if !a.isChecked[f] {
		return nil
	}
	return &a.checks.Of(f, asDeclared).found.Findings
}

// Marks implements sharing.Result. It analyses the body again, so that a caller can time that.
func (a *Analysis) Marks(f *core.Func) []sharing.Mark {
	if found := a.Findings(f); found == nil || found.PastLimit != "" {
		return nil
	}
	return a.run(f, a.ownSummary(f), nil).Marks()
}

// checkAsDeclared reports whether the verdict on f has changed. If the work goes past a limit, that is all that is found.
func (a *Analysis) checkAsDeclared(f *core.Func, c *check) (changed bool) {
	wasClean, limit := c.found == nil || c.found.isClean(), a.PastLimit[f]
	if limit == "" {
		limit = a.Within(func() {
			found := a.run(f, a.ownSummary(f), nil)
			a.checkEarlyArrows(f, found)
			a.learn(sharing.Contract(f), found)
			c.found = found
		})
	}
	if limit != "" {
		c.found = &findings{Findings: sharing.Findings{Func: f, PastLimit: limit}}
	}
	return c.found.isClean() != wasClean
}

// checkAssuming checks f with extra pairs in its precondition. A refusal stands until the postcondition grows.
func (a *Analysis) checkAssuming(f *core.Func, extra []layout.Pair, c *check) (changed bool) {
	old, own := *c, sharing.Contract(f)
	a.dependOn(own)
	isClean := false
	a.Within(func() {
		if l := a.learnedOf(own); c.summary == nil || c.gained != len(l.inferred) {
			*c = check{summary: a.Compile(contract.Reading{Contract: own}, l.additions(extra)), gained: len(l.inferred)}
		}
		isClean = f.Body == nil || a.run(f, c.summary, nil).isClean()
	})
	// A body that is wrong anyway has its own error, and causes no other.
	c.refused = c.refused || c.summary == nil || !isClean && a.isCleanAsDeclared(f)
	return *c != old
}

func (a *Analysis) isCleanAsDeclared(f *core.Func) bool {
	found := cmp.Or(a.original, a).checks.Of(f, asDeclared).found
	return found == nil || found.isClean()
}

// assuming returns the summary of f with extra pairs in its precondition, or nil if its body does not check with them.
func (a *Analysis) assuming(f *core.Func, extra []layout.Pair) *contract.Summary {
	in := context(fmt.Sprint(extra))
	a.assumptions[in] = extra
	if c := a.checks.Of(f, in); !c.refused {
		return c.summary
	}
	return nil
}

// isPure reports whether a function has nothing to check: it updates nothing, and
// meets no contract but the default, with state variables that hold no cells.
func isPure(f *core.Func) bool {
	var plain func(t types.Type) bool
	plain = func(t types.Type) bool {
		if arrow, ok := t.(*types.Arrow); ok && arrow.Contract != nil {
			return false
		}
		return !slices.ContainsFunc(t.Parts(), func(part types.Type) bool { return !plain(part) })
	}
	// Only a function's own arrows may declare state variables.
	plainFunction := func(t types.Type, params int) bool {
		for range params {
			arrow := t.(*types.Arrow)
			if !arrow.Contract.IsDefault() || !plain(arrow.Param) {
				return false
			}
			t = arrow.Result
		}
		return plain(t)
	}
	pure := plainFunction(f.Type, len(f.Params)-f.Captured)
	for _, own := range f.States {
		pure = pure && types.IsAtomic(own.State.Type.Parts()[0])
	}
	core.Walk(f.Body, func(n core.Node) {
		if !pure {
			return
		}
		n.Operands(func(v **core.Var) {
			pure = pure && plain((*v).Type) && !slices.ContainsFunc(f.States, func(own *core.StateVar) bool { return own.Var == *v })
		})
		switch n := n.(type) {
		case *core.Assign:
			pure = false
		case *core.Let:
			pure = pure && plain(n.Var.Type)
			switch op := n.Op.(type) {
			case *core.Call:
				pure = pure && plainFunction(op.Type, len(op.Args))
			case *core.Partial:
				pure = pure && plain(op.Type)
			case *core.Construct:
				pure = pure && !slices.ContainsFunc(op.Con.Fields, func(t types.Type) bool { return !plain(t) })
			}
		}
	})
	return pure
}
