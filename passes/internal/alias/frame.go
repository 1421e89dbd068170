package alias

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/analysis"
)

// frame is one run of the abstract interpreter over one function.
type frame struct {
	*Analysis
	fn     *core.Func
	deaths *analysis.Deaths
	found  *Findings
	trace  *trace // nil unless the alias sets are wanted

	space    *space
	slots    map[slotKind][]int // the ranges of nodes that variables take turns in
	bindings []*binding         // by variable ID
	bound    int
	arrivals map[*core.Label]*arrival

	// The function's own contract, and the values that stand for its formals.
	own      *instance
	tight    *instance // nil unless callers rely on a tight reading
	actuals  []actual
	result   *binding
	standsIn bool // the function only wraps a value whose arrow is being compared
	named    int  // how many closure arguments the arrow that it stands in for names
}

// binding is a variable while the interpreter knows it.
type binding struct {
	value
	v     *core.Var
	order int
	cell  field      // for a ref, what it is known to point at
	known *core.Func // for a function value, whose closure it is known to be
	// lacks counts the arguments that a closure must get before it runs any code; 0 if that is not known.
	lacks int
	// past marks the binding that keeps all that a tracked parameter ever reached.
	past bool
}

type slotKind struct {
	layout *layout
	cell   field
}

// state is the alias set at one point. A nil state is a point that is not reached.
type state struct {
	*matrix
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
	fr := &frame{Analysis: a, fn: f, deaths: a.deaths[f], found: &Findings{Func: f}, space: newSpace(a.meter, ignoreTypes),
		slots: map[slotKind][]int{}, bindings: make([]*binding, f.VarCount()), arrivals: map[*core.Label]*arrival{}}
	if fr.deaths == nil {
		fr.deaths = &analysis.Deaths{}
	}
	return fr, &state{matrix: newMatrix(fr.space), owners: make([]*binding, firstNode)}
}

func (st *state) clone() *state {
	return &state{st.matrix.clone(), slices.Clone(st.owners), st.point}
}

// fit makes room for nodes that other branches have added to the space.
func (st *state) fit() {
	st.matrix.fit()
	st.owners = append(st.owners, make([]*binding, st.space.size()-len(st.owners))...)
}

// bind gives a variable nodes, with no cells yet. For a ref, cell may say what it points at.
func (fr *frame) bind(st *state, v *core.Var, cell field) *binding {
	b := fr.scratch(st, v, cell)
	fr.bindings[v.ID] = b
	return b
}

// scratch is bind for a variable that the function's code does not mention.
func (fr *frame) scratch(st *state, v *core.Var, cell field) *binding {
	l := fr.of(v.Type)
	if l.tooLarge && fr.found.TooLarge == nil {
		fr.found.TooLarge = v
	}
	fr.bound++
	b := &binding{value: value{layout: l}, v: v, order: fr.bound, cell: cell}
	if b.size() == 0 {
		return b
	}
	kind := slotKind{l, cell}
	st.fit()
	free := slices.IndexFunc(fr.slots[kind], func(base int) bool { return st.owners[base] == nil })
	if free >= 0 {
		b.base = fr.slots[kind][free]
	} else {
		b.base = fr.addSlot(kind)
		st.fit()
	}
	for c := range b.size() {
		st.owners[b.base+c] = b
	}
	return b
}

func (fr *frame) addSlot(kind slotKind) int {
	base, l := fr.space.size(), kind.layout
	for c, component := range l.components {
		class := component.class
		if kind.cell.con != nil && c == l.top[0].to && !l.below(component.next).has(c) {
			class = fr.class(kind.cell, class.content, transparent)
		}
		fr.space.add(class)
	}
	fr.slots[kind] = append(fr.slots[kind], base)
	return base
}

func (fr *frame) binding(v *core.Var) *binding { return fr.bindings[v.ID] }

// temporary makes a variable for a value that has none in the code.
func (fr *frame) temporary(t types.Type) *core.Var { return &core.Var{ID: -1, Type: t, Pos: fr.fn.Pos} }

func (st *state) drop(b *binding) {
	for c := range b.size() {
		if st.owners[b.base+c] == b {
			st.forget(b.base + c)
			st.owners[b.base+c] = nil
		}
	}
}

func (fr *frame) dropAll(st *state, dead []*core.Var) {
	for _, v := range dead {
		st.drop(fr.binding(v))
	}
}

// copy lets the part of to at one position reach what the part of from at another does.
func (fr *frame) copy(st *state, to value, toPosition int, from value, fromPosition int) {
	for _, p := range fr.walk(to.at(toPosition), from.at(fromPosition)) {
		st.inherit(to.base+p.a, from.base+p.b)
	}
}

func (st *state) part(node int) Part {
	if node < firstNode {
		return Part{}
	}
	b := st.owners[node]
	return Part{b.v, b.layout, node - b.base}
}
