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

	Loose bool // see Reading
	// Presumes says that a loose reading would allow more sharing, and PresumesConcrete that
	// it would make abstract some cells that a call may write.
	Presumes, PresumesConcrete bool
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

// ParamFormal returns the formal for a value at parameter i, counting from 0. One that the
// contract takes to be atomic may yet have cells, if a closure holds it. Those count as hidden.
func (s *Summary) ParamFormal(i int) int {
	if i < 0 || s.Contract.IsDefault() {
		return HiddenFormal
	}
	//rule:skip a closure holds what its arrow says
	if !s.Contract.Params[i].HasCells() {
		return HiddenFormal
	}
	return FirstStateFormal + len(s.Contract.Implicit) + i
}

// IsState reports whether a formal is a state variable.
func (s *Summary) IsState(formal int) bool {
	return FirstStateFormal <= formal && formal < FirstStateFormal+len(s.Contract.States())
}

// Reading is one way to compile a contract.
type Reading struct {
	Contract   *types.Contract
	Separation Separation
	// Loose lets all alike parts of a formal share, with none presumed apart.
	Loose bool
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
	s := &Summary{Contract: r.Contract, Loose: r.Loose}
	c := newConditions(a, s)
	a.declareFormals(s, c.space)
	var declared types.Contract
	if !r.Contract.IsDefault() {
		declared = *r.Contract
	}
	declared.Post = slices.Concat(declared.Post, extra.Clauses)
	c.declare(declared.Pre)
	c.declare(declared.Post)

	m, abstractBefore, abstractAfter := aliasset.NewMatrix(c.space), bitset.Set(nil), bitset.Set(nil)
	if !r.Loose && (mentionsAbstract(declared.Pre) || mentionsAbstract(declared.Post)) {
		abstractBefore, abstractAfter = c.saidAbstract(declared.Pre, declared.Post)
	}
	for i, f := range s.Formals {
		if !f.Output {
			s.shareWithin(m, i, a.AsDefined(f.Layout, alikeParts), abstractBefore)
		}
	}
	for _, p := range extra.Pre {
		m.Pair(p.A, p.B)
	}
	s.makeDefaultsAbstract(m, false)
	s.Pre = c.run(m, declared.Pre, abstractBefore)

	m = s.Pre.Clone()
	for i, f := range s.Formals {
		switch {
		case i == ResultFormal:
			s.shareWithin(m, i, a.resultParts(f.Layout, r.Separation), abstractAfter)
		case f.Output:
			s.shareWithin(m, i, a.AsDefined(f.Layout, alikeParts), abstractAfter)
		}
	}
	s.makeDefaultsAbstract(m, true)
	s.Post = c.run(m, declared.Post, abstractAfter)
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
		add(use.State.Name, a.Rooted(use.State.Type), use.Access != types.ReadOnly, use.State.Spec, use.Access == types.WriteOnly)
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
// The cell of a state variable itself is never abstract, and those that fold with it are presumed not to be.
func (s *Summary) makeDefaultsAbstract(m *aliasset.Matrix, outputs bool) {
	for i, f := range s.Formals {
		if f.Output != outputs || (i != HiddenFormal && !s.Contract.IsDefault()) {
			continue
		}
		for c := range f.Size() {
			switch top := f.Layout.Top[0].To; {
			case !s.IsState(i), f.Layout.Folded(c) != f.Layout.Folded(top), c != top && s.Loose:
				m.Pair(f.Base+c, aliasset.AbstractNode)
			}
		}
	}
}

// stage is the first so many parameters of a contract.
type stage struct {
	contract *types.Contract
	params   int
}

// Stage describes code that runs at an arrow which does not complete its contract. It may change
// nothing. Its arguments start apart, so that sharing tells which of them its result holds.
func (a *Compiler) Stage(last *types.Arrow) *Summary {
	key := stage{last.Contract, last.Index + 1}
	if a.stages[key] == nil {
		early := &types.Contract{Result: types.Formal{Name: "_", Type: types.Unit.Of()}, Held: last.Contract.Held}
		for _, p := range last.Contract.Params[:key.params] {
			early.Params = append(early.Params, types.Formal{Name: p.Name, Type: p.Type})
		}
		a.stages[key] = a.Summary(Reading{Contract: early})
	}
	return a.stages[key]
}

// Equal reports whether two summaries say the same of formals of the same types.
func (s *Summary) Equal(t *Summary) bool {
	same := func(f, g Formal) bool { return f.Value == g.Value && f.Mutable == g.Mutable && f.Output == g.Output }
	if s.Contract.IsDefault() || t.Contract.IsDefault() || s.Contract.Held != t.Contract.Held ||
		!slices.Equal(s.Contract.Implicit, t.Contract.Implicit) || !slices.EqualFunc(s.Formals, t.Formals, same) {
		return s == t
	}
	last := s.Formals[len(s.Formals)-1]
	for u := range last.Base + last.Size() {
		for v := range u + 1 {
			if s.Pre.Has(u, v) != t.Pre.Has(u, v) || s.Post.Has(u, v) != t.Post.Has(u, v) {
				return false
			}
		}
		if s.mutable.Has(u) != t.mutable.Has(u) {
			return false
		}
	}
	return true
}
