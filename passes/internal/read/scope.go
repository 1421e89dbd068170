package read

import (
	"fmt"
	"iter"
	"slices"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/ir/types"
)

// space is a kind of top-level name, as messages call it.
type space string

const (
	values       space = "name" // functions, constants and state variables
	typeNames    space = "type"
	constructors space = "constructor"
	specs        space = "du_spec"
)

type key struct {
	space space
	name  string
}

// entity is what a top-level name means.
type entity struct {
	key
	unique string        // its name in the merged module
	site   *surface.Name // where it is declared; nil if it is built in
	decl   surface.Decl  // for a constructor, its data type
	arity  int           // of a type or constructor
}

func (e *entity) function() *surface.Func {
	f, _ := e.decl.(*surface.Func)
	return f
}

func (e *entity) isState() bool {
	_, ok := e.decl.(*surface.StateDecl)
	return ok
}

type table map[key]*entity

// scope is the top-level names of one module.
type scope struct {
	module   *surface.Module
	own      table
	declared []*entity // own, in order, but for the built-in types that it repeats
	outer    []table   // what its own names shadow, nearest first
	broken   map[string]bool
}

// scopes finds a scope by file: a name means what it does where it was written.
type scopes map[*source.File]*scope

// newScopes declares the names of each module. The first is the prelude.
func newScopes(p *surface.Program, diagnostics *source.Diagnostics) scopes {
	all := scopes{}
	builtins := builtinTable()
	outer := []table{builtins}
	for i, m := range p.Modules {
		s := &scope{module: m, own: table{}, outer: outer, broken: map[string]bool{}}
		for _, name := range m.Broken {
			s.broken[name.Text] = true
		}
		for _, d := range m.Decls() {
			s.declare(d, builtins, diagnostics)
		}
		exported := s.exports(diagnostics)
		if i == 0 {
			outer = []table{exported, builtins}
		}
		all[m.File] = s
	}
	return all
}

func builtinTable() table {
	t := table{}
	add := func(k key, arity int) { t[k] = &entity{key: k, unique: k.name, arity: arity} }
	for _, d := range types.Builtins() {
		add(key{typeNames, d.Name}, len(d.Params))
		for _, c := range d.Constructors {
			add(key{constructors, c.Name}, len(c.Fields))
		}
	}
	return t
}

func (s *scope) declare(d surface.Decl, builtins table, diagnostics *source.Diagnostics) {
	add := func(space space, name *surface.Name, arity int) {
		k := key{space, name.Text}
		e := &entity{key: k, site: name, decl: d, arity: arity}
		if first := s.own[k]; first != nil {
			reportRedefined(first, e, diagnostics)
			s.broken[name.Text] = true
		} else {
			s.own[k], s.declared = e, append(s.declared, e)
		}
	}
	switch d := d.(type) {
	case *surface.DataDecl:
		start := len(s.declared)
		add(typeNames, &d.Name, len(d.Params))
		for _, c := range d.Constructors {
			add(constructors, &c.Name, len(c.Fields))
		}
		if repeatsBuiltin(d) {
			for _, e := range s.declared[start:] {
				e.unique = builtins[e.key].unique
			}
			s.declared = s.declared[:start]
		}
	case *surface.AliasDecl:
		add(typeNames, &d.Name, len(d.Params))
	case *surface.SpecDecl:
		add(specs, &d.Name, 0)
	case *surface.StateDecl, *surface.Func:
		add(values, d.Declares(), 0)
	}
}

func reportRedefined(first, second *entity, diagnostics *source.Diagnostics) {
	if f, g := first.function(), second.function(); f != nil && g != nil && (isBodiless(f) || isBodiless(g)) {
		return // Most likely these are equations with patterns, which the parser has explained.
	}
	if second.site.Pos.Offset < first.site.Pos.Offset {
		first, second = second, first
	}
	d := diagnostics.Add(second.site.Pos, source.Redefined, surface.FunctionOf(second.decl), fmt.Sprintf("`%s` is defined twice", second.name))
	d.Notes = []source.Note{{Pos: first.site.Pos, Text: "the first definition is here"}}
	if first.function() != nil && second.function() != nil {
		d.Help = "a function has one equation; choose between alternatives with `case`"
	}
}

func isBodiless(f *surface.Func) bool { return f.Body == nil && f.Foreign == nil }

// exports returns the names that other modules may see.
func (s *scope) exports(diagnostics *source.Diagnostics) table {
	if len(s.module.Exports) == 0 {
		return s.own
	}
	exported := table{}
	for _, item := range s.module.Exports {
		found := s.broken[item.Name.Text]
		for _, space := range []space{values, typeNames, specs} {
			e := s.find(key{space, item.Name.Text})
			if e == nil {
				continue
			}
			exported[e.key], found = e, true
			if data, ok := e.decl.(*surface.DataDecl); ok && item.Open {
				for _, c := range data.Constructors {
					k := key{constructors, c.Name.Text}
					exported[k] = s.find(k)
				}
			}
		}
		if !found {
			diagnostics.Add(item.Name.Pos, source.Undefined, "", fmt.Sprintf("`%s` is exported but not defined", item.Name.Text))
		}
	}
	return exported
}

// find returns what a name means, or nil.
func (s *scope) find(k key) *entity {
	if e := s.own[k]; e != nil || s.broken[k.name] {
		return e
	}
	if k == (key{typeNames, types.World.Name}) && !s.module.File.Bundled {
		return nil
	}
	for _, t := range s.outer {
		if e := t[k]; e != nil {
			return e
		}
	}
	return nil
}

// names yields, in no order, the visible names of one kind.
func (s *scope) names(space space) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, t := range append([]table{s.own}, s.outer...) {
			for k := range t {
				if k.space == space && s.find(k) != nil && !yield(k.name) {
					return
				}
			}
		}
	}
}

func didYouMean(name string, candidates iter.Seq[string]) string {
	if near := source.Nearest(name, candidates); near != "" {
		return fmt.Sprintf("did you mean `%s`?", near)
	}
	return ""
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
			i := slices.IndexFunc(d.Params, func(p surface.Name) bool { return p.Text == written.Name })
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
