package declared

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/analysis"
	"pawns/passes/internal/aliasset"
	"pawns/passes/internal/contract"
	"pawns/passes/internal/layout"
	"pawns/passes/sharing"
)

// frame is one run of the abstract interpreter over one function.
type frame struct {
	*Analysis
	fn     *core.Func
	deaths *analysis.Deaths
	found  *findings
	trace  *trace // nil unless the alias sets are wanted

	space    *aliasset.Space
	slots    map[slotKind][]int // the ranges of nodes that variables take turns in
	bindings []*binding         // by variable ID
	bound    int
	arrivals map[*core.Label]*arrival

	// The function's own contract, and the values that stand for its formals.
	own       *contract.Instance
	separated *contract.Instance // nil unless callers take some parts of the result to be apart
	actuals   []contract.Actual
	result    *binding
	in        context
	stage     *types.Arrow            // the function's last, if that does not complete its sharing clause
	given     []input                 // to a stage
	standsIn  bool                    // the function only wraps a value whose arrow is being compared
	names     func(position int) bool // in one that does: whether the wanted arrow speaks of what the value holds at a position
}

// binding is a variable while the interpreter knows it.
type binding struct {
	contract.Value
	v     *core.Var
	order int
	cell  layout.Field // for a ref, what it is known to point at
	known *core.Func   // for a function value, whose closure it is known to be
	// lacks counts the arguments that a closure must get before it runs any code; 0 if that is not known.
	lacks int
	// past marks the binding that keeps all that a tracked parameter ever reached.
	past bool
	// extended says that an update may have given it new paths.
	extended bool
}

// name is what messages call the value.
func (b *binding) name() string {
	if b.v.Name == "" && b.known != nil {
		return sourceName(b.known)
	}
	return b.v.Name
}

type slotKind struct {
	layout *layout.Layout
	cell   layout.Field
}

// state is the alias set at one point. A nil state is a point that is not reached.
type state struct {
	*aliasset.Matrix
	owners []*binding // by node; nil for one that is free
	point  *point     // the last one traced
}

// arrival gathers the states that jump to a label.
type arrival struct {
	state   *state
	bound   int // the variables bound after this many are out of scope at the label
	from    []*point
	release func() // tells the meter that state no longer waits
}

func (a *Analysis) newFrame(f *core.Func, ignoreTypes bool) (*frame, *state) {
	fr := &frame{Analysis: a, fn: f, deaths: a.deaths[f], found: &findings{Findings: sharing.Findings{Func: f}}, space: aliasset.NewSpace(a.Meter, ignoreTypes),
		slots: map[slotKind][]int{}, bindings: make([]*binding, f.VarCount()), arrivals: map[*core.Label]*arrival{}}
	if fr.deaths == nil {
		fr.deaths = &analysis.Deaths{}
	}
	return fr, &state{Matrix: aliasset.NewMatrix(fr.space), owners: make([]*binding, aliasset.FirstNode)}
}

func (st *state) clone() *state {
	return &state{st.Matrix.Clone(), slices.Clone(st.owners), st.point}
}

// fit makes room for nodes that other branches have added to the space.
func (st *state) fit() {
	st.Matrix.Fit()
	st.owners = append(st.owners, make([]*binding, st.Space.Size()-len(st.owners))...)
}

// bind gives a variable nodes, with no cells yet. For a ref, cell may say what it points at.
func (fr *frame) bind(st *state, v *core.Var, cell layout.Field) *binding {
	return fr.bindAs(st, v, fr.Of(v.Type), cell)
}

func (fr *frame) bindAs(st *state, v *core.Var, l *layout.Layout, cell layout.Field) *binding {
	fr.bindings[v.ID] = fr.allocate(st, v, l, cell)
	return fr.bindings[v.ID]
}

// scratch is bind for a variable that the function's code does not mention.
func (fr *frame) scratch(st *state, v *core.Var, cell layout.Field) *binding {
	return fr.allocate(st, v, fr.Of(v.Type), cell)
}

func (fr *frame) allocate(st *state, v *core.Var, l *layout.Layout, cell layout.Field) *binding {
	if l.TooLarge && fr.found.TooLarge == nil {
		fr.found.TooLarge = v
	}
	fr.bound++
	b := &binding{Value: contract.Value{Layout: l}, v: v, order: fr.bound, cell: cell}
	if b.Size() == 0 {
		return b
	}
	kind := slotKind{l, cell}
	st.fit()
	free := slices.IndexFunc(fr.slots[kind], func(base int) bool { return st.owners[base] == nil })
	if free >= 0 {
		b.Base = fr.slots[kind][free]
	} else {
		b.Base = fr.addSlot(kind)
		st.fit()
	}
	for c := range b.Size() {
		st.owners[b.Base+c] = b
	}
	return b
}

func (fr *frame) addSlot(kind slotKind) int {
	base, l := fr.space.Size(), kind.layout
	for c, component := range l.Parts {
		class := component.Class
		if kind.cell.Con != nil && c == l.Top[0].To && !l.Below(component.Next).Has(c) {
			class = fr.ClassOf(kind.cell, class.Content, layout.Transparent)
		}
		fr.space.Add(class)
	}
	fr.slots[kind] = append(fr.slots[kind], base)
	return base
}

func (fr *frame) binding(v *core.Var) *binding { return fr.bindings[v.ID] }

// temporary makes a variable for a value that has none in the code.
func (fr *frame) temporary(t types.Type) *core.Var { return &core.Var{ID: -1, Type: t, Pos: fr.fn.Pos} }

func (st *state) drop(b *binding) {
	for c := range b.Size() {
		if st.owners[b.Base+c] == b {
			st.Forget(b.Base + c)
			st.owners[b.Base+c] = nil
		}
	}
}

func (st *state) hasCells(b *binding) bool {
	for c := range b.Size() {
		if st.Exists(b.Base + c) {
			return true
		}
	}
	return false
}

func (fr *frame) dropAll(st *state, dead []*core.Var) {
	for _, v := range dead {
		st.drop(fr.binding(v))
	}
}

// copy lets the part of to at one position reach what the part of from at another does.
func (fr *frame) copy(st *state, to contract.Value, toPosition int, from contract.Value, fromPosition int) {
	for _, p := range fr.Flow(to.At(toPosition), from.At(fromPosition)) {
		st.Inherit(to.Base+p.A, from.Base+p.B)
	}
}

func (st *state) place(node int) sharing.Place {
	if node < aliasset.FirstNode {
		return sharing.Place{}
	}
	b := st.owners[node]
	return sharing.Place{Var: b.v, Component: b.Layout.Parts[node-b.Base].Name}
}
