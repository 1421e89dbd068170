package classic

import (
	"slices"
	"strconv"
	"unicode"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/notation/parsing"
)

func (c *converter) typ(t *term) surface.TypeExpr {
	switch {
	case t.kind == variable:
		return &surface.TypeVar{Span: c.span(t.extent), Name: c.typeVariable(t).Text}
	case t.is("->", 2):
		return c.arrow(t)
	case t.isClause():
		panic(c.errorAt(t, "`"+t.name+"` must follow a function type with its arrows written out", ""))
	case t.is(",", 2):
		panic(c.expected("a type", t, "the type of a pair is `pair(A, B)`"))
	case t.is(";", 2):
		panic(c.expected("a type", t, "a type with constructors is declared with `--->`"))
	}
	name := c.typeName(t).Text
	return &surface.TypeApp{Span: c.span(t.extent), Name: name, Builtin: name == "()", Args: convertAll(t.args, c.typ)}
}

// typeVariable respells a variable. No Prolog variable has a prime, so those made here are new.
func (c *converter) typeVariable(t *term) surface.Name {
	name := surface.Name{Span: c.span(t.extent), Text: source.Recase(t.name, unicode.ToLower)}
	switch t.name {
	case "_":
		c.anonymousVars++
		name.Text = "_'" + strconv.Itoa(c.anonymousVars)
	case "Int", "Bool": // The paper notation takes `int` and `bool` for slips.
		name.Text += "'"
	}
	return name
}

// arrow converts `a -> b -> result clauses`. The clauses bind tighter than the
// arrows, so the reader has left them on the result.
func (c *converter) arrow(t *term) *surface.TypeArrow {
	arrow := &surface.TypeArrow{Span: c.span(t.extent)}
	for ; t.is("->", 2); t = t.args[1] {
		arrow.Params = append(arrow.Params, c.typ(t.args[0]))
	}
	parts := clauses(t, nil)
	arrow.Result = c.typ(parts[0])
	seen := map[string]bool{}
	for clause := range slices.Chunk(parts[1:], 2) {
		switch word, body := clause[0], clause[1]; {
		case word.name == "implicit":
			arrow.Implicit = append(arrow.Implicit, c.implicits(body)...)
		case seen[word.name]:
			panic(c.errorAt(word, "this type already has a `"+word.name+"` clause", ""))
		case word.name == "sharing":
			arrow.Sharing = c.sharing(word, body)
		case arrow.Sharing == nil:
			panic(c.errorAt(word, "`"+word.name+"` needs a `sharing` clause before it", "name the parameters and the result, as in `sharing f(x, y) = r`"))
		case word.name == "pre":
			arrow.Sharing.Pre = c.condition(body)
		case isInferred(body):
			arrow.Sharing.Inferred = true
		default:
			arrow.Sharing.Post = c.condition(body)
		}
		seen[clause[0].name] = true
		if text := clause[1].wrapped; clause[0].name == "post" {
			arrow.Sharing.PostAt = c.span(text)
		} else if arrow.Sharing != nil && !seen["post"] {
			arrow.Sharing.PostAt = c.span(extent{text.end, text.end})
		}
	}
	return arrow
}

func (t *term) isClause() bool {
	return t.isOperator && (t.is("implicit", 2) || t.is("sharing", 2) || t.is("pre", 2) || t.is("post", 2))
}

// clauses appends the parts of t as they are written: an operand, then each clause's word and operand.
func clauses(t *term, parts []*term) []*term {
	if !t.isClause() {
		return append(parts, t)
	}
	return clauses(t.args[1], append(clauses(t.args[0], parts), t))
}

func (c *converter) implicits(list *term) (items []*surface.Implicit) {
	for _, t := range list.chain(",") {
		if t.is("ro", 1) || t.is("rw", 1) || t.is("wo", 1) {
			items = append(items, &surface.Implicit{Access: t.name, State: c.name(t.args[0], "a state variable")})
		} else if !t.is("void", 0) {
			panic(c.expected("`ro`, `rw` or `wo` and a state variable", t, ""))
		}
	}
	return items
}

func (c *converter) sharing(word, equation *term) *surface.Sharing {
	call, result := c.sides(equation, "`f(x, y) = r`")
	if call.kind != atom {
		panic(c.expected("the name of a function", call, ""))
	}
	param := func(t *term) *surface.Param {
		if t.is("::", 2) { // The original ignores a type here.
			t = t.args[0]
		}
		return c.param(t)
	}
	s := &surface.Sharing{Span: c.span(extent{word.head.start, equation.wrapped.end}), Params: convertAll(call.args, param)}
	if s.Result = c.binder(result); result.is("void", 0) {
		s.Result.Text = "_"
	}
	return s
}

// condition returns nil for nosharing.
func (c *converter) condition(t *term) *surface.Block {
	if unbraced(t).isNoSharing() {
		return nil
	}
	outer := c.inCondition
	c.inCondition = true
	defer func() { c.inCondition = outer }()
	return c.block(t)
}

func (t *term) isNoSharing() bool { return t.is("nosharing", 0) || t.is("noshared", 0) }

func isInferred(t *term) bool {
	t = unbraced(t)
	return t.is("inferred", 0) || t.is("=", 2) && t.args[0].isAtom() && t.args[1].is("inferred", 0)
}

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
