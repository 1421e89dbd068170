package analysis

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
)

// Use says that a variable is read later, and how much of its value is needed then: its own
// cell, and all that some of its fields reach. A case needs no field, and a call all.
type Use struct {
	Var    *core.Var
	fields uint64
}

const allFields = ^uint64(0)

func fieldBit(index int) uint64 { return 1 << min(index, 63) }

// Needs reports whether what a field reaches may be needed. Fields count from 0.
func (u Use) Needs(field int) bool { return u.fields&fieldBit(field) != 0 }

// NeedsFields reports whether any field is needed.
func (u Use) NeedsFields() bool { return u.fields != 0 }

// Live is the variables that are live at a point, in order of ID.
type Live []Use

// Has reports whether v is live.
func (l Live) Has(v *core.Var) bool {
	_, found := l.find(v)
	return found
}

func (l Live) find(v *core.Var) (int, bool) {
	return slices.BinarySearchFunc(l, v.ID, func(u Use, id int) int { return u.Var.ID - id })
}

func (l Live) with(u Use) Live {
	at, found := l.find(u.Var)
	if !found {
		return slices.Insert(l, at, u)
	}
	l[at].fields |= u.fields
	return l
}

func (l Live) without(vars []*core.Var) Live {
	for _, v := range vars {
		if at, found := l.find(v); found {
			l = slices.Delete(l, at, at+1)
		}
	}
	return l
}

// LiveWalk goes backwards through a function, and tells its hooks what is live. Any of them may
// be nil. A hook that keeps a Live must clone it.
type LiveWalk struct {
	// Follows picks the variables of interest; nil for all.
	Follows func(*core.Var) bool
	// After hears what is live after a node: those that it binds too, if they are read.
	// After an exit, that is what any of the places to which it leads needs.
	After func(core.Node, Live)
	// Start hears what is live at the start of a block.
	Start func(*core.Block, Live)

	atLabel map[*core.Label]Live
}

// Walk visits f, which must have a body.
func (w LiveWalk) Walk(f *core.Func) {
	w.atLabel = map[*core.Label]Live{}
	w.block(f.Body)
}

func (w *LiveWalk) block(b *core.Block) Live {
	live := w.before(b.Exit, w.afterExit(b.Exit))
	for _, stmt := range slices.Backward(b.Stmts) {
		live = w.before(stmt, live)
	}
	if w.Start != nil {
		w.Start(b, live)
	}
	return live
}

func (w *LiveWalk) afterExit(exit core.Exit) (live Live) {
	switch exit := exit.(type) {
	case *core.Jump:
		//rule:nil nothing is live across a jump
		return slices.Clone(w.atLabel[exit.Label])
	case *core.Loop:
		// One quiet round finds what the next one needs.
		quiet := LiveWalk{Follows: w.Follows, atLabel: w.atLabel}
		w.atLabel[exit.Label] = quiet.block(exit.Body).without(exit.Label.Params)
	}
	exit.Blocks(func(branch *core.Block) {
		needed := w.block(branch)
		if len(needed) > len(live) {
			live, needed = needed, live
		}
		for _, u := range needed {
			live = live.with(u)
		}
	})
	return live
}

func (w *LiveWalk) before(n core.Node, live Live) Live {
	if w.After != nil {
		w.After(n, live)
	}
	live = live.without(core.Bound(n))
	if join, ok := n.(*core.Join); ok {
		w.atLabel[join.Label] = live
		defer delete(w.atLabel, join.Label)
		return w.block(join.Body)
	}
	fields := fieldsNeeded(n)
	n.Operands(func(v **core.Var) {
		if w.Follows == nil || w.Follows(*v) {
			live = live.with(Use{*v, fields})
		}
	})
	return live
}

func fieldsNeeded(n core.Node) uint64 {
	switch n := n.(type) {
	case *core.Case:
		return 0
	case *core.Let:
		if field, ok := n.Op.(*core.Field); ok && types.IsAtomic(n.Var.Type) {
			return 0
		} else if ok {
			return fieldBit(field.Index)
		}
	}
	return allFields
}
