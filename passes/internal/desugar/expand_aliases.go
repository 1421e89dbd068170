package desugar

// expand-aliases replaces type aliases and named specs by copies of their definitions:
//
//	type Stack a = List a
//	push :: Ref (Stack Int) -> ()    =>    push :: Ref (List Int) -> ()

import (
	"fmt"
	"slices"

	"pawns/ir/limits"
	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/recovery"
)

// ExpandAliases leaves no alias and no named spec.
func ExpandAliases(p *surface.Program, diagnostics *source.Diagnostics) {
	for _, m := range p.Modules {
		if len(m.Aliases)+len(m.Specs) == 0 {
			continue
		}
		x := expander{
			diagnostics: diagnostics, progress: map[surface.Decl]progress{},
			aliases: map[string]*surface.AliasDecl{}, specs: map[string]*surface.SpecDecl{},
		}
		for _, a := range m.Aliases {
			x.aliases[a.Name.Text] = a
		}
		for _, s := range m.Specs {
			x.specs[s.Name.Text] = s
		}
		for _, d := range surface.Each(m.Decls()) {
			x.expand(d)
		}
		recovery.DropDeclarations(m, x.broken)
		m.Aliases, m.Specs = nil, nil
	}
}

type progress int

const (
	untouched progress = iota
	underWay
	expanded
	failed
)

type expander struct {
	diagnostics *source.Diagnostics
	aliases     map[string]*surface.AliasDecl
	specs       map[string]*surface.SpecDecl
	progress    map[surface.Decl]progress
	broken      []surface.Decl
	total       int // see charge
}

// expand rewrites d, unless that is done already.
func (x *expander) expand(d surface.Decl) {
	if x.progress[d] != untouched {
		return
	}
	x.progress[d] = underWay
	if f, ok := d.(*surface.Func); ok {
		signature := &surface.Signature{Name: surface.Name{Text: f.Source}, Type: f.Signature}
		f.Signature = nil
		if x.rewrite(signature) {
			defer func() { f.Signature = signature.Type }()
		} else {
			recovery.DropBody(f)
		}
	}
	if x.rewrite(d) {
		x.progress[d] = expanded
	} else {
		x.progress[d], x.broken = failed, append(x.broken, d)
	}
}

// rewrite replaces the names in d, and reports whether it could.
func (x *expander) rewrite(d surface.Decl) bool {
	ok := true
	usable := func(definition surface.Decl, at source.Pos, size func() int) bool {
		x.expand(definition)
		name := definition.Declares().Text
		switch {
		case !ok || x.progress[definition] == failed:
		case x.progress[definition] == underWay:
			e := x.diagnostics.Add(at, source.Type, "", fmt.Sprintf("`%s` is defined in terms of itself", name))
			e.Help = "only " + at.Spell("a `data` type", "a type declared with `--->`") + " can be recursive; a spec reaches any depth with `...`"
		default:
			problem := x.charge(size())
			if problem == "" {
				return true
			}
			x.diagnostics.Add(at, source.Limit, surface.FunctionOf(d), fmt.Sprintf("`%s` %s", name, problem))
		}
		ok = false
		return false
	}
	v := surface.Visitor{
		Type: func(slot *surface.TypeExpr) {
			if use, isApp := (*slot).(*surface.TypeApp); isApp {
				if alias := x.aliases[use.Name]; alias != nil && usable(alias, use.Pos, func() int { return instanceSize(alias, use) }) {
					*slot = instantiate(alias, use)
				}
			}
		},
		Spec: func(use *surface.Spec) {
			if named := x.specs[use.Name]; use.Kind == surface.NamedSpec && usable(named, use.Pos, func() int { return surface.Size(named) }) {
				span := use.Span
				*use = *surface.Clone(named.Spec)
				use.Span = span
			}
		},
	}
	v.Decl(d)
	return ok
}

// charge counts the nodes of one expansion, and says which limit they are past, if any.
func (x *expander) charge(size int) string {
	if size > limits.Expansion {
		return fmt.Sprintf("expands to more than %d parts here", limits.Expansion)
	}
	if x.total += max(size-limits.SmallType, 0); size > limits.SmallType && x.total > limits.Expansions {
		return fmt.Sprintf("takes the expansions of this program past %d parts", limits.Expansions)
	}
	return ""
}

// eachParam offers each use of a parameter in an alias, with the parameter's index.
func eachParam(alias *surface.AliasDecl, visit func(slot *surface.TypeExpr, i int)) {
	v := surface.Visitor{Type: func(slot *surface.TypeExpr) {
		if t, ok := (*slot).(*surface.TypeVar); ok {
			if i := slices.IndexFunc(alias.Params, func(p surface.Name) bool { return p.Text == t.Name }); i >= 0 {
				visit(slot, i)
			}
		}
	}}
	v.Decl(alias)
}

func instanceSize(alias *surface.AliasDecl, use *surface.TypeApp) int {
	size := surface.Size(alias)
	eachParam(alias, func(_ *surface.TypeExpr, i int) {
		if size <= limits.Expansion {
			size += surface.Size(&surface.Signature{Type: use.Args[i]})
		}
	})
	return size
}

func instantiate(alias *surface.AliasDecl, use *surface.TypeApp) surface.TypeExpr {
	instance := surface.Clone(alias)
	eachParam(instance, func(slot *surface.TypeExpr, i int) { *slot = surface.Clone(use.Args[i]) })
	*instance.Type.At() = use.Span
	return instance.Type
}
