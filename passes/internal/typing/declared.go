package typing

import (
	"fmt"
	"slices"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/ir/types"
)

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
		d.fail(s.Pos, source.Type, "this sharing clause names no parameter").Help = "name each one, as in " + s.Pos.Spell("`sharing f x y = r`", "`sharing f(x, y) = r`")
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
	contract.Pos, contract.Inferred = s.Pos, s.Inferred
	contract.PostPos, contract.PostLength = s.PostAt.Pos, s.PostAt.End-s.PostAt.Pos.Offset
	contract.Result = types.Formal{Name: s.Result.Text, Type: result}
	d.pending = append(d.pending, pendingContract{contract, s, d.declaring})
	return types.Arrows(params, result, contract, len(contract.Params)-len(params))
}

func (d *declared) implicit(contract *types.Contract, items []*surface.Implicit) {
	for _, item := range items {
		state := d.states[item.State.Text]
		if _, again := contract.Uses(state); again {
			d.fail(item.State.Pos, source.State, fmt.Sprintf("`%s` is declared twice in this implicit clause", state.Name))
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
