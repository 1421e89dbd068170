package declared

import (
	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/analysis"
	"pawns/passes/internal/contract"
	"pawns/passes/internal/layout"
	"pawns/passes/sharing"
)

// learned is what the bodies that have a contract add to it.
type learned struct {
	separation contract.Separation
	inferred   []layout.Pair
	tried      types.Condition // further clauses of the postcondition, in a trial

	summaries map[contract.Separation]*contract.Summary // with those additions
	fact      analysis.Fact
}

func (a *Analysis) learnedOf(c *types.Contract) *learned {
	switch {
	case a.learned[c] != nil:
	case a.original != nil:
		known := a.original.learnedOf(c)
		a.learned[c] = &learned{separation: known.separation, inferred: known.inferred}
	case a.Defining != nil:
		a.learned[c] = &learned{separation: contract.AllApart}
	default:
		a.learned[c] = &learned{separation: contract.ApartButForRecursion}
	}
	return a.learned[c]
}

func (l *learned) additions(pre []layout.Pair) contract.Additions {
	return contract.Additions{Pre: pre, Post: l.inferred, Clauses: l.tried}
}

// summary compiles a contract with what has been learned of it.
func (a *Analysis) summary(c *types.Contract, separation contract.Separation) *contract.Summary {
	reading := contract.Reading{Contract: c, Separation: separation}
	if c == nil {
		return a.Summary(reading)
	}
	l := a.learnedOf(c)
	if len(l.inferred)+len(l.tried) == 0 {
		return a.Summary(reading)
	}
	if l.summaries == nil {
		l.summaries = map[contract.Separation]*contract.Summary{}
	}
	if l.summaries[separation] == nil {
		l.summaries[separation] = a.Compile(reading, l.additions(nil))
	}
	return l.summaries[separation]
}

// separationOf says how far apart the callers of f, which is nil if unknown, may take the parts of its
// result to be. C code is trusted to keep them apart, as it is trusted to keep the contract at all.
func (a *Analysis) separationOf(f *core.Func) contract.Separation {
	if f == nil || sharing.Contract(f).IsDefault() {
		return contract.NoneApart
	}
	learned := a.learnedOf(sharing.Contract(f)).separation
	if f.Body == nil {
		return min(contract.ApartButForRecursion, learned)
	}
	return learned
}

// dependOn has the function in hand analysed again if more is learned of c.
func (a *Analysis) dependOn(c *types.Contract) {
	if c != nil {
		a.checks.Read(&a.learnedOf(c).fact)
	}
}

func (a *Analysis) learn(c *types.Contract, found *findings) {
	if c == nil || !found.sharesWithin && len(found.inferred) == 0 {
		return
	}
	l := a.learnedOf(c)
	if found.sharesWithin && l.separation > contract.NoneApart {
		l.separation--
	}
	l.inferred, l.summaries = append(l.inferred, found.inferred...), nil
	a.checks.Changed(&l.fact)
}
