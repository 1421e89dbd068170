package ownership

import (
	"maps"
	"reflect"
	"slices"

	"pawns/ir/core"
	"pawns/ir/source"
)

// Plan says how the body of a function is to change, for one context.
type Plan struct {
	Reuses   map[*core.Let]*core.Reuse
	Calls    map[*core.Let]*Site
	Handoffs []*Handoff
	// Forgets has, for a call, the dead fields of the cells that may be waiting to be reused.
	Forgets map[*core.Let][]core.Forget
	// OwnedStatics has the static constructors whose cells were taken to be owned. Such
	// a cell must be on the heap if the program reuses any of its kind.
	OwnedStatics map[*core.Let]bool

	misses   map[*core.Let]miss
	mentions []*core.Func // those that it uses without choosing a context
}

// Site is a call.
type Site struct {
	Callee *Context
	Spare  *core.Var // the dead cell that is passed as a last argument, or nil

	pos    source.Pos
	caller *Context
	whys   [][]*obstacle // for each part of each argument: why it is only lent, or nil
}

// Handoff is a further parameter of a label, for a dead cell that each jump brings.
type Handoff struct {
	Label *core.Label
	Param *core.Var
	Cells map[*core.Jump]*core.Var
}

// miss says why a constructor allocates: the cell that would have suited best, if any, was not free.
type miss struct {
	cell    *core.Var
	why     *obstacle
	literal bool // it is static, unless it comes to be among the OwnedStatics
}

func newPlan() Plan {
	return Plan{Reuses: map[*core.Let]*core.Reuse{}, Calls: map[*core.Let]*Site{}, Forgets: map[*core.Let][]core.Forget{},
		OwnedStatics: map[*core.Let]bool{}, misses: map[*core.Let]miss{}}
}

// SpareParam returns the further parameter of c, for a dead cell, or nil.
func (c *Context) SpareParam() *core.Var { return c.spare.v }

// HasPlansOf reports whether two analyses would have the same code written.
func (a *Analysis) HasPlansOf(other *Analysis) bool {
	return slices.EqualFunc(a.Contexts, other.Contexts, func(c, d *Context) bool {
		return c.Func == d.Func && c.planText() == d.planText() && reflect.DeepEqual(c.Reuses, d.Reuses) && reflect.DeepEqual(c.Forgets, d.Forgets) &&
			maps.EqualFunc(c.Calls, d.Calls, func(s, t *Site) bool { return s.Callee.Func == t.Callee.Func })
	})
}
