package nameindex

import (
	"slices"
	"strings"
	"unicode"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/ir/types"
)

// space is a kind of top-level name.
type space int

const (
	values space = iota // functions, constants and state variables
	typeNames
	constructors
	specs
)

type key struct {
	space space
	name  string
}

// global is what a top-level name stands for.
type global struct {
	space   space
	written string        // its name in its own module
	name    *surface.Name // resolve-names makes this unique; nil if it is built in
	site    surface.Span
	decl    surface.Decl // for a constructor, its data type
	start   source.Pos   // of its signature, or else of decl
	params  []string     // of a function

	// Those that apply are set, unless the declaration had an error.
	typ         types.Type
	data        *types.DataType
	constructor *types.Constructor
}

// globals is the top-level names of all the modules.
type globals struct {
	all    []*global // the root's last
	unique map[key]*global
	bySite map[source.Pos]*global
}

// collect lists the declarations, before resolve-names renames some and drops others.
func (gs *globals) collect(p *surface.Program) {
	gs.bySite = map[source.Pos]*global{}
	add := func(space space, name *surface.Name, d surface.Decl) *global {
		g := &global{space: space, written: name.Text, name: name, site: wordAt(name.Pos), decl: d, start: d.At().Pos}
		gs.all, gs.bySite[name.Pos] = append(gs.all, g), g
		return g
	}
	for _, m := range p.Modules {
		funcs := map[string]*global{}
		for _, d := range m.Decls() {
			switch d := d.(type) {
			case *surface.DataDecl:
				add(typeNames, &d.Name, d)
				for _, c := range d.Constructors {
					add(constructors, &c.Name, d).start = c.Name.Pos
				}
			case *surface.AliasDecl:
				add(typeNames, &d.Name, d)
			case *surface.SpecDecl:
				add(specs, &d.Name, d)
			case *surface.StateDecl:
				add(values, &d.Name, d)
			case *surface.Func:
				g := add(values, &d.Name, d)
				for _, param := range d.Params {
					g.params = append(g.params, param.Name.Text)
				}
				funcs[g.written] = g
			}
		}
		for _, s := range m.Signatures {
			if g := funcs[s.Name.Text]; g != nil && s.Pos.File == m.File {
				g.start, gs.bySite[s.Name.Pos] = s.Pos, g
			}
		}
	}
}

// settleNames finds each by its unique name. One that was dropped, for an error or
// because it repeats a type, gives way to one that the merged module has.
func (gs *globals) settleNames(merged *surface.Module) {
	kept := map[surface.Decl]bool{}
	for _, d := range merged.Decls() {
		kept[d] = true
		if f, ok := d.(*surface.Func); ok && gs.bySite[f.Name.Pos] == nil { // So far it has only a signature.
			g := &global{space: values, written: f.Source, name: &f.Name, site: wordAt(f.Name.Pos), decl: f, start: f.Pos}
			gs.all, gs.bySite[f.Name.Pos] = append(gs.all, g), g
		}
	}
	gs.unique = map[key]*global{}
	for _, d := range types.Builtins() {
		gs.unique[key{typeNames, d.Name}] = &global{space: typeNames}
		for _, c := range d.Constructors {
			gs.unique[key{constructors, c.Name}] = &global{space: constructors}
		}
	}
	for _, g := range gs.all {
		k := key{g.space, g.name.Text}
		if old := gs.unique[k]; old == nil || !kept[old.decl] {
			gs.unique[k] = g
		}
	}
}

func (gs *globals) settleTypes(p *surface.Program) {
	for _, d := range slices.Concat(types.Builtins(), p.DataTypes) {
		gs.each(key{typeNames, d.Name}, func(g *global) { g.data = d })
		for _, c := range d.Constructors {
			gs.each(key{constructors, c.Name}, func(g *global) { g.constructor = c })
		}
	}
	for _, s := range p.States {
		gs.each(key{values, s.Name}, func(g *global) { g.typ = s.Type })
	}
	for _, f := range p.Modules[0].Funcs {
		gs.each(key{values, f.Name.Text}, func(g *global) { g.typ = f.Type })
	}
}

func (gs *globals) each(k key, do func(*global)) {
	if g := gs.unique[k]; g != nil {
		do(g)
	}
}

// named finds what an import, export or renaming mentions: the name as some module
// writes it, in home if that has one. The classic notation flips its first letter.
func (gs *globals) named(name surface.Name, home *source.File) (found *global) {
	for _, g := range gs.all {
		flips := g.space != values && (g.site.Pos.Notation() == source.Classic || name.Pos.Notation() == source.Classic)
		if g.written != name.Text && !(flips && strings.EqualFold(g.written, name.Text)) {
			continue
		}
		if found = g; g.site.Pos.File == home {
			break
		}
	}
	return found
}

// wordAt returns the span of the name that starts a node, which is empty if there is none.
func wordAt(pos source.Pos) surface.Span {
	if !pos.IsValid() {
		return surface.Span{}
	}
	text := pos.File.Text
	start := len(text) - len(strings.TrimLeft(text[pos.Offset:], "*!(`' \t"))
	rest := strings.TrimLeftFunc(text[start:], func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '\'' && pos.Notation() == source.Paper
	})
	return surface.Span{Pos: pos.File.At(start), End: len(text) - len(rest)}
}

func textOf(s surface.Span) string { return s.Pos.File.Text[s.Pos.Offset:max(s.End, s.Pos.Offset)] }
