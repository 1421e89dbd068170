package read

// What is special about names in a classic file. There a constructor is written like a
// variable, so the parser leaves each as an Ident or a VarPattern, and arity tells them apart.

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/ir/types"
)

func isCapitalised(name string) bool { return source.Recase(name, unicode.ToLower) != name }

// capitalised returns the name in the tree of a type that is written so at a position.
func capitalised(written string, at source.Pos) string {
	switch {
	case at.Notation() != source.Classic:
		return written
	case written == "void":
		return types.Unit.Name
	}
	return source.Recase(written, unicode.ToUpper)
}

// spelling returns the name as it is written at a position.
func (k key) spelling(at source.Pos) string {
	switch {
	case at.Notation() != source.Classic || k.space == values || k.space == specs:
		return k.name
	case k.name == types.Unit.Name:
		return "void"
	case k == key{constructors, types.Pair.Name} && !isWrittenAt("pair", at):
		return "t2"
	}
	return source.Recase(k.name, unicode.ToLower)
}

// classicBuiltins picks from the prelude's private functions those that the original has built in.
func classicBuiltins(prelude table) table {
	apply := key{values, "apply"}
	return table{apply: prelude[apply]}
}

// exportImpSpans returns where the declarations stand that a classic module lists in export_imp.
func exportImpSpans(m *surface.Module) (spans []surface.Span) {
	listed := map[string]bool{}
	for _, item := range m.Exports {
		if item.Open {
			listed[item.Name.Text], listed[capitalised(item.Name.Text, item.Name.Pos)] = true, true
		}
	}
	for _, d := range surface.Each(m.Decls()) {
		if listed[d.Declares().Text] {
			spans = append(spans, *d.At())
		}
	}
	slices.SortFunc(spans, func(a, b surface.Span) int { return cmp.Compare(a.Pos.Offset, b.Pos.Offset) })
	return spans
}

// constructorNamed returns the constructor that an atom of a classic file may name, or nil.
// One that takes so many arguments is preferred, even if it is a built-in one that is shadowed.
func (r *resolver) constructorNamed(atom string, args int, at source.Pos) (first *entity) {
	if at.Notation() != source.Classic {
		return nil
	}
	k := key{constructors, capitalised(atom, at)}
	builtins := r.scopes[at.File].builtins
	candidates := []*entity{r.scopes.find(k, at), r.scopes.find(key{constructors, withArity(k.name, args)}, at), builtins[k]}
	if pair := (key{constructors, types.Pair.Name}); atom == "t2" {
		candidates = append(candidates, r.scopes.find(pair, at), builtins[pair])
	}
	for _, c := range candidates {
		switch {
		case c == nil || c.name == types.Pair.Name && c.isT2() != (atom == "t2"):
		case c.arity == args:
			return c
		case first == nil:
			first = c
		}
	}
	return first
}

// withArity names a constructor that differs only in its arity from an earlier one of its module.
func withArity(name string, arity int) string { return name + "'" + strconv.Itoa(arity) }

// isT2 tells a constructor written t2 from one written pair: both are Pair in the tree.
func (e *entity) isT2() bool { return e.site == nil || isWrittenAt("t2", e.site.Pos) }

func isWrittenAt(text string, at source.Pos) bool {
	return at.IsValid() && strings.HasPrefix(at.File.Text[at.Offset:], text)
}

// asConstructor returns the constructor that n means when it has so many arguments, or nil.
func (r *resolver) asConstructor(n *surface.Ident, args int) *entity {
	c := r.constructorNamed(n.Name, args, n.Pos)
	if c == nil || n.Renamed != nil || isNotional(c.unique) && !r.inCondition {
		return nil
	}
	fits := c.arity == args
	if r.locals.has(n.Name) && (args == 0 || !fits) || r.inCondition && args == 0 && !fits {
		return nil
	}
	// The program's own name comes before a predefined one; otherwise arity decides.
	switch value := r.scopes.find(key{values, n.Name}, n.Pos); {
	case value == nil || r.inCondition || value.site.Pos.IsBundled() && c.site != nil:
		return c
	case !fits || c.site == nil && args > 0 && value.function() != nil && len(value.function().Params) == args:
		return nil
	}
	return c
}

// namesConstructor reports whether the head of an application in a condition is an atom
// meant as a constructor. One that names nothing at all is an undefined constructor.
func (r *resolver) namesConstructor(head surface.Expr, args int) bool {
	n, ok := head.(*surface.Ident)
	switch {
	case !ok || n.Pos.Notation() != source.Classic:
		return false
	case r.asConstructor(n, args) != nil:
		return true
	case r.locals.has(n.Name) || r.scopes.find(key{values, n.Name}, n.Pos) != nil:
		return false
	}
	return r.lookup(constructors, capitalised(n.Name, n.Pos), n.Pos) == nil
}

// classicConstant resolves a variable pattern if it is the name of a constructor with no arguments.
func (r *resolver) classicConstant(p *surface.Pattern) bool {
	c := r.constructorNamed(p.Name, 0, p.Pos)
	if p.Kind != surface.VarPattern || c == nil || c.arity > 0 {
		return false
	}
	r.checkClash(c.key, p.Pos)
	p.Kind, p.Name, p.Builtin = surface.ConPattern, c.unique, c.site == nil
	return true
}

// dropBareSignatures removes the signatures that have no definition, as the original ignores
// them. One stays, to be reported, if it looks meant for a function that has none.
func (s *scope) dropBareSignatures() {
	unsigned := map[string]bool{}
	for _, f := range s.module.Funcs {
		unsigned[f.Name.Text] = true
	}
	for _, signature := range s.module.Signatures {
		delete(unsigned, signature.Name.Text)
	}
	s.signatures = slices.DeleteFunc(slices.Clone(s.signatures), func(signature *surface.Signature) bool {
		name := signature.Name
		if s.own[key{values, name.Text}] != nil || s.broken[name.Text] || source.Nearest(name.Text, maps.Keys(unsigned)) != "" {
			return false
		}
		s.bare[name.Text] = name.Pos
		return true
	})
}

// isOnlyDeclared reports whether all that a name has is a signature that was dropped.
func (all scopes) isOnlyDeclared(name surface.Name) bool {
	return all[name.Pos.File].bare[name.Text].IsValid() && all.find(key{values, name.Text}, name.Pos) == nil
}
