package core

// This file has what a dump leaves unsaid. The printer shows a thing only where
// it differs from what these functions give, and the reader fills it in from them.

import (
	"slices"
	"strings"

	"pawns/ir/source"
	"pawns/ir/types"
)

// usualSource is the Source of a function with this name: f for Module.f.lambda1$2.
func usualSource(name string) string {
	if before, _, _ := strings.Cut(name, "$"); before != "" {
		name = before
	}
	if at := strings.LastIndex(name, ".lambda"); at > 0 {
		name = name[:at]
	}
	return source.WithoutModule(name)
}

// looksTemporary reports whether a name is one that Names could give to a temporary.
func looksTemporary(name string) bool {
	return len(name) > 1 && name[0] == 'v' && strings.Trim(name[1:], "0123456789") == ""
}

// usualInstance is the instance of f's type that takes args to result.
func usualInstance(f *Func, args []*Var, result types.Type) types.Type {
	if f.Type == nil || len(args) < f.Captured {
		return f.Type
	}
	if bindings := (types.Bindings{}); bindings.Match(f.Type, arrows(args[f.Captured:], result)) {
		return bindings.Apply(f.Type)
	}
	return f.Type
}

// forgetSpilledArrows allows for a text in which the type of a function still has arrows for the
// parameters that limit-arguments took from it. Those look like a result that is a function,
// so each such result becomes Word. It reports whether there was any.
func forgetSpilledArrows(p *Program) (found bool) {
	for _, f := range p.Funcs {
		own := f.Params[f.Captured:]
		if _, more := after(f.Type, len(own)).(*types.Arrow); more && p.spillsAfter(len(f.Params)) {
			f.Type, found = arrows(own, Word()), true
		}
	}
	return found
}

// arrows returns the type of a function from some variables to a result.
func arrows(params []*Var, result types.Type) types.Type {
	for _, param := range slices.Backward(params) {
		result = &types.Arrow{Param: param.Type, Result: result}
	}
	return result
}

// termScope has the types of the names that a condition has mentioned so far.
type termScope struct {
	contract *types.Contract
	named    map[string]types.Type
}

func newTermScope(c *types.Contract) *termScope {
	scope := &termScope{c, map[string]types.Type{c.Result.Name: c.Result.Type}}
	for _, formal := range c.Params {
		scope.named[formal.Name] = formal.Type
	}
	return scope
}

func (s *termScope) state(name string) *types.State {
	for _, use := range s.contract.Implicit {
		if use.State.Name == name {
			return use.State
		}
	}
	return nil
}

func (s *termScope) learn(t *types.Term) {
	if t.Kind == types.NameTerm {
		s.named[t.Name] = t.Type
	}
}

// known returns the type that t has by its names alone, or nil.
func (s *termScope) known(t *types.Term) types.Type {
	switch t.Kind {
	case types.NameTerm:
		return s.named[t.Name]
	case types.StateTerm:
		return t.State.Type
	case types.DerefTerm:
		if ref := s.known(t.Args[0]); types.Is(ref, types.Ref) {
			return ref.Parts()[0]
		}
	}
	return nil
}

// usual returns the type of t where a want is expected. Either may be nil.
func (s *termScope) usual(t *types.Term, want types.Type) types.Type {
	if known := s.known(t); known != nil {
		return known
	}
	return want
}

// argumentType returns the type that t expects of an argument, or nil.
func argumentType(t *types.Term, i int) types.Type {
	switch t.Kind {
	case types.DerefTerm:
		return types.Ref.Of(t.Type)
	case types.ConstructTerm:
		return t.Type.(*types.Data).Field(t.Con, i)
	}
	return nil
}
