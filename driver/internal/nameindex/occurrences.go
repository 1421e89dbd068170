package nameindex

import (
	"slices"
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

// local is a parameter, a local variable, or a name in a sharing clause.
type local struct {
	name   string
	sites  []surface.Span
	clause source.Pos        // of the sharing clause that it is a name in, if any
	slot   func() types.Type // reads where typecheck leaves its type
}

// frame is the variables that one scope binds.
type frame map[string]*local

func (f *finder) find(name string) *local {
	for _, frame := range slices.Backward(f.frames) {
		if v := frame[name]; v != nil {
			return v
		}
	}
	return nil
}

func (f *finder) bind(name string, at source.Pos, slot func() types.Type) {
	if name == "_" || name == "()" {
		return
	}
	v := f.find(name)
	if v == nil || !f.clause.IsValid() { // To bind a name again in a condition is to use it.
		v = &local{name: name, sites: []surface.Span{wordAt(at)}, clause: f.clause, slot: slot}
		f.frames[len(f.frames)-1][name] = v
	}
	f.add(at, &Occurrence{local: v, host: f.host, binds: true})
}

func (f *finder) use(n *surface.Local) {
	if v := f.find(n.Name); v != nil {
		f.add(n.Pos, &Occurrence{local: v, host: f.host, instance: func() types.Type { return n.Type }})
	} else { // A condition may use a name that it never binds.
		f.bind(n.Name, n.Pos, func() types.Type { return n.Type })
	}
}

// within walks in a scope of its own, and returns what that bound.
func (f *finder) within(walk func()) frame {
	made := frame{}
	f.frames = append(f.frames, made)
	walk()
	f.frames = f.frames[:len(f.frames)-1]
	return made
}

// join brings into scope the variables that every branch bound.
func (f *finder) join(branches []frame) {
	if len(branches) == 0 {
		return
	}
	for name, first := range branches[0] {
		if slices.ContainsFunc(branches, func(made frame) bool { return made[name] == nil }) {
			continue
		}
		joined := &local{name: name, clause: first.clause, slot: first.slot}
		for _, made := range branches {
			joined.sites = append(joined.sites, made[name].sites...)
		}
		f.frames[len(f.frames)-1][name] = joined
	}
}

func behindRefs(count int, t types.Type) types.Type {
	for ; count > 0 && t != nil; count-- {
		t = types.Ref.Of(t)
	}
	return t
}

// settleLocalTypes reads the types that typecheck has just left in the tree.
func (x *Index) settleLocalTypes() {
	clauses := map[source.Pos]map[string]types.Type{}
	for _, g := range x.globals.all {
		collectClauses(g.typ, clauses)
	}
	for _, o := range x.occurrences {
		switch v := o.local; {
		case v == nil:
		case v.clause.IsValid():
			o.typ = clauses[v.clause][v.name]
		case o.host.Body == nil && o.host.Foreign == nil:
			o.typ = x.declaredType(o.host, v)
		case o.instance != nil && o.instance() != nil:
			o.typ = o.instance()
		default:
			o.typ = v.slot()
		}
	}
}

// declaredType returns the type that a signature gives a parameter, or nil.
func (x *Index) declaredType(f *surface.Func, v *local) types.Type {
	rest := f.Type
	for _, name := range x.globals.bySite[f.Name.Pos].params {
		arrow, ok := rest.(*types.Arrow)
		if !ok {
			break
		}
		if rest = arrow.Result; name == v.name {
			return arrow.Param
		}
	}
	return nil
}

// collectClauses adds the types of the names in each sharing clause of t, by its position.
func collectClauses(t types.Type, clauses map[source.Pos]map[string]types.Type) {
	if t == nil {
		return
	}
	if arrow, ok := t.(*types.Arrow); ok && arrow.Contract != nil && clauses[arrow.Contract.Pos] == nil {
		c, names := arrow.Contract, map[string]types.Type{}
		collectNames(slices.Concat(c.Pre, c.Post), names)
		for _, formal := range append(slices.Clip(c.Params), c.Result) {
			names[formal.Name] = formal.Type
		}
		clauses[c.Pos] = names
	}
	for _, part := range t.Parts() {
		collectClauses(part, clauses)
	}
}

func collectNames(c types.Condition, names map[string]types.Type) {
	for _, clause := range c {
		for _, alternative := range clause.Alternatives {
			collectNames(alternative, names)
		}
		for terms := []*types.Term{clause.Left, clause.Right}; len(terms) > 0; terms = terms[1:] {
			if t := terms[0]; t != nil && t.Kind == types.NameTerm {
				names[t.Name] = t.Type
			} else if t != nil {
				terms = append(terms, t.Args...)
			}
		}
	}
}
