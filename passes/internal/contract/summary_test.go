package contract

import (
	"slices"
	"testing"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/internal/aliasset"
	"pawns/passes/internal/layout"
	"pawns/passes/sharing"
)

// second is `sharing f !p xs = r` over a Ref [Int] and a [Int], with no conditions yet.
func second() (c *types.Contract, xs, r *types.Term) {
	ints := types.List.Of(types.Int.Of())
	c = &types.Contract{Params: []types.Formal{{Name: "p", Type: types.Ref.Of(ints), Mutable: true}, {Name: "xs", Type: ints}}, Result: types.Formal{Name: "r", Type: ints}}
	return c, &types.Term{Name: "xs", Type: ints}, &types.Term{Name: "r", Type: ints}
}

func TestAnEquationPairsLikeComponentsAfterTheCall(t *testing.T) {
	c, xs, r := second()
	c.Post = types.Condition{{Left: r, Right: xs}}
	s := CompileConditions(&core.Program{}, sharing.Config{}).Summary(Reading{Contract: c})
	result, list, ref := s.Formals[ResultFormal].Base, s.Formals[s.ParamFormal(1)].Base, s.Formals[s.ParamFormal(0)].Base
	if s.Pre.Exists(result) || !s.Post.Has(result, list) || !s.Post.Has(result+1, list+1) || s.Post.Has(result, list+1) || s.Post.Has(result, ref+1) {
		t.Error("the result is not paired with just the like components of xs")
	}
}

func TestAdditionsLeaveTheContractAndItsSummaryAlone(t *testing.T) {
	c, _, _ := second()
	compiler := CompileConditions(&core.Program{}, sharing.Config{})
	s := compiler.Summary(Reading{Contract: c})
	lacking := layout.Pair{A: s.Formals[ResultFormal].Base, B: s.Formals[s.ParamFormal(1)].Base}
	best := compiler.BestEquation(c, nil, [][]layout.Pair{{lacking}})
	wider := compiler.Compile(Reading{Contract: c}, Additions{Clauses: best})
	if len(best) != 1 || !wider.Post.Has(lacking.A, lacking.B) || s.Post.Has(lacking.A, lacking.B) || c.Post != nil {
		t.Errorf("the equation is %q", types.FormatCondition(best, 0))
	}
}

func TestACallWritesOnlyWhatIsMutableAndConcrete(t *testing.T) {
	c, _, _ := second()
	contents := types.Maybe.Of(types.Int.Of())
	c.Params[0].Type = types.Ref.Of(contents)
	p := &types.Term{Name: "p", Type: c.Params[0].Type}
	c.Pre = types.Condition{{Left: deref(p), Right: &types.Term{Kind: types.AbstractTerm, Type: contents}}}
	compiler := CompileConditions(&core.Program{}, sharing.Config{})
	s := compiler.Summary(Reading{Contract: c})
	in := compiler.Instantiate(s, []Actual{{Value: Value{Layout: compiler.Of(p.Type)}, Formal: s.ParamFormal(0)}}, MixesAlike)
	if got := slices.Collect(in.Writes.All()); !slices.Equal(got, []int{aliasset.FirstNode}) {
		t.Errorf("it writes the nodes %v", got)
	}
}
