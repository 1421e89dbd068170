package core

import (
	"slices"

	"pawns/ir/source"
	"pawns/ir/types"
)

// Supply is [Read] for a dump that leaves out bundled functions. It takes their bodies,
// and whatever those use, from library: a program with the same functions, in the same
// language. It renames the parts of library to fit.
func Supply(file *source.File, library *Program) (*Program, error) {
	p, language, err := Read(file)
	if err != nil {
		return nil, err
	}
	wanted := map[string]bool{}
	var want func(f *Func)
	want = func(f *Func) {
		if !wanted[f.Name] {
			wanted[f.Name] = true
			eachCallee(f, want)
		}
	}
	library.Main = nil
	for f, stub := range align(library.Funcs, p.Funcs, func(f *Func) (*string, source.Pos) { return &f.Name, f.Pos }) {
		if stub.Omitted {
			want(f)
		}
	}
	align(library.States, p.States, func(s *types.State) (*string, source.Pos) { return &s.Name, s.Pos })
	align(library.DataTypes, p.DataTypes, func(d *types.DataType) (*string, source.Pos) { return &d.Name, d.Pos })
	align(constructorsOf(library), constructorsOf(p), func(c *types.Constructor) (*string, source.Pos) { return &c.Name, c.Owner.Pos })
	bodies := source.NewFile("<bundled>", Print(library, PrintOptions{Language: language.Name, Keep: func(name string) bool { return wanted[name] }}))
	bodies.Bundled = true
	if p, _, err = read(file, bodies); err != nil {
		return nil, err
	}
	for _, f := range p.Funcs {
		if f.Omitted && f.Pos.IsBundled() {
			return nil, &source.Error{Pos: f.Pos, Code: source.Undefined, Message: "no bundled module defines `" + f.Name + "`"}
		}
	}
	return p, nil
}

// align gives each of a library's things the name that a dump has for it, or else one
// that the dump does not have. It returns those that the dump has.
func align[T comparable](library, dump []T, describe func(T) (name *string, pos source.Pos)) map[T]T {
	taken, bundled, found := map[string]bool{}, map[string]T{}, map[T]T{}
	for _, thing := range dump {
		name, pos := describe(thing)
		if taken[*name] = true; pos.IsBundled() {
			bundled[source.WithoutModule(*name)] = thing
		}
	}
	for _, thing := range library {
		name, _ := describe(thing)
		if twin, ok := bundled[*name]; ok {
			theirs, _ := describe(twin)
			*name, found[thing] = *theirs, twin
			continue
		}
		for taken[*name] {
			*name = "bundled." + *name
		}
	}
	return found
}

func constructorsOf(p *Program) (all []*types.Constructor) {
	for _, d := range p.DataTypes {
		all = slices.Concat(all, d.Constructors)
	}
	return all
}

// eachCallee calls visit on each function that f names.
func eachCallee(f *Func, visit func(*Func)) {
	if f.Body == nil {
		return
	}
	Walk(f.Body, func(n Node) {
		if let, ok := n.(*Let); ok {
			switch op := let.Op.(type) {
			case *Call:
				visit(op.Func)
			case *Partial:
				visit(op.Func)
			case *Closure:
				visit(op.Code)
			}
		}
	})
}
