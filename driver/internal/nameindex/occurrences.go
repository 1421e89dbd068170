package nameindex

import (
	"strings"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/ir/types"
)

// finder walks declarations whose names are resolved, and lists the names in them.
type finder struct {
	*Index
	host   *surface.Func
	frames []frame
	clause source.Pos // of the sharing clause at hand, if there is one
}

func (x *Index) findOccurrences(written []surface.Decl) {
	for site, g := range x.globals.bySite {
		if site.File == x.File {
			x.add(site, &Occurrence{global: g})
		}
	}
	x.findMentions(x.module())
	for _, d := range written {
		f := &finder{Index: x, frames: []frame{{}}}
		switch d := d.(type) {
		case *surface.DataDecl:
			for _, c := range d.Constructors {
				f.types(c.Fields...)
			}
		case *surface.AliasDecl:
			f.types(d.Type)
		case *surface.SpecDecl:
			f.spec(d.Spec)
		case *surface.StateDecl:
			f.spec(d.Spec)
			f.types(d.Type)
		case *surface.Signature:
			f.types(d.Type)
		case *definition:
			f.host = d.Func
			f.params(d.Params)
			f.block(d.body)
		}
	}
}

// findMentions lists the names in imports, exports and renamings.
func (x *Index) findMentions(m *surface.Module) {
	mention := func(name surface.Name, home *source.File) {
		if g := x.globals.named(name, home); g != nil {
			x.add(name.Pos, &Occurrence{global: g})
		}
	}
	for _, i := range m.Imports {
		if i.File != nil {
			x.occurrences = append(x.occurrences, &Occurrence{Span: i.Module.Span, module: i.File})
		}
		for _, name := range i.Names {
			mention(name, i.File)
		}
	}
	for _, e := range m.Exports {
		if x.globals.bySite[e.Name.Pos] == nil {
			mention(e.Name, m.File)
		}
	}
	for _, r := range m.Renamings {
		for _, rename := range r.Copies {
			mention(rename.Old, m.File)
		}
		for _, rename := range r.With {
			mention(rename.New, m.File)
			mention(rename.Old, m.File)
		}
	}
}

func (x *Index) add(at source.Pos, o *Occurrence) {
	if o.Span = wordAt(at); at.File == x.File && o.End > o.Pos.Offset {
		x.occurrences = append(x.occurrences, o)
	}
}

func (f *finder) global(space space, name string, at source.Pos) {
	if g := f.globals.unique[key{space, name}]; g != nil {
		f.add(at, &Occurrence{global: g, host: f.host})
	}
}

// sugared is global for a node that may stand for brackets or a colon, and then has no name.
func (f *finder) sugared(space space, name string, at source.Pos, builtin bool) {
	if builtin {
		word := wordAt(at)
		if word.Pos != at || !at.IsValid() {
			return
		}
		text := textOf(word)
		if text != name && (at.Notation() == source.Paper || !strings.EqualFold(text, name) && text != classicName(name)) {
			return
		}
	}
	f.global(space, name, at)
}

// classicName gives those built-in names that differ by more than a letter's case.
func classicName(name string) string { return map[string]string{"()": "void", "Pair": "t2"}[name] }

func (f *finder) block(b *surface.Block) {
	if b != nil {
		f.expr(b)
	}
}

func (f *finder) expr(e surface.Expr) {
	switch n := e.(type) {
	case *surface.Local:
		f.use(n)
	case *surface.Global:
		f.global(values, n.Name, n.Pos)
	case *surface.StateVar:
		f.global(values, n.Name, n.Pos)
	case *surface.Con:
		f.sugared(constructors, n.Name, n.Pos, n.Builtin)
	case *surface.Marked:
		f.expr(n.Var)
		f.spec(n.Spec)
	case *surface.Ascribe:
		f.expr(n.X)
		f.types(n.As)
	case *surface.Bind:
		if f.expr(n.Value); n.State {
			f.global(values, n.Name.Text, n.Name.Pos)
		} else {
			f.bind(n.Name.Text, n.Name.Pos, func() types.Type { return behindRefs(n.Stars, n.Value.Info().Type) })
		}
	case *surface.Lambda:
		f.within(func() { f.params(n.Params); f.expr(n.Body) })
	case *surface.If:
		f.expr(n.Cond)
		if then := f.within(func() { f.expr(n.Then) }); n.Else != nil {
			f.join([]frame{then, f.within(func() { f.expr(n.Else) })})
		}
	case *surface.Case:
		f.expr(n.Scrutinee)
		var branches []frame
		for _, alt := range n.Alts {
			branches = append(branches, f.within(func() { f.pattern(alt.Pattern); f.expr(alt.Body) }))
		}
		f.join(branches)
	default:
		n.Children(func(child *surface.Expr) { f.expr(*child) })
	}
}

func (f *finder) pattern(p *surface.Pattern) {
	switch p.Kind {
	case surface.VarPattern:
		f.bind(p.Name, p.Pos, func() types.Type { return p.Type })
	case surface.RefPattern:
		f.bind(p.Name, p.Pos, func() types.Type { return behindRefs(1, p.Type) })
	case surface.ConPattern:
		f.sugared(constructors, p.Name, p.Pos, p.Builtin)
		for _, arg := range p.Args {
			f.pattern(arg)
		}
	}
}

func (f *finder) params(params []*surface.Param) {
	for _, p := range params {
		f.bind(p.Name.Text, p.Name.Pos, func() types.Type { return p.Type })
		f.spec(p.Spec)
	}
}

func (f *finder) types(written ...surface.TypeExpr) {
	for _, t := range written {
		switch t := t.(type) {
		case *surface.TypeApp:
			f.sugared(typeNames, t.Name, t.Pos, t.Builtin)
			f.types(t.Args...)
		case *surface.TypeArrow:
			f.types(t.Params...)
			f.types(t.Result)
			for _, item := range t.Implicit {
				f.global(values, item.State.Text, item.State.Pos)
			}
			if s := t.Sharing; s != nil {
				clause := &finder{Index: f.Index, frames: []frame{{}}, clause: s.Pos}
				clause.params(s.Params)
				clause.bind(s.Result.Text, s.Result.Pos, nil)
				clause.block(s.Pre)
				clause.block(s.Post)
			}
		}
	}
}

func (f *finder) spec(s *surface.Spec) {
	if s == nil {
		return
	}
	switch s.Kind {
	case surface.ConstructSpec:
		f.global(constructors, s.Name, s.Pos)
	case surface.NamedSpec:
		f.global(specs, s.Name, s.Pos)
	}
	f.types(s.Type)
	for _, arg := range s.Args {
		f.spec(arg)
	}
}
