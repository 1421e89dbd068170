package read

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"pawns/ir/fault"
	"pawns/ir/limits"
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/recovery"
)

// maxSuggestions bounds the searches for a similar name, each of which reads every name.
const maxSuggestions = 100

type resolver struct {
	diagnostics *source.Diagnostics
	scopes      scopes
	reported    map[source.Pos]bool // so that a copy does not repeat its original's errors
	child       func(*surface.Expr) // r.expr, allocated once

	// About the declaration at hand:
	function    string
	failed      bool
	typeParams  map[string]bool // nil where any type variable may be used
	locals      *locals
	inCondition bool
}

// fail reports an error in the declaration at hand.
func (r *resolver) fail(at source.Pos, code source.Code, format string, args ...any) *source.Diagnostic {
	r.failed = true
	if r.reported[at] {
		return &source.Diagnostic{}
	}
	r.reported[at] = true
	return r.diagnostics.Add(at, code, r.function, fmt.Sprintf(format, args...))
}

// lookup returns what a top-level name means. If nothing, the declaration fails.
func (r *resolver) lookup(space space, name string, at source.Pos) *entity {
	k := key{space, name}
	e := r.scopes.find(k, at)
	switch {
	case e == nil && r.scopes.excused(name, at), e != nil && r.scopes[at.File].broken[name] && e.function() == nil:
		r.failed = true
		return nil
	case e == nil:
		d := r.fail(at, source.Undefined, "the %s `%s` is not defined", space, k.spelling(at))
		if len(r.reported) <= maxSuggestions {
			r.scopes.explainUndefined(d, k, at, r.scopes.names(space, at))
		}
	case r.checkClash(k, at):
		return nil
	}
	return e
}

// checkClash reports the use of a name that has several meanings, and whether this is one.
func (r *resolver) checkClash(k key, at source.Pos) bool {
	meanings := r.scopes.clash(k, at)
	if meanings != nil {
		reportClash(r.fail(at, source.Import, "%s", ambiguous(k, at)), meanings)
	}
	return meanings != nil
}

// applied resolves the name of a type or constructor, which is given so many
// arguments. Sugar means the built-in one, whatever is in scope.
func (r *resolver) applied(space space, name *string, at source.Pos, args int) {
	e := r.lookup(space, *name, at)
	if e != nil && space == constructors {
		e = cmp.Or(r.constructorNamed(e.spelling(at), args, at), e)
	}
	if e == nil {
		return
	}
	if e.arity != args {
		written := e.spelling(at)
		d := r.fail(at, source.Type, "the %s `%s` takes %s, but has %d here", space, written, arguments(e.arity), args)
		if space == typeNames && args == 0 {
			example := at.Spell(strings.Repeat(" Int", e.arity), "(int"+strings.Repeat(", int", e.arity-1)+")")
			d.Help = fmt.Sprintf("say what it holds, as in `%s%s`", written, example)
		}
	}
	*name = e.unique
}

func arguments(n int) string {
	if n == 1 {
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", n)
}

// declaration resolves the names in d, and reports whether it could.
func (r *resolver) declaration(d surface.Decl) bool {
	defer fault.In(surface.FunctionOf(d))
	r.function, r.failed, r.typeParams = surface.FunctionOf(d), false, nil
	switch d := d.(type) {
	case *surface.DataDecl:
		r.declareTypeParams(d.Params)
		for _, c := range d.Constructors {
			r.failed = r.failed || r.scopes[d.Pos.File].broken[c.Name.Text]
			r.checkWidth(c.Name.Pos, len(c.Fields), "this constructor has more than %d fields")
			r.types(c.Fields)
		}
	case *surface.AliasDecl:
		r.declareTypeParams(d.Params)
		r.typ(d.Type)
	case *surface.SpecDecl:
		r.spec(d.Spec)
	case *surface.StateDecl:
		r.spec(d.Spec)
		r.typ(d.Type)
	case *surface.Func:
		if r.typ(d.Signature); r.failed {
			d.Signature = nil
		}
		r.locals.reset()
		r.params(d.Params)
		if d.Body != nil {
			r.block(d.Body)
		}
		if r.failed {
			recovery.DropBody(d)
		}
	}
	return !r.failed
}

func (r *resolver) checkWidth(at source.Pos, width int, format string) {
	if width > limits.Width {
		r.fail(at, source.Limit, format, limits.Width)
	}
}

// join brings into scope what every branch bound. Each case of a nest passes all of it on.
func (r *resolver) join(at source.Pos, branches [][]variable) {
	before := len(r.locals.trail)
	if r.locals.carried > limits.Carried {
		return
	}
	r.locals.join(branches)
	if r.locals.carried += len(r.locals.trail) - before; r.locals.carried > limits.Carried {
		r.fail(at, source.Limit, "more than %d variables outlive the cases of this declaration", limits.Carried).Help = "split it into smaller definitions"
	}
}

func (r *resolver) declareTypeParams(params []surface.Name) {
	if len(params) > 0 {
		r.checkWidth(params[0].Pos, len(params), "this type has more than %d parameters")
	}
	r.typeParams = map[string]bool{}
	for _, p := range params {
		if r.typeParams[p.Text] {
			r.fail(p.Pos, source.Redefined, "the type variable `%s` is declared twice", capitalised(p.Text, p.Pos))
		}
		r.typeParams[p.Text] = true
	}
}

func (r *resolver) types(ts []surface.TypeExpr) {
	for _, t := range ts {
		r.typ(t)
	}
}

func (r *resolver) typ(t surface.TypeExpr) {
	switch t := t.(type) {
	case *surface.TypeVar:
		switch {
		case r.typeParams[t.Name]:
		case (t.Name == "int" || t.Name == "bool") && t.Pos.Notation() == source.Paper:
			meant := source.Recase(t.Name, unicode.ToUpper)
			d := r.fail(t.Pos, source.Type, "`%s` would be a type variable; the type is `%s`", t.Name, meant)
			d.Edits = []source.Edit{{Pos: t.Pos, Length: len(t.Name), Text: meant}}
		case r.typeParams != nil:
			d := r.fail(t.Pos, source.Undefined, "the type variable `%s` is not a parameter of this type", capitalised(t.Name, t.Pos))
			d.Help = t.Pos.Spell("add it before the `=`", "add it in parentheses after the type's name")
		}
	case *surface.TypeApp:
		if !t.Builtin {
			r.applied(typeNames, &t.Name, t.Pos, len(t.Args))
		}
		r.types(t.Args)
	case *surface.TypeArrow:
		r.types(t.Params)
		r.typ(t.Result)
		for _, item := range t.Implicit {
			r.implicit(&item.State)
		}
		if t.Sharing != nil {
			r.sharing(t.Sharing)
		}
	}
}

func (r *resolver) implicit(name *surface.Name) {
	if !r.scopes.isOnlyDeclared(*name) {
		e := r.lookup(values, name.Text, name.Pos)
		if e == nil {
			return
		}
		if e.isState() {
			name.Text = e.unique
			return
		}
	}
	r.fail(name.Pos, source.State, "`%s` is not a state variable", name.Text).Help = "one is declared as " + name.Pos.Spell("`!name :: Ref T`", "`!name :: ref(t).`")
}

func (r *resolver) sharing(s *surface.Sharing) {
	outerLocals, outerInCondition := r.locals, r.inCondition
	r.locals, r.inCondition = newLocals(), false
	r.params(append(slices.Clip(s.Params), &surface.Param{Name: s.Result}))
	r.inCondition = true
	for _, condition := range []*surface.Block{s.Pre, s.Post} {
		if condition != nil {
			r.block(condition)
		}
	}
	r.locals, r.inCondition = outerLocals, outerInCondition
}

func (r *resolver) params(params []*surface.Param) {
	for _, p := range params {
		r.bind(p.Name.Text, binding{at: p.Name.Pos})
		r.spec(p.Spec)
	}
}

func (r *resolver) spec(s *surface.Spec) {
	if s == nil {
		return
	}
	if s.Kind == surface.NamedSpec && r.scopes.find(key{specs, s.Name}, s.Pos) == nil {
		if c := r.constructorNamed(s.Name, 0, s.Pos); c != nil && c.arity == 0 {
			s.Kind, s.Name = surface.ConstructSpec, c.name
		}
	}
	switch s.Kind {
	case surface.ConstructSpec:
		r.applied(constructors, &s.Name, s.Pos, len(s.Args))
	case surface.NamedSpec:
		r.applied(specs, &s.Name, s.Pos, 0)
	}
	r.typ(s.Type)
	for _, arg := range s.Args {
		r.spec(arg)
	}
}
