package read

// What the names of a classic file turned out to mean, for its conversion to the paper notation.

import (
	"slices"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/notation/parsing"
)

// Glossary is about the root of a program. Its maps go by the offset of a name.
type Glossary struct {
	Constructors map[int]Constructor
	Globals      map[int]*source.File // the module that defines a function or state variable
	Listed       map[int][]Listed     // all that an item of an import or export list names
	// Idle is the signatures with no definition, and the data types that an import brings too.
	Idle []surface.Span
	// Borrowed is the names in export_imp declarations that an importer has to supply.
	Borrowed []source.Pos
}

// Constructor is one as the paper notation spells it.
type Constructor struct {
	Name    string
	Builtin bool
	Hidden  bool // Name means another one, which only its arity tells from this
}

// Listed is a function, state variable, spec or type.
type Listed struct {
	Name   string
	IsData bool
}

// Gloss resolves the names of a program whose imports are resolved, and so uses it up.
func Gloss(p *surface.Program) *Glossary {
	root := p.Modules[len(p.Modules)-1]
	decls, signatures := root.Decls(), slices.Clone(root.Signatures)
	for i, d := range decls {
		if f, ok := d.(*surface.Func); ok { // One with an error loses its body.
			decls[i] = new(*f)
		}
	}
	var diagnostics source.Diagnostics
	ExpandRenaming(p, &diagnostics)
	all := resolveNames(p, &diagnostics)
	s := all[root.File]

	g := &Glossary{Constructors: map[int]Constructor{}, Globals: map[int]*source.File{}, Listed: map[int][]Listed{}}
	for _, d := range decls {
		g.glossUses(all, d)
	}
	g.glossLists(all, root)
	for _, signature := range signatures {
		isReported := slices.ContainsFunc(diagnostics.List, func(d *source.Diagnostic) bool { return d.Pos == signature.Name.Pos })
		if !slices.Contains(s.signatures, signature) && !isReported {
			g.Idle = append(g.Idle, signature.Span)
		}
	}
	for _, data := range root.Datas {
		if len(s.imported) > 0 && s.importsToo(data) {
			g.Idle = append(g.Idle, data.Span)
		}
	}
	for _, d := range diagnostics.List {
		holds := func(span surface.Span) bool { return span.Pos.Offset <= d.Pos.Offset && d.Pos.Offset < span.End }
		if d.Code == source.Undefined && d.Pos.File == root.File && slices.ContainsFunc(s.borrowers, holds) {
			g.Borrowed = append(g.Borrowed, d.Pos)
		}
	}
	return g
}

func (g *Glossary) glossUses(all scopes, d surface.Decl) {
	constructor := func(unique string, at source.Pos) {
		k := key{constructors, source.WithoutModule(unique)}
		c := Constructor{Name: k.name, Builtin: all[at.File].builtins[key{constructors, unique}] != nil}
		if e := all.find(k, at); e != nil {
			c.Hidden = e.unique != unique
		}
		g.Constructors[at.Offset] = c
	}
	if data, ok := d.(*surface.DataDecl); ok {
		for _, c := range data.Constructors {
			g.Constructors[c.Name.Pos.Offset] = Constructor{Name: source.WithoutModule(c.Name.Text)}
		}
	}
	v := surface.Visitor{
		Expr: func(e *surface.Expr) {
			switch n := (*e).(type) {
			case *surface.Con:
				constructor(n.Name, n.Pos)
			case *surface.Global:
				if e := all.find(key{values, source.WithoutModule(n.Name)}, n.Pos); e != nil {
					g.Globals[n.Pos.Offset] = e.site.Pos.File
				}
			}
		},
		Pattern: func(p *surface.Pattern) {
			if p.Kind == surface.ConPattern {
				constructor(p.Name, p.Pos)
			}
		},
		Spec: func(s *surface.Spec) {
			if s.Kind == surface.ConstructSpec && !parsing.IsStateSpec(s) {
				constructor(s.Name, s.Pos)
			}
		},
	}
	v.Decl(d)
}

func (g *Glossary) glossLists(all scopes, root *surface.Module) {
	list := func(item surface.Name, meanings func(key) []*entity) {
		for _, k := range keysOf(item) {
			if found := meanings(k); len(found) > 0 {
				_, isData := found[0].decl.(*surface.DataDecl)
				g.Listed[item.Pos.Offset] = append(g.Listed[item.Pos.Offset], Listed{k.name, isData})
			}
		}
	}
	for _, e := range root.Exports {
		list(e.Name, all[root.File].meanings)
	}
	for _, i := range root.Imports {
		for _, item := range i.Names {
			if from := all[i.File]; from != nil {
				list(item, func(k key) []*entity { return from.exported[k] })
			}
		}
	}
}

// importsToo reports whether the imports bring a data type of s, with all its constructors, and no rival.
func (s *scope) importsToo(data *surface.DataDecl) bool {
	for k, own := range s.own {
		isRival := func(other *entity) bool { return other.same != own }
		if own.decl == data && (len(s.imported[k]) == 0 || slices.ContainsFunc(s.imported[k], isRival)) {
			return false
		}
	}
	return true
}
