package contract

import (
	"slices"

	"pawns/ir/types"
	"pawns/passes/internal/aliasset"
	"pawns/passes/internal/bitset"
	"pawns/passes/internal/layout"
)

// Summary is a contract as alias sets over its formals, at its declared types.
type Summary struct {
	Contract *types.Contract
	Formals  []Formal
	// Pre is the sharing that a call may have. Post is the sharing that the return
	// may have, where a mutable formal stands for every cell that it ever reached.
	Pre, Post *aliasset.Matrix
	mutable   bitset.Set // the nodes that the contract lets change
}

// The formals of a summary start with these two. Then come its state variables,
// and then its parameters. Those of a default contract all count as hidden.
const (
	HiddenFormal = iota // what a closure holds that the contract does not name; abstract
	ResultFormal
	FirstStateFormal
)

type Formal struct {
	Value
	Name    string
	Mutable bool
	Output  bool // the result, or a wo state variable: it has no cells before the call
}

// Value is the nodes of a variable, or of part of a closure.
type Value struct {
	Base   int
	Layout *layout.Layout
}

func (v Value) Size() int { return len(v.Layout.Parts) }
func (v Value) At(position int) layout.Cursor {
	return layout.Cursor{Layout: v.Layout, Position: position}
}
func (v Value) Holds(node int) bool { return v.Base <= node && node < v.Base+v.Size() }

func (s *Summary) ParamFormal(i int) int {
	if i < 0 || s.Contract.IsDefault() {
		return HiddenFormal
	}
	return FirstStateFormal + len(s.Contract.Implicit) + i
}

// Reading is one way to compile a contract.
type Reading struct {
	Contract   *types.Contract
	Separation Separation
}

// Summary compiles a contract as it is written, once.
func (a *Compiler) Summary(r Reading) *Summary {
	if r.Contract.IsDefault() {
		r.Separation = NoneApart
	}
	if a.summaries[r] == nil {
		a.summaries[r] = a.Compile(r, Additions{})
	}
	return a.summaries[r]
}

// Additions is what a summary allows beyond its contract. The pairs are of its nodes.
type Additions struct {
	Pre, Post []layout.Pair
	Clauses   types.Condition // of the postcondition
}

// Compile builds a new summary.
func (a *Compiler) Compile(r Reading, extra Additions) *Summary {
	s := &Summary{Contract: r.Contract}
	c := newConditions(a, s)
	a.declareFormals(s, c.space)
	var declared types.Contract
	if !r.Contract.IsDefault() {
		declared = *r.Contract
	}
	declared.Post = slices.Concat(declared.Post, extra.Clauses)
	c.declare(declared.Pre)
	c.declare(declared.Post)

	m := aliasset.NewMatrix(c.space)
	for _, f := range s.Formals {
		if !f.Output {
			ShareWithin(m, f.Value, a.AsDefined(f.Layout, alikeParts))
		}
	}
	for _, p := range extra.Pre {
		m.Pair(p.A, p.B)
	}
	s.makeDefaultsAbstract(m, false)
	s.Pre = c.run(m, declared.Pre)

	m = s.Pre.Clone()
	for i, f := range s.Formals {
		switch {
		case i == ResultFormal:
			ShareWithin(m, f.Value, a.resultParts(f.Layout, r.Separation))
		case f.Output:
			ShareWithin(m, f.Value, a.AsDefined(f.Layout, alikeParts))
		}
	}
	s.makeDefaultsAbstract(m, true)
	s.Post = c.run(m, declared.Post)
	for _, p := range extra.Post {
		s.Post.Pair(p.A, p.B)
	}
	return s
}

func (a *Compiler) declareFormals(s *Summary, sp *aliasset.Space) {
	var mutable []int
	add := func(name string, l *layout.Layout, isMutable bool, spec *types.Spec, output bool) {
		f := Formal{Value{sp.AddLayout(l), l}, name, isMutable, output}
		s.Formals = append(s.Formals, f)
		if isMutable {
			for c := range layout.Covered(l, spec).All() {
				mutable = append(mutable, f.Base+c)
			}
		}
	}
	add("", a.Opaque, false, nil, false)
	if s.Contract.IsDefault() {
		add("", a.Opaque, false, nil, true)
	} else {
		add(s.Contract.Result.Name, a.Of(s.Contract.Result.Type), false, nil, true)
	}
	for _, use := range s.Contract.States() {
		add(use.State.Name, a.Of(use.State.Type), use.Access != types.ReadOnly, use.State.Spec, use.Access == types.WriteOnly)
	}
	if !s.Contract.IsDefault() {
		for _, p := range s.Contract.Params {
			add(p.Name, a.Of(p.Type), p.Mutable, p.Spec, false)
		}
	}
	s.mutable = bitset.New(sp.Size())
	for _, node := range mutable {
		s.mutable.Add(node)
	}
}

// makeDefaultsAbstract flags the inputs, or the outputs, that no clause describes.
// The cell of a state variable itself is never abstract.
func (s *Summary) makeDefaultsAbstract(m *aliasset.Matrix, outputs bool) {
	for i, f := range s.Formals {
		if f.Output != outputs || (i != HiddenFormal && !s.Contract.IsDefault()) {
			continue
		}
		for c := range f.Size() {
			if i < FirstStateFormal || c != f.Layout.Top[0].To {
				m.Pair(f.Base+c, aliasset.AbstractNode)
			}
		}
	}
}

// ClosureSummary describes a function whose definition stops at an arrow that
// does not complete its contract: all it may do is return a closure that holds
// its arguments.
func (a *Compiler) ClosureSummary(last *types.Arrow) *Summary {
	declared := last.Contract
	s := &Summary{Contract: &types.Contract{Result: types.Formal{Name: "_", Type: last.Result}}}
	for _, p := range declared.Params[:last.Index+1] {
		s.Contract.Params = append(s.Contract.Params, types.Formal{Name: p.Name, Type: p.Type})
	}
	s = a.Compile(Reading{Contract: s.Contract}, Additions{})
	result := s.Formals[ResultFormal]
	hold := func(f Formal, argument int) {
		for c := range f.Size() {
			s.Post.Inherit(result.Base+layout.ClosurePart(result.Layout.Top, argument), f.Base+c)
		}
	}
	hold(s.Formals[HiddenFormal], 0)
	for i := range last.Index + 1 {
		hold(s.Formals[s.ParamFormal(i)], last.Index+1-i)
	}
	return s
}
