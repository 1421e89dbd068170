package read

// resolve-names merges the modules into one, and says what each name means:
//
//	length :: Tree -> Int          prelude.length xs = ...
//	length t = count t       =>    length t = count t    -- with its signature; count is a Global, t a Local
//
// A top-level name gains its module's prefix only if it would clash. The root's
// names give way to nothing but the built-in types and constructors.

import (
	"fmt"
	"slices"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/recovery"
)

// ResolveNames leaves one module, in which every name is defined and unique.
func ResolveNames(p *surface.Program, diagnostics *source.Diagnostics) { resolveNames(p, diagnostics) }

func resolveNames(p *surface.Program, diagnostics *source.Diagnostics) scopes {
	r := &resolver{Reporter: recovery.NewReporter(diagnostics), scopes: newScopes(p, diagnostics), locals: &locals{}}
	r.child = r.expr
	for _, m := range p.Modules {
		r.attachSignatures(r.scopes[m.File])
	}
	r.scopes.dropUnwanted(p.Modules)
	r.scopes.mergeRepeatedTypes(p.Modules)
	r.chooseNames(p.Modules)
	root := p.Modules[len(p.Modules)-1]
	merged := &surface.Module{Name: root.Name, File: root.File}
	var broken []surface.Decl
	for _, m := range p.Modules {
		s := r.scopes[m.File]
		for _, e := range s.declared {
			if e.space != constructors {
				add(merged, e.decl)
				if !r.declaration(e.decl) || s.broken[e.name] {
					broken = append(broken, e.decl)
				}
			}
		}
		for _, e := range s.declared {
			e.site.Text = e.unique
		}
	}
	recovery.DropDeclarations(merged, broken)
	p.Modules = []*surface.Module{merged}
	return r.scopes
}

func add(m *surface.Module, d surface.Decl) {
	switch d := d.(type) {
	case *surface.DataDecl:
		m.Datas = append(m.Datas, d)
	case *surface.AliasDecl:
		m.Aliases = append(m.Aliases, d)
	case *surface.SpecDecl:
		m.Specs = append(m.Specs, d)
	case *surface.StateDecl:
		m.States = append(m.States, d)
	case *surface.Func:
		m.Funcs = append(m.Funcs, d)
	}
}

func (r *resolver) attachSignatures(s *scope) {
	// A classic signature with no definition is ignored, but not where a state variable would answer to its name.
	for _, signature := range s.module.Signatures {
		name := signature.Name
		if s.bare[name.Text] != name.Pos {
			continue
		}
		if e := r.scopes.find(key{values, name.Text}, name.Pos); e != nil && e.isState() {
			d := r.Diagnostics.Add(name.Pos, source.Undefined, name.Text, fmt.Sprintf("`%s` has a signature but no definition", name.Text))
			d.Help = fmt.Sprintf("the state variable `%s` is already in scope; to declare one of your own, write `!%[1]s :: ...`", name.Text)
		}
	}
	first := map[string]*surface.Signature{}
	for _, signature := range s.signatures {
		name := signature.Name
		k := key{values, name.Text}
		if s.own[k] == nil {
			if signature.Type != nil && !s.broken[name.Text] {
				d := r.Diagnostics.Add(name.Pos, source.Undefined, name.Text, fmt.Sprintf("`%s` has a signature but no definition", name.Text))
				d.Help = defineHelp(name)
			}
			s.declare(&surface.Func{Span: signature.Span, Name: name, Source: name.Text}, r.Diagnostics)
		}
		switch f := s.own[k].function(); {
		case f == nil:
			r.Diagnostics.Add(name.Pos, source.Redefined, name.Text, fmt.Sprintf("`%s` is a state variable, and already has a type", name.Text))
		case first[name.Text] != nil:
			d := r.Diagnostics.Add(name.Pos, source.Redefined, name.Text, fmt.Sprintf("`%s` has two signatures", name.Text))
			d.Notes = []source.Note{{Pos: first[name.Text].Pos, Text: "the first is here"}}
			f.Signature = nil
			recovery.DropBody(f)
		default:
			first[name.Text] = signature
			if f.Signature = signature.Type; f.Signature == nil {
				recovery.DropBody(f)
			}
		}
	}
}

func defineHelp(name surface.Name) string {
	return "define it, or write `" + name.Text + name.Pos.Spell(" ... = extern", "(...) = extern.") + "` if it is defined in C"
}

// chooseNames gives each entity a name that no other has, the root's first.
// The name main is kept for the one that the root defines or imports.
func (r *resolver) chooseNames(modules []*surface.Module) {
	taken := builtinTable()
	main, root := key{values, "main"}, modules[len(modules)-1].File.At(0)
	if taken[main] = r.scopes.find(main, root); taken[main] == nil || r.scopes.clash(main, root) != nil {
		taken[main] = &entity{}
	}
	for _, m := range slices.Backward(modules) {
		for _, e := range r.scopes[m.File].declared {
			e.unique = e.name
			for taken[key{e.space, e.unique}] != nil && taken[key{e.space, e.unique}] != e {
				e.unique = m.Name + "." + e.unique
			}
			taken[key{e.space, e.unique}] = e
		}
	}
}

// dropUnwanted leaves out each export_imp function of an imported module that no file
// imports and no other function reaches. It may need names that nobody has to supply.
func (all scopes) dropUnwanted(modules []*surface.Module) {
	unwanted := map[*entity]bool{}
	for _, m := range modules {
		s := all[m.File]
		for _, e := range s.declared {
			imports := func(importer *scope) bool { return slices.Contains(importer.imported[e.key], e) }
			if e.function() != nil && s.lenders(e.site.Pos) != nil && !slices.ContainsFunc(s.importers, imports) {
				unwanted[e] = true
			}
		}
	}
	if len(unwanted) == 0 {
		return
	}
	var work []*entity
	for _, m := range modules {
		for _, e := range all[m.File].declared {
			if e.function() != nil && !unwanted[e] {
				work = append(work, e)
			}
		}
	}
	reach := surface.Rewriter(func(n *surface.Ident) surface.Expr {
		name := globalName(n)
		if e := all.find(key{values, name.Text}, name.Pos); unwanted[e] {
			delete(unwanted, e)
			work = append(work, e)
		}
		return n
	})
	for ; len(work) > 0; work = work[1:] {
		reach.Decl(work[0].decl)
	}
	for _, s := range all {
		s.declared = slices.DeleteFunc(s.declared, func(e *entity) bool { return unwanted[e] })
	}
}
