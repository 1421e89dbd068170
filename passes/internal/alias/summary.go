package alias

import "pawns/ir/types"

// summary is a contract as alias sets over its formals, at its declared types.
type summary struct {
	contract *types.Contract
	formals  []formal
	// pre is the sharing that a call may have. post is the sharing that the return
	// may have, where a mutable formal stands for every cell that it ever reached.
	pre, post *matrix
	mutable   bitset // the nodes that the contract lets change
}

// The formals of a summary start with these two. Then come its state variables,
// and then its parameters. Those of a default contract all count as hidden.
const (
	hiddenFormal = iota // what a closure holds that the contract does not name; abstract
	resultFormal
	firstStateFormal
)

type formal struct {
	value
	name    string
	mutable bool
	output  bool // the result, or a wo state variable: it has no cells before the call
}

// value is the nodes of a variable, or of part of a closure.
type value struct {
	base   int
	layout *layout
}

func (v value) size() int              { return len(v.layout.components) }
func (v value) at(position int) cursor { return cursor{v.layout, position} }
func (v value) holds(node int) bool    { return v.base <= node && node < v.base+v.size() }

func (s *summary) paramFormal(i int) int {
	if i < 0 || isDefault(s.contract) {
		return hiddenFormal
	}
	return firstStateFormal + len(s.contract.Implicit) + i
}

// reading is one way to compile a contract.
type reading struct {
	contract *types.Contract
	tight    tightness
}

func (a *Analysis) summary(r reading) *summary {
	if isDefault(r.contract) {
		r.tight = loose
	}
	if a.summaries[r] == nil {
		a.summaries[r] = a.compile(r, nil)
	}
	return a.summaries[r]
}

// compile builds a summary whose precondition also allows the extra pairs.
func (a *Analysis) compile(r reading, extra []pair) *summary {
	s := &summary{contract: r.contract}
	c := newConditions(a.layouts, s)
	a.declareFormals(s, c.space)
	var declared types.Contract
	if !isDefault(r.contract) {
		declared = *r.contract
	}
	c.declare(declared.Pre)
	c.declare(declared.Post)

	m := newMatrix(c.space)
	for _, f := range s.formals {
		if !f.output {
			shareWithin(m, f.value, a.asDefined(f.layout, alikeParts))
		}
	}
	for _, p := range extra {
		m.pair(p.a, p.b)
	}
	s.makeDefaultsAbstract(m, false)
	s.pre = c.run(m, declared.Pre)

	m = s.pre.clone()
	for i, f := range s.formals {
		switch {
		case i == resultFormal:
			shareWithin(m, f.value, a.resultParts(f.layout, r.tight))
		case f.output:
			shareWithin(m, f.value, a.asDefined(f.layout, alikeParts))
		}
	}
	s.makeDefaultsAbstract(m, true)
	s.post = c.run(m, declared.Post)
	for _, p := range a.learnedOf(r.contract).inferred {
		s.post.pair(p.a, p.b)
	}
	return s
}

func (a *Analysis) declareFormals(s *summary, sp *space) {
	var mutable []int
	add := func(name string, l *layout, isMutable bool, spec *types.Spec, output bool) {
		f := formal{value{sp.addLayout(l), l}, name, isMutable, output}
		s.formals = append(s.formals, f)
		if isMutable {
			for c := range covered(l, spec).all() {
				mutable = append(mutable, f.base+c)
			}
		}
	}
	add("", a.opaque, false, nil, false)
	if isDefault(s.contract) {
		add("", a.opaque, false, nil, true)
	} else {
		add(s.contract.Result.Name, a.of(s.contract.Result.Type), false, nil, true)
	}
	for _, use := range s.contract.States() {
		add(use.State.Name, a.of(use.State.Type), use.Access != types.ReadOnly, use.State.Spec, use.Access == types.WriteOnly)
	}
	if !isDefault(s.contract) {
		for _, p := range s.contract.Params {
			add(p.Name, a.of(p.Type), p.Mutable, p.Spec, false)
		}
	}
	s.mutable = newBitset(sp.size())
	for _, node := range mutable {
		s.mutable.add(node)
	}
}

// makeDefaultsAbstract flags the inputs, or the outputs, that no clause describes.
// The cell of a state variable itself is never abstract.
func (s *summary) makeDefaultsAbstract(m *matrix, outputs bool) {
	for i, f := range s.formals {
		if f.output != outputs || (i != hiddenFormal && !isDefault(s.contract)) {
			continue
		}
		for c := range f.size() {
			if i < firstStateFormal || c != f.layout.top[0].to {
				m.pair(f.base+c, abstractNode)
			}
		}
	}
}

// closureSummary describes a function whose definition stops at an arrow that
// does not complete its contract: all it may do is return a closure that holds
// its arguments.
func (a *Analysis) closureSummary(last *types.Arrow) *summary {
	declared := last.Contract
	s := &summary{contract: &types.Contract{Result: types.Formal{Name: "_", Type: last.Result}}}
	for _, p := range declared.Params[:last.Index+1] {
		s.contract.Params = append(s.contract.Params, types.Formal{Name: p.Name, Type: p.Type})
	}
	s = a.compile(reading{contract: s.contract}, nil)
	result := s.formals[resultFormal]
	hold := func(f formal, argument int) {
		for c := range f.size() {
			s.post.inherit(result.base+closurePart(result.layout.top, argument), f.base+c)
		}
	}
	hold(s.formals[hiddenFormal], 0)
	for i := range last.Index + 1 {
		hold(s.formals[s.paramFormal(i)], last.Index+1-i)
	}
	return s
}
