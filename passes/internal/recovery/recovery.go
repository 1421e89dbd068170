// Package recovery removes what depends on a declaration that had an error, so that
// one mistake gets one message and later passes meet no dangling name.
package recovery

import (
	"slices"

	"pawns/ir/surface"
)

type space int

const (
	typeNames space = iota
	constructorNames
	stateNames
	specNames
)

type name struct {
	space space
	text  string
}

// DropDeclarations drops the broken declarations from a module whose names are resolved,
// and all that mention them. A function stays, for its callers' sake, but loses
// its body, and its signature too if that is where the mention is.
func DropDeclarations(m *surface.Module, broken []surface.Decl) {
	if len(broken) == 0 {
		return
	}
	users := map[name][]surface.Decl{}
	signed := map[surface.Decl]*surface.Func{}
	for _, d := range m.Decls() {
		parts := []surface.Decl{d}
		if f, ok := d.(*surface.Func); ok {
			signature := &surface.Signature{Type: f.Signature}
			signed[signature] = f
			parts = append(parts, signature)
		}
		for _, part := range parts {
			mentions(part, func(n name) { users[n] = append(users[n], part) })
		}
	}
	gone := map[surface.Decl]bool{}
	for work := slices.Clone(broken); len(work) > 0; work = work[1:] {
		d := work[0]
		if gone[d] {
			continue
		}
		gone[d] = true
		for _, n := range defines(d) {
			work = append(work, users[n]...)
		}
		switch d := d.(type) {
		case *surface.Func:
			DropBody(d)
		case *surface.Signature:
			signed[d].Signature = nil
		}
	}
	m.Datas, m.Aliases = without(m.Datas, gone), without(m.Aliases, gone)
	m.Specs, m.States = without(m.Specs, gone), without(m.States, gone)
}

// DropBody drops the definition of a function that had an error.
func DropBody(f *surface.Func) {
	f.Body, f.Foreign = nil, nil
	for _, p := range f.Params {
		p.Spec = nil
	}
}

func without[D surface.Decl](decls []D, gone map[surface.Decl]bool) []D {
	return slices.DeleteFunc(decls, func(d D) bool { return gone[d] })
}

func defines(d surface.Decl) []name {
	text := d.Declares().Text
	switch d := d.(type) {
	case *surface.DataDecl:
		names := []name{{typeNames, text}}
		for _, c := range d.Constructors {
			names = append(names, name{constructorNames, c.Name.Text})
		}
		return names
	case *surface.AliasDecl:
		return []name{{typeNames, text}}
	case *surface.SpecDecl:
		return []name{{specNames, text}}
	case *surface.StateDecl:
		return []name{{stateNames, text}}
	}
	return nil
}

func mentions(d surface.Decl, mention func(name)) {
	v := surface.Visitor{
		Expr: func(slot *surface.Expr) {
			switch e := (*slot).(type) {
			case *surface.Con:
				mention(name{constructorNames, e.Name})
			case *surface.Construct:
				mention(name{constructorNames, e.Name})
			case *surface.StateVar:
				mention(name{stateNames, e.Name})
			case *surface.Bind:
				if e.State {
					mention(name{stateNames, e.Name.Text})
				}
			}
		},
		Type: func(slot *surface.TypeExpr) {
			switch t := (*slot).(type) {
			case *surface.TypeApp:
				mention(name{typeNames, t.Name})
			case *surface.TypeArrow:
				for _, item := range t.Implicit {
					mention(name{stateNames, item.State.Text})
				}
			}
		},
		Spec: func(s *surface.Spec) {
			if s.Kind == surface.NamedSpec {
				mention(name{specNames, s.Name})
			} else if s.Kind == surface.ConstructSpec {
				mention(name{constructorNames, s.Name})
			}
		},
		Pattern: func(p *surface.Pattern) {
			if p.Kind == surface.ConPattern {
				mention(name{constructorNames, p.Name})
			}
		},
	}
	v.Decl(d)
}
