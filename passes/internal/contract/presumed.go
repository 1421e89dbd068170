package contract

// Alike parts of one value may share unless a condition says otherwise, and no condition can.
// Three kinds are presumed apart, since code that updates the value would be useless otherwise:
//
//	what a closure hides, and the data beside it       Heap less array
//	the cell of a state variable, and its contents     !handlers :: Ref [Int -> Int]
//	a part said to be abstract, and one that is not    pre *p = abstract
//
// The analysis checks each presumption like any other part of a contract. Where one fails, it
// turns to the loose reading, which has none.

import (
	"slices"

	"pawns/ir/types"
	"pawns/passes/internal/aliasset"
	"pawns/passes/internal/bitset"
	"pawns/passes/internal/layout"
)

// shareWithin gives a formal its cells, and pairs the related ones that are not presumed apart.
func (s *Summary) shareWithin(m *aliasset.Matrix, formal int, related func(c, d int) bool, abstract bitset.Set) {
	f := s.Formals[formal]
	ShareWithin(m, f.Value, func(c, d int) bool {
		if !related(c, d) {
			return false
		}
		a, b, top := f.Layout.Parts[c].Class, f.Layout.Parts[d].Class, f.Layout.Top[0].To
		switch {
		case s.Loose || !layout.Compatible(a, b, false):
			return true
		case (f.Mutable || f.Output) && abstract.Has(f.Base+c) != abstract.Has(f.Base+d):
			s.PresumesConcrete = s.PresumesConcrete || !f.Output
		case s.IsState(formal) && (c == top || d == top):
		case (a.Opacity == layout.Hidden || b.Opacity == layout.Hidden) && !layout.Alike(a, b):
		default:
			return true
		}
		s.Presumes = true
		return false
	})
}

// saidAbstract returns the nodes that the equations make abstract if no parts of one value share.
func (c *conditions) saidAbstract(pre, post types.Condition) (before, after bitset.Set) {
	m := aliasset.NewMatrix(c.space)
	for node := aliasset.FirstNode; node < c.space.Size(); node++ {
		m.Pair(node, node)
	}
	c.clauses(m, pre)
	before = slices.Clone(m.Row(aliasset.AbstractNode))
	c.clauses(m, post)
	return before, m.Row(aliasset.AbstractNode)
}

func mentionsAbstract(condition types.Condition) bool {
	var mentions func(t *types.Term) bool
	mentions = func(t *types.Term) bool {
		return t != nil && (t.Kind == types.AbstractTerm || slices.ContainsFunc(t.Args, mentions))
	}
	return slices.ContainsFunc(condition, func(c types.Clause) bool {
		return mentions(c.Left) || mentions(c.Right) || slices.ContainsFunc(c.Alternatives, mentionsAbstract)
	})
}
