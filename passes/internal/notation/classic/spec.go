package classic

import (
	"pawns/ir/surface"
	"pawns/passes/internal/notation/parsing"
)

// narrowed converts the `x` or `x^spec` after a `!`.
func (c *converter) narrowed(t *term) (surface.Name, *surface.Spec) {
	if t.is("^", 2) {
		return c.name(t.args[0], "a variable"), c.spec(t.args[1])
	}
	return c.name(t, "a variable"), nil
}

func (c *converter) spec(t *term) *surface.Spec {
	s := &surface.Spec{Span: c.span(t.extent)}
	switch {
	case t.is("!", 0):
		s.Kind = surface.UpdatedSpec
	case t.is("::", 2) && t.args[0].is("!", 0):
		s.Kind, s.Type = surface.UpdatedSpec, c.typ(t.args[1])
	case t.is("!", 1):
		return parsing.UpdatedOr(s.Span, c.spec(t.args[0]))
	case t.is("?", 0):
		s.Kind = surface.KeptSpec
	case t.is("...", 1):
		s.Kind, s.Args = surface.AnywhereSpec, convertAll(t.args, c.spec)
	case t.is("/", 2):
		s.Kind, s.Args = surface.EitherSpec, convertAll(t.args, c.spec)
	case t.kind != atom || !isName(t.name):
		panic(c.expected("a spec", t, "a spec is `!`, `(!::type)`, `?`, a constructor applied to specs, `...s`, `s / s` or a name"))
	case t.isAtom():
		s.Kind, s.Name = surface.NamedSpec, t.name
	default:
		s.Kind, s.Name, s.Args = surface.ConstructSpec, c.constructorName(t).Text, convertAll(t.args, c.spec)
	}
	return s
}
