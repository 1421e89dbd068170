package declared

import (
	"slices"
	"strings"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/internal/contract"
	"pawns/passes/internal/layout"
	"pawns/passes/internal/statevars"
	"pawns/passes/sharing"
)

// flowArguments checks the arguments of an application, and returns the last arrow applied.
func (fr *frame) flowArguments(st *state, n core.Node, t types.Type, args []*core.Var) *types.Arrow {
	var arrow *types.Arrow
	for _, arg := range args {
		arrow = t.(*types.Arrow)
		mutable := !arrow.Contract.IsDefault() && arrow.Contract.Params[arrow.Index].Mutable
		fr.flow(st, n, arg, arrow.Param, mutable)
		t = arrow.Result
	}
	return arrow
}

// flow checks the arrows in the type of a variable that is used where want is
// expected. If they are only safe to read that way, its cells may not be updated.
func (fr *frame) flow(st *state, n core.Node, v *core.Var, want types.Type, mutable bool) {
	b := fr.binding(v)
	if !b.Layout.HasArrow {
		return
	}
	c := &comparison{frame: fr, node: n, name: b.name()}
	if c.compare(v.Type, want, st.candidate(b), mutable); c.widens {
		//rule:skip data may be updated at wider arrows
		fr.flagWidened(st, b)
	}
}

// candidate is what is known of a function value beyond its type.
type candidate struct {
	known *core.Func
	lacks int  // as in binding
	empty bool // it holds no cell
	// fill gives the value its cells from those of the closure that it is to pass for, and names says which of its
	// arguments that one's arrow speaks of. Both are nil if the two hold their arguments at the same positions.
	fill  func(st *state, value, wanted *binding)
	names func(position int) bool
}

func (st *state) candidate(b *binding) candidate {
	return candidate{known: b.known, lacks: b.lacks, empty: !st.hasCells(b)}
}

// sourceName is "" for a lambda, whose Source is that of its host.
func sourceName(f *core.Func) string {
	if strings.Contains(f.Name, f.Source+".lambda") {
		return ""
	}
	return f.Source
}

// flowType checks a function value that no variable holds yet.
func (fr *frame) flowType(n core.Node, name string, have, want types.Type, value candidate) {
	(&comparison{frame: fr, node: n, name: name}).compare(have, want, value, false)
}

// comparison decides whether values of one type may be used at another that
// differs only in its contracts.
type comparison struct {
	*frame
	node   core.Node
	name   string
	widens bool // some cell is seen with a more permissive arrow than its own
}

// compare reports a mismatch. If updated, the cells of the value may be written.
func (c *comparison) compare(have, want types.Type, value candidate, updated bool) {
	if have == want {
		return
	}
	switch have := have.(type) {
	case *types.Arrow:
		if want, ok := want.(*types.Arrow); ok {
			c.compareArrows(have, want, value)
		}
	case *types.Data:
		if want, ok := want.(*types.Data); ok && have.Decl == want.Decl {
			for i, arg := range have.Args {
				c.compareCells(arg, want.Args[i], updated || !isCovariant(have.Decl, nil))
			}
		}
	}
}

func (c *comparison) compareCells(have, want types.Type, exact bool) {
	if !c.Of(have).HasArrow || haveSameContracts(have, want) {
		return
	}
	c.compare(have, want, candidate{}, exact)
	if c.fits(want, have, false) {
		return
	}
	c.widens = true
	if exact {
		c.found.mismatch(sharing.Mismatch{Node: c.node, Name: c.name, Have: have, Want: want, Reason: sharing.NotExact})
	}
}

// fits is compare without a report.
func (c *comparison) fits(have, want types.Type, updated bool) bool {
	quiet := *c.frame
	quiet.found, quiet.in.trial = &findings{}, true
	(&comparison{frame: &quiet, node: c.node}).compare(have, want, candidate{}, updated)
	return quiet.found.isClean()
}

func haveSameContracts(a, b types.Type) bool {
	x, isArrow := a.(*types.Arrow)
	if y, ok := b.(*types.Arrow); isArrow && ok && (x.Contract != y.Contract || x.Index != y.Index) {
		return false
	}
	return len(a.Parts()) != len(b.Parts()) || slices.EqualFunc(a.Parts(), b.Parts(), haveSameContracts)
}

// isCovariant reports whether a data type only ever gives out values of its
// parameters: it has no refs, arrays or arrows.
func isCovariant(decl *types.DataType, visiting []*types.DataType) bool {
	if decl == types.Ref || decl == types.Array {
		return false
	}
	if len(decl.Params) == 0 || slices.Contains(visiting, decl) {
		return true
	}
	var varies func(t types.Type) bool
	varies = func(t types.Type) bool {
		data, ok := t.(*types.Data)
		if !ok {
			_, isArrow := t.(*types.Arrow)
			return isArrow
		}
		return !isCovariant(data.Decl, append(visiting, decl)) || slices.ContainsFunc(data.Args, varies)
	}
	return !slices.ContainsFunc(decl.Constructors, func(con *types.Constructor) bool {
		return slices.ContainsFunc(con.Fields, varies)
	})
}

// compareArrows checks arrows that say the same by their parts, unless that shows a cell at wider arrows.
func (c *comparison) compareArrows(have, want *types.Arrow, value candidate) {
	if c.saySame(have, want) {
		parts := comparison{frame: c.frame, node: c.node, name: c.name}
		var h, w types.Type = have, want
		for range min(span(have), span(want)) {
			arrow := h.(*types.Arrow)
			parts.compare(w.Parts()[0], arrow.Param, candidate{}, !arrow.Contract.IsDefault() && arrow.Contract.Params[arrow.Index].Mutable)
			h, w = arrow.Result, w.Parts()[1]
		}
		//rule:true two views of a cell may be returned
		if parts.compare(h, w, candidate{}, false); !parts.widens {
			return
		}
	}
	c.fit(have, want, value)
}

// saySame reports whether the contracts of two arrows, from there on, are one or have one meaning.
func (c *comparison) saySame(have, want *types.Arrow) bool {
	if have.Contract == want.Contract || have.Index != want.Index || have.Contract.IsDefault() || want.Contract.IsDefault() {
		return have.Contract == want.Contract && have.Index == want.Index
	}
	c.dependOn(have.Contract)
	c.dependOn(want.Contract)
	return c.summary(have.Contract, contract.NoneApart).Equal(c.summary(want.Contract, contract.NoneApart))
}

// fit lets a function stand in for another if `\x y -> f x y` keeps the other's contract, where x and y are
// the arguments up to the first at which either runs. So the rules for arrows are those for calls and returns.
func (c *comparison) fit(have, want *types.Arrow, value candidate) {
	n := min(span(have), span(want))
	m := sharing.Mismatch{Node: c.node, Name: c.name, Have: have, Want: want}
	if m.Reason, m.State = compareEffects(have, want, n); m.Reason == 0 {
		inner := c.standIn(have, want, n, value)
		if !inner.isClean() {
			if have, want, ok := c.generalised(have, want, value.known); ok {
				if general := c.standIn(have, want, n, value); general.isClean() {
					inner = general
				}
			}
		}
		if inner.isClean() {
			c.learn(sharing.Contract(inner.Func), inner)
		}
		//rule:skip any function fits an arrow
		m.Reason = inner.reason()
		m.Argument = inner.updatedArgument()
	}
	if m.Reason != 0 {
		c.found.mismatch(m)
	}
}

// compareEffects compares which state variables two functions use, and whether they act, at their nth argument.
func compareEffects(have, want *types.Arrow, n int) (sharing.Reason, *types.State) {
	have, want = types.After(have, n-1).(*types.Arrow), types.After(want, n-1).(*types.Arrow)
	uses, allows := statevars.UsedThrough(have), statevars.UsedThrough(want)
	if !want.Completes() {
		if len(uses) > 0 || have.Contract != nil && slices.ContainsFunc(have.Contract.Params, func(p types.Formal) bool { return p.Mutable }) {
			return sharing.ActsEarly, nil
		}
		return 0, nil
	}
	for _, use := range uses {
		allowed, ok := want.Contract.Uses(use.State)
		if !ok || (use.Access != allowed && (use.Access != types.ReadOnly || allowed != types.ReadWrite)) {
			return sharing.UsesMoreState, use.State
		}
	}
	for _, use := range allows {
		if use.Access == types.WriteOnly && !slices.Contains(uses, use) {
			return sharing.SkipsInitialising, use.State
		}
	}
	return 0, nil
}

// standIn analyses a function with the contract of want that passes its n
// arguments to a closure of type have.
func (c *comparison) standIn(have, want *types.Arrow, n int, value candidate) *findings {
	f := &core.Func{Name: c.fn.Name, Source: c.fn.Source, Pos: c.node.At().Pos, Type: want}
	at := core.Origin{Pos: f.Pos}
	wanted, closure := f.NewVar(c.name, want, f.Pos), f.NewVar(c.name, have, f.Pos)
	for i := range n {
		arrow := types.After(want, i).(*types.Arrow)
		f.Params = append(f.Params, f.NewVar("", arrow.Param, f.Pos))
	}
	for _, use := range statevars.UsedThrough(lastArrow(f)) {
		f.States = append(f.States, &core.StateVar{StateUse: use, Var: f.NewVar(use.State.Name, use.State.Type, f.Pos)})
	}
	call := &core.Let{Origin: at, Var: f.NewVar("", types.After(have, n), f.Pos), Op: &core.Apply{Fn: closure, Args: f.Params}}

	fr, st := c.newFrame(f, false)
	fr.standsIn, fr.in = true, context{merged: c.in.merged, untyped: c.in.untyped, trial: c.in.trial}
	for _, param := range f.Params {
		fr.bindAs(st, param, fr.ownLayout(param.Type), layout.Field{})
	}
	outer, inner := fr.bind(st, wanted, layout.Field{}), fr.bind(st, closure, layout.Field{})
	inner.known, inner.lacks = value.known, value.lacks
	fr.enter(st, c.ownSummary(f), fr.inputs(outer, f.Params))
	if fr.names = value.names; value.fill != nil {
		value.fill(st, inner, outer)
	} else {
		fr.names = want.Names
		for _, p := range fr.Walk(inner.At(layout.Whole), outer.At(layout.Whole)) {
			if !value.empty {
				st.Inherit(inner.Base+p.A, outer.Base+p.B)
			}
		}
	}
	fr.block(st, &core.Block{Stmts: []core.Stmt{call}, Exit: &core.Return{Origin: at, Value: call.Var}})
	return fr.found
}

// reason says why the findings of a stand-in stop it from fitting, or 0 if nothing does.
func (f *findings) reason() sharing.Reason {
	switch {
	case slices.ContainsFunc(f.Updates, sharing.Update.IsFaulty):
		return sharing.UpdatesMore
	case slices.ContainsFunc(f.Preconditions, func(e sharing.Excess) bool { return !e.Harmless }):
		return sharing.NeedsLessSharing
	case len(f.Escapes) > 0:
		return sharing.NeedsLessSharing
	case len(f.Postconditions) > 0:
		return sharing.AddsMoreSharing
	}
	for _, m := range f.Mismatches {
		if m.Reason != sharing.TakesAbstract {
			return m.Reason
		}
	}
	if len(f.Preconditions) > 0 || len(f.Mismatches) > 0 {
		return sharing.TakesAbstract
	}
	return 0
}
