// Package declared is the engine that defines the language: one abstract interpreter over Core,
// for any sharing.Domain, in which a call does what its callee's contract declares.
// docs/sharing.md explains the rules.
//
// The files, in an order for reading:
//
//	sharing, learned, body, pure   the run over a program, and over one function
//	frame                          the variables that an alias set is about
//	interpret, assign, closure     the rule for each statement
//	call, precondition             the rule for a call
//	arrows, stages                 whether a function value fits an arrow; code that runs early
//	instances, inside              what a contract means at an instance of its types
//	views                          one cell has one type
//	trace, why, suggest            what dumps and messages ask for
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
	assumptions map[string][]layout.Pair
	learned     map[*types.Contract]*learned
	isChecked   map[*core.Func]bool
	isMerged    map[*core.Func]bool // some accepted use merges parts, so its alias sets must allow for that
	arrows      arrowsInside
	stakes      map[types.Type]stakes

	original *Analysis // of which this is a trial with a wider postcondition; otherwise nil
	history  *history  // of the function last explained
}

// context is how a call differs from what the contract of its function declares.
type context struct {
	extra   string // names the sharing that it has beyond the precondition: see Analysis.assumptions
	loose   bool   // it needs the loose contract.Reading
	merged  bool   // its types make alike some parts that the function's own keep apart
	untyped bool   // the function is a stage, and its closure may be called whatever it holds
	trial   bool   // no call: two arrows are being compared only to see if they could be
}

var asDeclared context

func (c context) hasOwnSummary() bool { return c.loose || c.extra != "" }

// check is what is known of a function in one context.
type check struct {
	found    *findings         // in the declared one; nil until the body has been analysed
	summary  *contract.Summary // in another
	refused  bool              // the body does not check there. A recursive call may assume that it does
	basis    *contract.Summary // the declared one when summary was made
	inferred []layout.Pair     // what the postcondition has gained in this context
}

// Sharing analyses every function of a program.
func Sharing(p *core.Program, config sharing.Config, contracts *contract.Compiler, deaths map[*core.Func]*analysis.Deaths) *Analysis {
	if !config.Uses(sharing.Liveness) {
		deaths = deathsOfUnnamed(deaths)
	}
	a := newAnalysis(contracts, config, deaths, newArrowsInside(p.DataTypes))
	for _, f := range compose.Bodies(p) {
		if a.isChecked[f] = config.AnalysePure || !a.isPure(f) || a.PastLimit[f] != ""; a.isChecked[f] {
			a.checks.Queue(f, asDeclared)
		}
	}
	a.checks.Solve()
	return a
}

func newAnalysis(contracts *contract.Compiler, config sharing.Config, deaths map[*core.Func]*analysis.Deaths, arrows arrowsInside) *Analysis {
	a := &Analysis{Compiler: contracts, config: config, deaths: deaths, assumptions: map[string][]layout.Pair{},
		learned: map[*types.Contract]*learned{}, isChecked: map[*core.Func]bool{}, isMerged: map[*core.Func]bool{}, arrows: arrows, stakes: map[types.Type]stakes{}}
	a.checks.Analyse = func(f *core.Func, in context, c *check) bool {
		if in == asDeclared {
			return a.checkAsDeclared(f, c)
		}
		return a.checkAssuming(f, in, c)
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
	return a.run(f, a.ownSummary(f), asDeclared, nil).Marks()
}

// checkAsDeclared reports whether the verdict on f has changed. If the work goes past a limit, that is all that is found.
func (a *Analysis) checkAsDeclared(f *core.Func, c *check) (changed bool) {
	wasClean, limit := c.found == nil || c.found.isClean(), a.PastLimit[f]
	if limit == "" {
		limit = a.Within(func() {
			found := a.run(f, a.ownSummary(f), asDeclared, nil)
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

// checkAssuming checks f in another context than the declared one. A refusal stands until more is learned of its contract.
func (a *Analysis) checkAssuming(f *core.Func, in context, c *check) (changed bool) {
	old, own := *c, sharing.Contract(f)
	a.dependOn(own)
	isClean := false
	a.Within(func() {
		if basis := a.summary(own, a.separationOf(f)); c.basis != basis {
			*c = check{basis: basis, summary: a.summaryIn(f, in, nil)}
		}
		for isClean = f.Body == nil; !isClean; {
			found := a.run(f, c.summary, in, nil)
			if isClean = found.isClean() && !found.sharesWithin; len(found.inferred) == 0 {
				break
			}
			c.inferred, isClean = append(c.inferred, found.inferred...), false
			c.summary = a.summaryIn(f, in, c.inferred)
		}
	})
	// A body that is wrong anyway has its own error, and causes no other.
	c.refused = c.refused || c.summary == nil || !isClean && a.isCleanAsDeclared(f)
	return c.summary != old.summary || c.refused != old.refused
}

// summaryIn returns the summary of f in a context, with what has been inferred there.
func (a *Analysis) summaryIn(f *core.Func, in context, inferred []layout.Pair) *contract.Summary {
	if !in.hasOwnSummary() {
		return a.ownSummary(f)
	}
	own := sharing.Contract(f)
	additions := a.learnedOf(own).additions(a.assumptions[in.extra])
	additions.Post = slices.Concat(additions.Post, inferred)
	return a.Compile(contract.Reading{Contract: own, Loose: in.loose}, additions)
}

func (a *Analysis) isCleanAsDeclared(f *core.Func) bool {
	found := cmp.Or(a.original, a).checks.Of(f, asDeclared).found
	return found == nil || found.isClean()
}

// assuming returns the summary of f in a context with extra pairs in its precondition, or nil if its body does not check there.
func (a *Analysis) assuming(f *core.Func, in context, extra []layout.Pair) *contract.Summary {
	if len(extra) > 0 {
		in.extra = fmt.Sprint(extra)
		a.assumptions[in.extra] = extra
	}
	if c := a.checks.Of(f, in); !c.refused {
		return c.summary
	}
	return nil
}
