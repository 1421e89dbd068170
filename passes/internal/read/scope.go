package read

import (
	"fmt"
	"iter"
	"maps"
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

// A name means, in this order: what its module defines; what that imports; in an
// export_imp declaration, what the importers supply; what is predefined.

// find returns what a name means where it was written, or nil. If it has several
// meanings, that is the first; see clash.
func (all scopes) find(k key, at source.Pos) *entity {
	s := all[at.File]
	if e := s.own[k]; e != nil {
		return e.original()
	}
	if foreign := s.foreign(k, at); len(foreign) > 0 {
		return foreign[0].original()
	}
	return s.predefined(k)
}

// clash returns the meanings of a name if it has more than one.
func (all scopes) clash(k key, at source.Pos) []*entity {
	s := all[at.File]
	if s.own[k] != nil {
		return nil
	}
	foreign := s.foreign(k, at)
	if slices.ContainsFunc(foreign, func(e *entity) bool { return e.original() != foreign[0].original() }) {
		return foreign
	}
	return nil
}

// foreign returns the meanings that other modules give to a name.
func (s *scope) foreign(k key, at source.Pos) []*entity {
	if s.broken[k.name] {
		return nil
	}
	if imported := s.imported[k]; len(imported) > 0 {
		return imported
	}
	var supplied []*entity
	for _, importer := range s.lenders(at) {
		// The original has no prelude, so a classic importer's name is the one that was meant.
		if importer.module.File.Notation == source.Classic || s.predefined(k) == nil {
			supplied = append(supplied, importer.declaredOrImported(k)...)
		}
	}
	return supplied
}

// lenders returns the modules whose names may be used at a position, besides those of s.
func (s *scope) lenders(at source.Pos) []*scope {
	i, _ := slices.BinarySearchFunc(s.borrowers, at.Offset, func(span surface.Span, offset int) int { return span.End - 1 - offset })
	if i < len(s.borrowers) && s.borrowers[i].Pos.Offset <= at.Offset {
		return s.importers
	}
	return nil
}

func (s *scope) declaredOrImported(k key) []*entity {
	if e := s.own[k]; e != nil {
		return []*entity{e}
	}
	return s.imported[k]
}

// meanings returns all that a name may mean in the module as a whole.
func (s *scope) meanings(k key) []*entity {
	found := s.declaredOrImported(k)
	if e := s.predefined(k); found == nil && e != nil {
		return []*entity{e}
	}
	return found
}

// predefined returns what a name means in the prelude or among the built-in types, or nil.
func (s *scope) predefined(k key) *entity {
	if s.broken[k.name] || s.missing[k.name] || k == (key{typeNames, types.World.Name}) && !s.module.File.Bundled {
		return nil
	}
	for _, t := range s.outer {
		if e := t[k]; e != nil {
			return e
		}
	}
	return nil
}

// excuses reports whether an error that already has a message may be why a name has no meaning.
func (s *scope) excuses(name string) bool { return s.broken[name] || s.missing[name] || s.incomplete }

// excused is excuses for every module that might give a name its meaning.
func (all scopes) excused(name string, at source.Pos) bool {
	excuses := func(s *scope) bool { return s.excuses(name) || s.excuses(capitalised(name, at)) }
	return excuses(all[at.File]) || slices.ContainsFunc(all[at.File].lenders(at), excuses)
}

// names yields, in no order, the visible names of one kind, as they are spelt there.
func (all scopes) names(space space, at source.Pos) iter.Seq[string] {
	s := all[at.File]
	groups := []iter.Seq[key]{maps.Keys(s.own), maps.Keys(s.imported)}
	for _, t := range s.outer {
		groups = append(groups, maps.Keys(t))
	}
	// A classic file writes constructors as it does variables.
	alike := space == values && at.Notation() == source.Classic
	return func(yield func(string) bool) {
		for _, keys := range groups {
			for k := range keys {
				if (k.space == space || alike && k.space == constructors) && all.find(k, at) != nil && !yield(k.spelling(at)) {
					return
				}
			}
		}
	}
}

// explainUndefined adds to d where a directly imported module defines the name, or else a similar name.
func (all scopes) explainUndefined(d *source.Diagnostic, k key, at source.Pos, similar iter.Seq[string]) {
	keys := []key{k}
	if k.space == values && at.Notation() == source.Classic {
		keys = append(keys, key{constructors, capitalised(k.name, at)})
	}
	for _, i := range all[at.File].module.Imports {
		for _, k := range keys {
			from := all[i.File]
			if from == nil || from.own[k] == nil {
				continue
			}
			d.Notes = []source.Note{{Pos: from.own[k].site.Pos, Text: fmt.Sprintf("module `%s` defines it here", i.Module.Text)}}
			d.Help = hiddenHelp(from, from.own[k], at)
			return
		}
	}
	d.Help = didYouMean(k.spelling(at), similar)
}

// hiddenHelp says how an entity of an imported module can be made visible at a position.
func hiddenHelp(from *scope, e *entity, at source.Pos) string {
	item, there := e.key, e.site.Pos
	if e.space == constructors {
		item = key{typeNames, e.owner}
	}
	switch name := item.spelling(there); {
	case len(from.exported[e.key]) > 0:
		return fmt.Sprintf("add `%s` to the import list", item.spelling(at))
	case e.space == constructors:
		return "it is hidden; " + there.Spell("`export "+name+"(..)`", "`export_imp "+name+".`") + " there would show it"
	default:
		return "it is private; " + there.Spell("`export "+name+"`", "`export_name "+name+".`") + " there would show it"
	}
}

func ambiguous(k key, at source.Pos) string {
	return fmt.Sprintf("the %s `%s` is ambiguous: more than one module supplies it", k.space, k.spelling(at))
}

// reportClash fills in the error for the use of a name with several meanings.
func reportClash(d *source.Diagnostic, meanings []*entity) {
	for _, e := range meanings {
		if e.site != nil {
			d.Notes = append(d.Notes, source.Note{Pos: e.site.Pos, Text: "one is defined here"})
		}
	}
	d.Help = "list the names to import, as in " + d.Pos.Spell("`import m (a, b)`", "`import a, b from m.`")
}

func didYouMean(name string, candidates iter.Seq[string]) string {
	if near := source.Nearest(name, candidates); near != "" {
		return fmt.Sprintf("did you mean `%s`?", near)
	}
	return ""
}
