package parsing

import "pawns/ir/surface"

// StateSpec makes a spec of what a state variable holds into one of the variable,
// whose own cell can always be updated:  s  =>  Ref (! / s).
func StateSpec(held *surface.Spec) *surface.Spec {
	if held == nil {
		return nil
	}
	return &surface.Spec{Span: held.Span, Kind: surface.ConstructSpec, Name: "Ref", Args: []*surface.Spec{UpdatedOr(held.Span, held)}}
}

// UpdatedOr returns the spec `! / below`.
func UpdatedOr(at surface.Span, below *surface.Spec) *surface.Spec {
	return &surface.Spec{Span: at, Kind: surface.EitherSpec, Args: []*surface.Spec{{Span: at, Kind: surface.UpdatedSpec}, below}}
}

// IsStateSpec reports whether StateSpec made s: what it adds has the span of what is held.
func IsStateSpec(s *surface.Spec) bool {
	return s.Kind == surface.ConstructSpec && len(s.Args) == 1 && s.Args[0].Span == s.Span
}
