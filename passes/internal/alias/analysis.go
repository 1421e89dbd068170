package alias

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"pawns/ir/core"
	"pawns/ir/fault"
	"pawns/ir/limits"
	"pawns/ir/types"
	"pawns/passes/analysis"
	"pawns/passes/compose"
	"pawns/passes/sharing"
)

// Analysis is the sharing analysis of one program.
type Analysis struct {
	*layouts
	config    sharing.Config
	program   *core.Program
	deaths    map[*core.Func]*analysis.Deaths
	summaries map[reading]*summary
	instances map[instanceKey]*instance
	learned   map[*types.Contract]*learned
	variants  map[variantKey]*summary // nil for one whose body does not check
	varying   int                     // how many variants are being checked
	findings  map[*core.Func]*Findings

	current *core.Func
	queue   []*core.Func
}

// learned is what the bodies that have a contract add to it.
type learned struct {
	tight    tightness
	inferred []pair
	readers  []*core.Func // to be analysed again if it changes
}

type variantKey struct {
	f     *core.Func
	extra string
}

// New compiles the contract of every function of a program.
func New(p *core.Program, config sharing.Config) *Analysis {
	a := &Analysis{layouts: newLayouts(cmp.Or[sharing.Domain](config.Domain, sharing.Paths{}), &meter{left: limits.AliasWork}), config: config, program: p,
		summaries: map[reading]*summary{}, instances: map[instanceKey]*instance{}, learned: map[*types.Contract]*learned{},
		variants: map[variantKey]*summary{}, findings: map[*core.Func]*Findings{}}
	for _, f := range core.Each(p.Funcs) {
		if f.Body != nil {
			a.metered(f, func() { a.summary(reading{contract: Contract(f)}) })
		}
	}
	return a
}

// Run analyses every function. One is analysed again only if a postcondition
// that it used is inferred, or turns out not to be tight.
func (a *Analysis) Run(deaths map[*core.Func]*analysis.Deaths) {
	if a.deaths = deaths; !a.config.Uses(sharing.Liveness) {
		a.deaths = deathsOfUnnamed(deaths)
	}
	for _, f := range core.Each(a.program.Funcs) {
		if f.Body != nil && !isPure(f) {
			a.queue = append(a.queue, f)
		}
	}
	for f := range compose.Drain(&a.queue) {
		if a.findings[f] != nil {
			continue
		}
		a.current = f
		a.metered(f, func() {
			found := a.run(f, a.ownSummary(f), nil)
			a.findings[f] = found
			a.checkEarlyArrows(f, found)
			a.learn(Contract(f), found)
		})
	}
	a.current = nil
}

// metered does work for f. If that goes past a limit, the limit is all that is found in f.
func (a *Analysis) metered(f *core.Func, work func()) {
	if limit := a.within(work); limit != "" {
		a.findings[f] = &Findings{Func: f, PastLimit: limit}
		a.abandonVariants()
	}
}

// abandonVariants forgets those whose check a limit may have cut short.
func (a *Analysis) abandonVariants() {
	a.varying = 0
	clear(a.variants)
}

// Findings ranges over what was found in each function in which anything could be.
func (a *Analysis) Findings() iter.Seq2[int, *Findings] {
	var all []*Findings
	for _, f := range a.program.Funcs {
		if found := a.findings[f]; found != nil {
			all = append(all, found)
		}
	}
	return fault.Each(all, func(found *Findings) string { return found.Func.Name })
}

func (a *Analysis) learnedOf(c *types.Contract) *learned {
	if a.learned[c] == nil {
		a.learned[c] = &learned{tight: recursive}
		if a.defining != nil {
			a.learned[c].tight = apart
		}
	}
	return a.learned[c]
}

// tightnessOf says how tightly callers of f, which is nil if unknown, may read its
// contract. C code is trusted to keep the language's tight reading, as it is
// trusted to keep the contract at all.
func (a *Analysis) tightnessOf(f *core.Func) tightness {
	if f == nil || isDefault(Contract(f)) {
		return loose
	}
	if f.Body == nil {
		return min(recursive, a.learnedOf(Contract(f)).tight)
	}
	return a.learnedOf(Contract(f)).tight
}

func (a *Analysis) dependOn(c *types.Contract) {
	if isDefault(c) || a.current == nil {
		return
	}
	if l := a.learnedOf(c); len(l.readers) == 0 || l.readers[len(l.readers)-1] != a.current {
		l.readers = append(l.readers, a.current)
	}
}

func (a *Analysis) learn(c *types.Contract, found *Findings) {
	if isDefault(c) || (!found.loose && len(found.inferred) == 0) {
		return
	}
	l := a.learnedOf(c)
	if found.loose && l.tight > loose {
		l.tight--
	}
	l.inferred = append(l.inferred, found.inferred...)
	a.forgetSummaries(c)
	for _, reader := range l.readers {
		delete(a.findings, reader)
		a.queue = append(a.queue, reader)
	}
	l.readers = nil
}

func (a *Analysis) forgetSummaries(c *types.Contract) {
	for tight := range apart + 1 {
		delete(a.summaries, reading{c, tight})
	}
	clear(a.variants)
}

// variant returns the summary of f with extra pairs in its precondition, or nil
// if its body does not check with them. A recursive call may assume that it does.
func (a *Analysis) variant(f *core.Func, extra []pair) *summary {
	key := variantKey{f, fmt.Sprint(extra)}
	if s, ok := a.variants[key]; ok {
		return s
	}
	s := a.compile(reading{contract: Contract(f)}, extra)
	a.variants[key] = s
	if f.Body == nil {
		return s
	}
	a.varying++
	clean := a.run(f, s, nil).IsClean()
	a.varying--
	// A body that is wrong anyway has its own error, and causes no other.
	if !clean && a.isCleanAsDeclared(f) {
		for other, assumed := range a.variants {
			if assumed != nil && a.varying == 0 {
				delete(a.variants, other)
			}
		}
		s = nil
	}
	a.variants[key] = s
	return s
}

func (a *Analysis) isCleanAsDeclared(f *core.Func) bool {
	if found := a.findings[f]; found != nil {
		return found.IsClean()
	}
	return f == a.current || a.run(f, a.ownSummary(f), nil).IsClean()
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
			if !isDefault(arrow.Contract) || !plain(arrow.Param) {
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
