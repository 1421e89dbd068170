package declared

// A contract on a type variable lets a function confuse the parts of its values that are alike.
// Which those are depends on the types at which the function was checked:
//
//	data Gen a = Gen (() -> a sharing g u = r)
//	outer :: Gen (Ref Int, Ref b) -> ...
//
// outer takes the two refs to be apart, and at b = Int its caller may store a function that does
// not keep them so. Such an instance merges parts, and outer must then check without that belief.

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/internal/contract"
	"pawns/passes/internal/layout"
	"pawns/passes/sharing"
)

// stakes is the types at which a polymorphic type shows the variables of its contracts, as far as an instance could merge their parts.
type stakes struct {
	types   []types.Type
	endless bool
}

func (s stakes) any() bool { return s.endless || len(s.types) > 0 }

func (a *Analysis) stakesOf(t types.Type) stakes {
	s, known := a.stakes[t]
	if known || !hasVariable(t, nil) || !a.arrows.hasContract(t) {
		return s
	}
	s.endless = !a.arrows.each(t, func(arrow *types.Arrow) {
		c, bound := arrow.Contract, types.Bindings{}
		if c.IsDefault() {
			return
		}
		if bound.Match(c.Params[arrow.Index].Type, arrow.Param); arrow.Completes() {
			bound.Match(c.Result.Type, arrow.Result)
		}
		for name, view := range bound {
			isMade := func(f types.Formal) bool { return f.Mutable && hasVariable(f.Type, &name) }
			if _, isData := view.(*types.Data); isData && hasVariable(view, nil) && (hasVariable(c.Result.Type, &name) || slices.ContainsFunc(c.Params, isMade)) {
				s.types = append(s.types, view)
			}
		}
	})
	a.stakes[t] = s
	return s
}

// hasVariable reports whether t has the variable of that name, or any if the name is nil.
func hasVariable(t types.Type, name *string) bool {
	if v, ok := t.(*types.Var); ok {
		return name == nil || v.Name == *name
	}
	return slices.ContainsFunc(t.Parts(), func(part types.Type) bool { return hasVariable(part, name) })
}

// merges reports whether an instance of a type makes alike two parts that its contracts keep apart.
func (a *Analysis) merges(general, instance types.Type) bool {
	s := a.stakesOf(general)
	if !s.any() || types.Equal(general, instance) {
		return false
	}
	bound := types.Bindings{}
	bound.Match(general, instance)
	return s.endless || slices.ContainsFunc(s.types, func(view types.Type) bool {
		before, after := a.Of(view), a.Of(bound.Apply(view))
		images := a.Walk(layout.Cursor{Layout: after, Position: layout.Whole}, layout.Cursor{Layout: before, Position: layout.Whole})
		a.Spend(len(images) * len(images))
		return slices.ContainsFunc(images, func(p layout.Pair) bool {
			return slices.ContainsFunc(images, func(q layout.Pair) bool {
				c, d := before.Parts[p.B].Class, before.Parts[q.B].Class
				return layout.Alike(after.Parts[p.A].Class, after.Parts[q.A].Class) && layout.Compatible(c, d, false) && !layout.Alike(c, d)
			})
		})
	})
}

// checkInstance checks the use of f at a type. Where the function in hand may itself be
// at an instance that merges parts, so may its lambdas and whatever it instantiates.
func (fr *frame) checkInstance(n core.Node, f *core.Func, instance types.Type) {
	//rule:false no instance merges parts
	if f.Body != nil && (fr.merges(f.Type, instance) || fr.in.merged && (f.Captured > 0 || fr.stakesOf(f.Type).any())) {
		if fr.assuming(f, context{merged: true}, nil) == nil {
			fr.found.mismatch(sharing.Mismatch{Node: n, Name: sourceName(f), Have: f.Type, Want: instance, Reason: sharing.MergesParts})
		} else {
			fr.isMerged[f] = true
		}
	}
}

// checkCast is checkInstance for a polymorphic local, whose code is not known.
func (fr *frame) checkCast(n core.Node, x *core.Var, instance types.Type) {
	//rule:false no instance merges parts
	if fr.merges(x.Type, instance) {
		fr.found.mismatch(sharing.Mismatch{Node: n, Name: x.Name, Have: x.Type, Want: instance, Reason: sharing.MergesParts})
	}
}

// isParametric reports whether f, which may be nil, can only move the values of its contract's type variables
// about whole: it was checked with them as variables, and gets no function that was not.
func (a *Analysis) isParametric(f *core.Func) bool {
	last := lastArrow(f)
	if last == nil || f.Captured > 0 || last.Contract.IsDefault() {
		return false
	}
	c := last.Contract
	for i, param := range slices.Backward(f.Params) {
		if formal := last.Index - (len(f.Params) - 1 - i); formal < c.Held || !types.Equal(param.Type, c.Params[formal].Type) {
			return false
		}
	}
	formals := a.summary(c, contract.NoneApart).Formals[contract.ResultFormal:]
	return types.Equal(types.After(last, span(last)), c.Result.Type) &&
		!slices.ContainsFunc(formals, func(f contract.Formal) bool { return f.Layout.HoldsClosure() })
}

// mixingOf says what a call of f, which is nil if unknown, may confuse.
func (fr *frame) mixingOf(f *core.Func) contract.Mixing {
	if fr.in.merged && !fr.isParametric(f) {
		return contract.MixesAny
	}
	return contract.MixesAlike
}

// generalised returns two arrows at the types that the contract of want declares, if what holds of them there holds at every
// instance. That helps where the instance at hand folds together parts that both contracts tell apart.
func (a *Analysis) generalised(have, want *types.Arrow, known *core.Func) (_, _ *types.Arrow, ok bool) {
	if have.Contract.IsDefault() || want.Contract.IsDefault() || span(have) != span(want) {
		return nil, nil, false
	}
	for _, t := range []types.Type{have, want} {
		for range span(want) {
			if a.Of(t.Parts()[0]).HoldsClosure() {
				return nil, nil, false
			}
			t = t.Parts()[1]
		}
		if a.Of(t).HoldsClosure() {
			return nil, nil, false
		}
	}
	general, wanted, bound := asDeclaredBy(have), asDeclaredBy(want), types.Bindings{}
	if !bound.Match(general, wanted) || types.Equal(wanted, want) {
		return nil, nil, false
	}
	for _, t := range bound {
		if _, isVariable := t.(*types.Var); !isVariable && hasVariable(t, nil) && !(a.isParametric(known) && lastArrow(known).Contract == have.Contract) {
			return nil, nil, false
		}
	}
	return bound.Apply(general).(*types.Arrow), wanted, true
}

// asDeclaredBy returns the arrows from this one to the end of its contract, with the types of the contract.
func asDeclaredBy(arrow *types.Arrow) *types.Arrow {
	var params []types.Type
	for _, formal := range arrow.Contract.Params[arrow.Index:] {
		params = append(params, formal.Type)
	}
	return types.Arrows(params, arrow.Contract.Result.Type, arrow.Contract, arrow.Index).(*types.Arrow)
}
