package read

// When two declarations are of one type.

import (
	"slices"
	"strings"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/ir/types"
)

// mergeRepeatedTypes makes one type of those that several modules declare alike, if
// one of the two is classic. The declaration nearest the root is kept.
func (all scopes) mergeRepeatedTypes(modules []*surface.Module) {
	kept := map[key][]*entity{}
	for _, m := range slices.Backward(modules) {
		s := all[m.File]
		for _, e := range s.declared {
			if e.space != typeNames || s.broken[e.name] {
				continue
			}
			i := slices.IndexFunc(kept[e.key], func(other *entity) bool {
				return (&comparison{all, map[[2]surface.TypeExpr]bool{}}).declarations(e, other)
			})
			if i < 0 {
				kept[e.key] = append(kept[e.key], e)
				continue
			}
			e.same = kept[e.key][i]
			for _, k := range constructorKeys(e) {
				if c := s.own[k]; c.decl == e.decl {
					c.same = all[e.same.site.Pos.File].own[k]
				}
			}
		}
		s.declared = slices.DeleteFunc(s.declared, func(e *entity) bool { return e.same != nil })
	}
}

// comparison takes two types to be the same until it finds a difference, so it ends on recursive ones.
type comparison struct {
	scopes  scopes
	assumed map[[2]surface.TypeExpr]bool
}

func (c *comparison) declarations(a, b *entity) bool {
	if a == nil || b == nil || a.key != b.key || a.arity != b.arity {
		return false
	}
	if a == b || a.site == nil || b.site == nil {
		return a == b
	}
	if a.site.Pos.Notation() != source.Classic && b.site.Pos.Notation() != source.Classic {
		return false
	}
	switch x := a.decl.(type) {
	case *surface.AliasDecl:
		y, ok := b.decl.(*surface.AliasDecl)
		return ok && c.under(x.Params, y.Params)(x.Type, y.Type)
	case *surface.DataDecl:
		y, ok := b.decl.(*surface.DataDecl)
		return ok && slices.EqualFunc(x.Constructors, y.Constructors, func(p, q *surface.ConstructorDecl) bool {
			return p.Name.Text == q.Name.Text && slices.EqualFunc(p.Fields, q.Fields, c.under(x.Params, y.Params))
		})
	}
	return false
}

// under returns the test for two types, from declarations with the given parameters.
func (c *comparison) under(left, right []surface.Name) (same func(a, b surface.TypeExpr) bool) {
	return func(a, b surface.TypeExpr) bool {
		if c.assumed[[2]surface.TypeExpr{a, b}] {
			return true
		}
		c.assumed[[2]surface.TypeExpr{a, b}] = true
		if expanded := c.expansion(a); expanded != nil {
			return same(expanded, b)
		}
		if expanded := c.expansion(b); expanded != nil {
			return same(a, expanded)
		}
		switch x := a.(type) {
		case *surface.TypeVar:
			y, ok := b.(*surface.TypeVar)
			return ok && position(left, x) == position(right, y)
		case *surface.TypeApp:
			y, ok := b.(*surface.TypeApp)
			return ok && c.declarations(c.head(x), c.head(y)) && slices.EqualFunc(x.Args, y.Args, same)
		case *surface.TypeArrow:
			y, ok := b.(*surface.TypeArrow)
			return ok && slices.EqualFunc(x.Params, y.Params, same) && same(x.Result, y.Result) && c.clauses(x, y)
		}
		return false
	}
}

func (c *comparison) head(t *surface.TypeApp) *entity {
	k := key{typeNames, t.Name}
	if t.Builtin {
		return c.scopes[t.Pos.File].builtins[k]
	}
	return c.scopes.find(k, t.Pos)
}

// expansion returns what t stands for if it is an alias with no parameters, or else nil.
func (c *comparison) expansion(t surface.TypeExpr) surface.TypeExpr {
	if app, ok := t.(*surface.TypeApp); ok && len(app.Args) == 0 && c.head(app) != nil {
		if alias, ok := c.head(app).decl.(*surface.AliasDecl); ok && len(alias.Params) == 0 {
			return alias.Type
		}
	}
	return nil
}

// clauses reports whether two arrows use the same state, and have sharing clauses written alike.
func (c *comparison) clauses(a, b *surface.TypeArrow) bool {
	state := func(i *surface.Implicit) *entity { return c.scopes.find(key{values, i.State.Text}, i.State.Pos) }
	words := func(s *surface.Sharing) string {
		if s == nil {
			return ""
		}
		return strings.Join(strings.Fields(s.Pos.File.Text[s.Pos.Offset:s.End]), "")
	}
	return words(a.Sharing) == words(b.Sharing) && slices.EqualFunc(a.Implicit, b.Implicit, func(x, y *surface.Implicit) bool {
		return x.Access == y.Access && state(x) == state(y)
	})
}

func position(params []surface.Name, v *surface.TypeVar) int {
	return slices.IndexFunc(params, func(p surface.Name) bool { return p.Text == v.Name })
}

// repeatsBuiltin reports whether d declares just what a built-in type is.
func repeatsBuiltin(d *surface.DataDecl) bool {
	builtins := types.Builtins()
	i := slices.IndexFunc(builtins, func(b *types.DataType) bool { return b.Name == d.Name.Text })
	if i < 0 {
		return false
	}
	b := builtins[i]
	if b == types.Ref || b == types.Array || len(b.Params) != len(d.Params) || len(b.Constructors) != len(d.Constructors) {
		return false
	}
	var same func(surface.TypeExpr, types.Type) bool
	same = func(written surface.TypeExpr, t types.Type) bool {
		switch written := written.(type) {
		case *surface.TypeVar:
			i := position(d.Params, written)
			return i >= 0 && types.Equal(b.Params[i], t)
		case *surface.TypeApp:
			return written.Name == b.Name && types.Is(t, b) && slices.EqualFunc(written.Args, t.Parts(), same)
		}
		return false
	}
	for _, c := range b.Constructors {
		if !slices.ContainsFunc(d.Constructors, func(written *surface.ConstructorDecl) bool {
			return written.Name.Text == c.Name && slices.EqualFunc(written.Fields, c.Fields, same)
		}) {
			return false
		}
	}
	return true
}
