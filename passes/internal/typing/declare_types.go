// Package typing gives types to a program: declare-types reads those that are
// written down, and typecheck infers the rest.
package typing

// declare-types turns declarations into types, and the clauses of an arrow into its contract:
//
//	f :: Ref T -> T -> ()    =>    two arrows that share one contract, whose
//	  sharing f !p x = _           postcondition is a typed equation
//	  post *p = x

import (
	"fmt"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/ir/types"
	"pawns/passes/internal/recovery"
)

// DeclareTypes fills in the data types and state variables of the program, and the
// type of each function that has a signature.
func DeclareTypes(p *surface.Program, diagnostics *source.Diagnostics) {
	m, r := p.Modules[0], newReporter(diagnostics)
	// Whatever mentions a faulty declaration goes with it, and the rest is declared anew.
	for {
		broken := declareData(p, r)
		if len(broken) == 0 {
			break
		}
		recovery.DropDeclarations(m, broken)
	}
	d := newDeclared(p, r)
	for _, f := range surface.Each(m.Funcs) {
		if f.Signature == nil {
			continue
		}
		r.function, r.failed = f.Source, false
		if f.Type = d.typeWithConditions(f.Signature); r.failed {
			f.Type, f.Signature = nil, nil
			recovery.DropBody(f)
		}
	}
}

// declareData declares the data types and state variables, and returns those with errors.
func declareData(p *surface.Program, r *reporter) (broken []surface.Decl) {
	m := p.Modules[0]
	p.DataTypes, p.States = nil, nil
	for _, decl := range m.Datas {
		data := &types.DataType{Name: decl.Name.Text, Pos: decl.Name.Pos}
		for _, param := range decl.Params {
			data.Params = append(data.Params, &types.Var{Name: param.Text})
		}
		for _, c := range decl.Constructors {
			data.Add(c.Name.Text)
		}
		p.DataTypes = append(p.DataTypes, data)
	}
	for _, decl := range m.States {
		p.States = append(p.States, &types.State{Name: decl.Name.Text, Pos: decl.Name.Pos})
	}
	d := newDeclared(p, r)
	attempt := func(decl surface.Decl, declare func()) {
		r.failed, d.declaring = false, decl
		if declare(); r.failed {
			broken = append(broken, decl)
		}
	}
	for i, decl := range m.Datas {
		attempt(decl, func() {
			for j, c := range decl.Constructors {
				p.DataTypes[i].Constructors[j].Fields = d.types(c.Fields)
			}
		})
	}
	for i, decl := range m.States {
		attempt(decl, func() { d.declareState(p.States[i], decl) })
	}
	// A condition may use any constructor, so all their fields come first.
	for i := 0; i < len(d.pending); i++ {
		attempt(d.pending[i].in, func() { d.conditions(d.pending[i]) })
	}
	return broken
}

func (d *declared) declareState(state *types.State, decl *surface.StateDecl) {
	state.Type, state.Spec = d.typ(decl.Type), d.spec(decl.Spec)
	at := decl.Type.At().Pos
	if !types.Is(state.Type, types.Ref) {
		meant := types.Format(types.Ref.Of(state.Type), at.Notation())
		d.fail(at, source.State, "a state variable must be a ref").Help = fmt.Sprintf("give `%s` the type `%s`", state.Name, meant)
	} else if hasVariable(state.Type) {
		d.fail(at, source.State, "the type of a state variable cannot have a type variable").Help = "one function could then store what another reads at a different type"
	}
}
