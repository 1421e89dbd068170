package read

import (
	"fmt"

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
	owner  string        // of a constructor, the name of its type
	same   *entity       // what it repeats from another module, and so is
}

// original returns the entity that stands for e in the merged module.
func (e *entity) original() *entity {
	if e.same != nil {
		return e.same
	}
	return e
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
	outer    []table   // the prelude and the built-in types, which all other names shadow
	builtins table
	broken   map[string]bool

	imported, exported offers
	missing, withheld  map[string]bool // what it would import and export but for an error
	incomplete         bool            // an import failed that might have given any name

	signatures []*surface.Signature
	bare       map[string]source.Pos // in a classic module, the signatures that have no definition

	importers []*scope
	borrowers []surface.Span // its export_imp declarations, in order
}

// scopes finds a scope by file: a name means what it does where it was written.
type scopes map[*source.File]*scope

// newScopes declares the names of each module. The first is the prelude.
func newScopes(p *surface.Program, diagnostics *source.Diagnostics) scopes {
	all := scopes{}
	builtins := builtinTable()
	outer := []table{builtins}
	classicOuter := outer
	for i, m := range p.Modules {
		s := &scope{
			module: m, own: table{}, outer: outer, builtins: builtins, broken: map[string]bool{},
			imported: offers{}, exported: offers{}, missing: map[string]bool{}, withheld: map[string]bool{},
			signatures: m.Signatures, bare: map[string]source.Pos{},
		}
		if m.File.Notation == source.Classic {
			s.outer, s.borrowers = classicOuter, exportImpSpans(m)
		}
		for _, name := range m.Broken {
			s.broken[name.Text] = true
		}
		for _, d := range m.Decls() {
			s.declare(d, diagnostics)
		}
		if m.File.Notation == source.Classic {
			s.dropBareSignatures()
		}
		for _, signature := range s.signatures {
			if name := signature.Name.Text; s.own[key{values, name}] == nil {
				s.missing[name], s.withheld[name] = true, true // attachSignatures reports it.
			}
		}
		for _, item := range m.Imports {
			s.importFrom(all[item.File], item, diagnostics)
		}
		s.export(diagnostics)
		if i == 0 {
			prelude := table{}
			for k, entities := range s.exported {
				prelude[k] = entities[0]
			}
			outer = []table{prelude, builtins}
			classicOuter = []table{prelude, builtins, classicBuiltins(s.own)}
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

func (s *scope) declare(d surface.Decl, diagnostics *source.Diagnostics) {
	add := func(space space, name *surface.Name, arity int) {
		k := key{space, name.Text}
		e := &entity{key: k, site: name, decl: d, arity: arity, owner: d.Declares().Text}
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
			if first := s.own[key{constructors, c.Name.Text}]; first != nil && first.arity != len(c.Fields) && d.Pos.Notation() == source.Classic {
				c.Name.Text = withArity(c.Name.Text, len(c.Fields))
			}
			add(constructors, &c.Name, len(c.Fields))
		}
		if repeatsBuiltin(d) {
			for _, e := range s.declared[start:] {
				e.same = s.builtins[e.key]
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
	d := diagnostics.Add(second.site.Pos, source.Redefined, surface.FunctionOf(second.decl), fmt.Sprintf("`%s` is defined twice", second.spelling(second.site.Pos)))
	d.Notes = []source.Note{{Pos: first.site.Pos, Text: "the first definition is here"}}
	if first.function() != nil && second.function() != nil {
		d.Help = "a function has one equation; choose between alternatives with " + second.site.Pos.Spell("`case`", "`cases`")
	}
}

func isBodiless(f *surface.Func) bool { return f.Body == nil && f.Foreign == nil }
