package effects

import (
	"fmt"
	"slices"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/passes/sharing"
)

// Spell writes a place as the papers do, with [Function.NameOf] its variable.
func (f *Function) Spell(p sharing.Place) string {
	if p.Var == nil {
		return p.String()
	}
	return f.NameOf(p.Var) + ".[" + p.Component + "]"
}

// NameOf returns the user's name for v. A temporary has none, and gets a sketch of its expression.
func (f *Function) NameOf(v *core.Var) string {
	if v = f.original(v); v.Name != "" {
		return v.Name
	}
	return "(" + f.sketch(v) + ")"
}

// original sees through a temporary that is only another view of a variable.
func (f *Function) original(v *core.Var) *core.Var {
	if let, ok := f.binders[v].(*core.Let); ok && v.Name == "" {
		switch op := let.Op.(type) {
		case *core.Copy:
			return f.original(op.X)
		case *core.Cast:
			return f.original(op.X)
		}
	}
	return v
}

func (f *Function) sketch(v *core.Var) string {
	applied := func(head string, args []*core.Var) string {
		if len(args) == 0 {
			return head
		}
		return head + f.Pos.Spell(" ...", "(...)")
	}
	if i := slices.Index(f.Params, v); i >= 0 {
		return fmt.Sprintf("parameter %d", i+1-f.Captured)
	}
	if let, ok := f.binders[v].(*core.Let); ok {
		switch op := let.Op.(type) {
		case *core.Deref:
			return "*" + f.NameOf(op.Ref)
		case *core.Call:
			return applied(op.Func.Source, op.Args)
		case *core.Apply:
			return applied(f.NameOf(op.Fn), op.Args)
		case *core.Construct:
			return applied(op.Con.Name, op.Args)
		case *core.Field:
			return fmt.Sprintf("%s.%d of %s", op.Con.Name, op.Index+1, f.NameOf(op.X))
		}
	}
	if _, isChoice := f.binders[v].(*core.Join); isChoice && v.Pos.IsValid() {
		return fmt.Sprintf("the choice at %d:%d", v.Pos.Line(), v.Pos.Column())
	}
	return fmt.Sprintf("the value at %d:%d", v.Pos.Line(), v.Pos.Column())
}

// Variables returns those that the user named.
func (f *Function) Variables() (named []*core.Var) {
	named = slices.Clone(f.Params)
	for _, own := range f.States {
		named = append(named, own.Var)
	}
	core.Walk(f.Body, func(n core.Node) { named = append(named, core.Bound(n)...) })
	return slices.DeleteFunc(named, func(v *core.Var) bool { return v.Name == "" })
}

// IsCalled reports whether a user would mean v by a name. That of a state variable may have its module in front.
func IsCalled(v *core.Var, name string) bool {
	return v != nil && v.Name != "" && (v.Name == name || source.WithoutModule(v.Name) == name)
}
