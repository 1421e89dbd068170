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
	"slices"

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
		r.Function, r.Failed = f.Source, false
		if f.Type = d.typeWithConditions(f.Signature); r.Failed {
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
		r.Failed, d.declaring = false, decl
		if declare(); r.Failed {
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
		d.Fail(at, source.State, "a state variable must be a ref").Help = fmt.Sprintf("give `%s` the type `%s`", state.Name, meant)
	} else if hasVariable(state.Type) {
		d.Fail(at, source.State, "the type of a state variable cannot have a type variable").Help = "one function could then store what another reads at a different type"
	}
}

// declared converts written types, given the data types and state variables of a program.
type declared struct {
	*reporter
	datas        map[string]*types.DataType
	constructors map[string]*types.Constructor
	states       map[string]*types.State

	declaring surface.Decl
	pending   []pendingContract
}

// pendingContract is a contract that still lacks its conditions.
type pendingContract struct {
	contract *types.Contract
	sharing  *surface.Sharing
	in       surface.Decl
}

func newDeclared(p *surface.Program, r *reporter) *declared {
	d := &declared{reporter: r, datas: map[string]*types.DataType{}, constructors: p.Constructors(), states: map[string]*types.State{}}
	for _, data := range append(types.Builtins(), p.DataTypes...) {
		d.datas[data.Name] = data
	}
	for _, state := range p.States {
		d.states[state.Name] = state
	}
	return d
}

// typeWithConditions converts a type whole. The data types must be complete.
func (d *declared) typeWithConditions(written surface.TypeExpr) types.Type {
	start := len(d.pending)
	t := d.typ(written)
	for i := start; i < len(d.pending); i++ {
		d.conditions(d.pending[i])
	}
	d.pending = d.pending[:start]
	return t
}

func (d *declared) types(written []surface.TypeExpr) []types.Type {
	var ts []types.Type
	for _, t := range written {
		ts = append(ts, d.typ(t))
	}
	return ts
}

func (d *declared) typ(written surface.TypeExpr) types.Type {
	switch t := written.(type) {
	case *surface.TypeVar:
		return &types.Var{Name: t.Name}
	case *surface.TypeApp:
		return d.datas[t.Name].Of(d.types(t.Args)...)
	}
	return d.arrow(written.(*surface.TypeArrow))
}

func (d *declared) arrow(written *surface.TypeArrow) types.Type {
	params, result := d.types(written.Params), d.typ(written.Result)
	if written.Sharing == nil && len(written.Implicit) == 0 {
		return types.Arrows(params, result, nil, 0)
	}
	contract := &types.Contract{Pos: written.Pos, Default: written.Sharing == nil}
	d.implicit(contract, written.Implicit)
	s := written.Sharing
	if s == nil {
		for _, param := range params {
			contract.Params = append(contract.Params, types.Formal{Name: "_", Type: param})
		}
		contract.Result = types.Formal{Name: "_", Type: result}
		return types.Arrows(params, result, contract, 0)
	}
	if len(s.Params) == 0 {
		d.Fail(s.Pos, source.Type, "this sharing clause names no parameter").Help = "name each one, as in " + s.Pos.Spell("`sharing f x y = r`", "`sharing f(x, y) = r`")
		return types.Arrows(params, result, nil, 0)
	}
	// The clause says after how many arguments the function runs, whatever the parentheses.
	for next, ok := result.(*types.Arrow); ok && next.Contract == nil && len(params) < len(s.Params); next, ok = result.(*types.Arrow) {
		params, result = append(params, next.Param), next.Result
	}
	if n := len(s.Params); n < len(params) {
		params, result = params[:n], types.Arrows(params[n:], result, nil, 0)
	}
	held := len(s.Params) - len(params)
	for i, p := range s.Params {
		formal := types.Formal{Name: p.Name.Text, Type: &unknown{}, Mutable: p.Marked, Spec: d.spec(p.Spec)}
		if i >= held {
			formal.Type = params[i-held]
		}
		if formal.Name == "()" {
			formal.Name = "_"
		}
		contract.Params = append(contract.Params, formal)
	}
	contract.Pos, contract.Inferred, contract.Held = s.Pos, s.Inferred, held
	contract.PostPos, contract.PostLength = s.PostAt.Pos, s.PostAt.End-s.PostAt.Pos.Offset
	contract.Result = types.Formal{Name: s.Result.Text, Type: result}
	d.pending = append(d.pending, pendingContract{contract, s, d.declaring})
	return types.Arrows(params, result, contract, held)
}

func (d *declared) implicit(contract *types.Contract, items []*surface.Implicit) {
	for _, item := range items {
		state := d.states[item.State.Text]
		if _, again := contract.Uses(state); again {
			d.Fail(item.State.Pos, source.State, "`%s` is declared twice in this implicit clause", state.Name)
			continue
		}
		access := types.Access(slices.Index([]string{"ro", "rw", "wo"}, item.Access))
		contract.Implicit = append(contract.Implicit, types.StateUse{State: state, Access: access})
	}
}

func (d *declared) spec(written *surface.Spec) *types.Spec {
	if written == nil {
		return nil
	}
	spec := &types.Spec{Kind: types.SpecKind(written.Kind)}
	if written.Kind == surface.ConstructSpec {
		spec.Con = d.constructors[written.Name]
	}
	if written.Type != nil {
		spec.Type = withoutContracts(d.typ(written.Type))
	}
	for _, arg := range written.Args {
		spec.Args = append(spec.Args, d.spec(arg))
	}
	return spec
}
