package typing

import (
	"fmt"
	"slices"
	"strconv"

	"pawns/ir/limits"
	"pawns/ir/types"
)

// unknown is a type that inference has not yet found.
type unknown struct {
	is    types.Type // nil until it is found
	level int        // how many bindings enclose the outermost place that knows of it
	// generic is set while this is a variable of a polymorphic local.
	generic *generic
	// origins are the generic variables of which this is an instance.
	origins []*generic
}

func (*unknown) Parts() []types.Type { return nil }

// tooLarge is the panic by which a walk over an oversized type ends. It says which limit that is past.
type tooLarge string

// solver solves equations between types. It ignores contracts, which the sharing
// analysis compares; an unknown keeps those of the first type that it meets.
type solver struct {
	level int
	steps int  // of the walk at hand
	work  *int // the steps in large types, in the whole program
	trail []saved
	// fixed is the generic variables that unification has made ordinary.
	fixed []*generic
}

type saved struct {
	u   *unknown
	was unknown
}

func (s *solver) fresh() *unknown { return &unknown{level: s.level} }

func resolve(t types.Type) types.Type {
	for {
		u, ok := t.(*unknown)
		if !ok || u.is == nil {
			return t
		}
		t = u.is
	}
}

func (s *solver) step() {
	if s.steps++; s.steps > limits.TypeSize {
		panic(tooLarge(fmt.Sprintf("a type in this declaration has more than %d parts", limits.TypeSize)))
	}
	if s.steps > limits.SmallType {
		if *s.work++; *s.work > limits.TypeWork {
			panic(tooLarge(fmt.Sprintf("the large types of this declaration take inference past %d steps", limits.TypeWork)))
		}
	}
}

// unify makes two types equal, or else changes nothing and returns false.
func (s *solver) unify(a, b types.Type) bool { return s.unifyAll(a, []types.Type{b}) }

func (s *solver) unifyAll(a types.Type, others []types.Type) bool {
	s.trail = s.trail[:0]
	fixed := len(s.fixed)
	for _, b := range others {
		if s.steps = 0; !s.equate(a, b) {
			for _, old := range slices.Backward(s.trail) {
				*old.u = old.was
			}
			s.fixed = s.fixed[:fixed]
			return false
		}
	}
	return true
}

func (s *solver) equate(a, b types.Type) bool {
	s.step()
	if a, b = resolve(a), resolve(b); a == b {
		return true
	}
	if u, ok := b.(*unknown); ok {
		return s.bind(u, a)
	}
	switch a := a.(type) {
	case *unknown:
		return s.bind(a, b)
	case *types.Data:
		return types.Is(b, a.Decl) && slices.EqualFunc(a.Args, b.Parts(), s.equate)
	case *types.Arrow:
		b, ok := b.(*types.Arrow)
		return ok && s.equate(a.Param, b.Param) && s.equate(a.Result, b.Result)
	}
	return types.Equal(a, b)
}

func (s *solver) bind(u *unknown, t types.Type) bool {
	s.change(u)
	occurs := false
	s.eachUnknown(t, func(inner *unknown) {
		occurs = occurs || inner == u
		s.change(inner)
		inner.level = min(inner.level, u.level)
	})
	if occurs {
		return false
	}
	if other, ok := t.(*unknown); ok && len(u.origins) > 0 {
		other.origins = append(slices.Clip(other.origins), u.origins...)
	}
	u.is = t
	return true
}

// change prepares an unknown for being constrained, after which it cannot be generic.
func (s *solver) change(u *unknown) {
	s.trail = append(s.trail, saved{u, *u})
	if g := u.generic; g != nil {
		u.generic, u.level = nil, g.owner.level
		s.fixed = append(s.fixed, g)
	}
}

func (s *solver) eachUnknown(t types.Type, visit func(*unknown)) {
	s.step()
	switch t := resolve(t).(type) {
	case *unknown:
		visit(t)
	case *types.Data:
		for _, arg := range t.Args {
			s.eachUnknown(arg, visit)
		}
	case *types.Arrow:
		s.eachUnknown(t.Param, visit)
		s.eachUnknown(t.Result, visit)
	}
}

// unknowns offers each unknown of t, perhaps more than once.
func (s *solver) unknowns(t types.Type, visit func(*unknown)) {
	s.steps = 0
	s.eachUnknown(t, visit)
}

// replace returns t with what with gives for each unknown, and no solved one left.
func (s *solver) replace(t types.Type, with func(*unknown) types.Type) types.Type {
	s.steps = 0
	return s.rebuild(t, with)
}

func (s *solver) rebuild(t types.Type, with func(*unknown) types.Type) types.Type {
	s.step()
	switch t := resolve(t).(type) {
	case *unknown:
		return with(t)
	case *types.Data:
		rebuilt := t
		for i, arg := range t.Args {
			if replaced := s.rebuild(arg, with); replaced != arg {
				if rebuilt == t {
					rebuilt = t.Decl.Of(slices.Clone(t.Args)...)
				}
				rebuilt.Args[i] = replaced
			}
		}
		return rebuilt
	case *types.Arrow:
		param, result := s.rebuild(t.Param, with), s.rebuild(t.Result, with)
		if param == t.Param && result == t.Result {
			return t
		}
		return &types.Arrow{Param: param, Result: result, Contract: t.Contract, Index: t.Index}
	default:
		return t
	}
}

// instantiate puts an unknown for each variable of t that is not among the rigid ones.
func (s *solver) instantiate(t types.Type, rigid *names) types.Type {
	s.unknowns(t, func(*unknown) {}) // which bounds its size
	if !hasVariable(t) {
		return t
	}
	unknowns := types.Bindings{}
	return types.Substitute(t, func(v *types.Var) types.Type {
		if rigid != nil && rigid.taken[v.Name] {
			return v
		}
		if unknowns[v.Name] == nil {
			unknowns[v.Name] = s.fresh()
		}
		return unknowns[v.Name]
	})
}

func hasVariable(t types.Type) bool {
	if arrow, ok := t.(*types.Arrow); ok {
		return hasVariable(arrow.Param) || hasVariable(arrow.Result)
	}
	_, isVariable := t.(*types.Var)
	return isVariable || slices.ContainsFunc(t.Parts(), hasVariable)
}

// construct returns the type that a constructor builds, with the arguments of
// want if that is the same data type, and unknown ones otherwise.
func (s *solver) construct(con *types.Constructor, want types.Type) *types.Data {
	if data, ok := resolve(want).(*types.Data); ok && data.Decl == con.Owner {
		return data
	}
	args := make([]types.Type, len(con.Owner.Params))
	for i := range args {
		args[i] = s.fresh()
	}
	return con.Owner.Of(args...)
}

// names invents type variables that differ from those in use.
type names struct {
	taken map[string]bool
	next  int
}

func namesIn(ts ...types.Type) *names {
	n := &names{taken: map[string]bool{}}
	var visit func(t types.Type)
	visit = func(t types.Type) {
		if v, ok := resolve(t).(*types.Var); ok {
			n.taken[v.Name] = true
		}
		for _, part := range resolve(t).Parts() {
			visit(part)
		}
	}
	for _, t := range ts {
		visit(t)
	}
	return n
}

func (n *names) fresh() *types.Var {
	for {
		name := string(rune('a' + n.next%26))
		if n.next >= 26 {
			name += strconv.Itoa(n.next / 26)
		}
		if n.next++; !n.taken[name] {
			return &types.Var{Name: name}
		}
	}
}

// settle makes an unknown a new type variable for good.
func (n *names) settle(u *unknown) types.Type {
	u.is = n.fresh()
	return u.is
}
