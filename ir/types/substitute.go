package types

// Substitute replaces each variable of t by what with returns for it.
// Contracts stay as they were declared.
func Substitute(t Type, with func(*Var) Type) Type {
	switch t := t.(type) {
	case *Var:
		return with(t)
	case *Data:
		if len(t.Args) == 0 {
			return t
		}
		args := make([]Type, len(t.Args))
		for i, arg := range t.Args {
			args[i] = Substitute(arg, with)
		}
		return &Data{t.Decl, args}
	case *Arrow:
		return &Arrow{Substitute(t.Param, with), Substitute(t.Result, with), t.Contract, t.Index}
	}
	return t
}

// Equal reports whether two types are the same but for their contracts.
func Equal(a, b Type) bool {
	if a == b {
		return true
	}
	if v, ok := a.(*Var); ok {
		w, ok := b.(*Var)
		return ok && v.Name == w.Name
	}
	return sameShape(a, b, Equal)
}

// Bindings maps type variables, by name, to types.
type Bindings map[string]Type

// Match extends the bindings so that general becomes instance, but for
// contracts, and reports whether it could.
func (b Bindings) Match(general, instance Type) bool {
	v, ok := general.(*Var)
	if !ok {
		return sameShape(general, instance, b.Match)
	}
	if bound, ok := b[v.Name]; ok {
		return Equal(bound, instance)
	}
	b[v.Name] = instance
	return true
}

// Apply substitutes the bindings in t.
func (b Bindings) Apply(t Type) Type {
	return Substitute(t, func(v *Var) Type {
		if bound, ok := b[v.Name]; ok {
			return bound
		}
		return v
	})
}

// sameShape reports whether a and b have one outermost form, with related parts.
func sameShape(a, b Type, related func(a, b Type) bool) bool {
	switch a := a.(type) {
	case *Data:
		b, ok := b.(*Data)
		if !ok || a.Decl != b.Decl {
			return false
		}
		for i := range a.Args {
			if !related(a.Args[i], b.Args[i]) {
				return false
			}
		}
		return true
	case *Arrow:
		b, ok := b.(*Arrow)
		return ok && related(a.Param, b.Param) && related(a.Result, b.Result)
	}
	return false
}
