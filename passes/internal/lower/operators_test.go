package lower

import (
	"slices"
	"testing"

	"pawns/ir/core"
	"pawns/ir/low"
	"pawns/passes/compose"
)

// The optimiser believes a row, and the collector the code.
func TestOperatorsLowerAsTheirRowsSay(t *testing.T) {
	for _, operator := range core.Operators() {
		t.Run(string(operator), func(t *testing.T) {
			info, _ := operator.Info()
			f := &core.Func{Name: "f"}
			for _, param := range info.Params {
				f.Params = append(f.Params, f.NewVar("", param, f.Pos))
			}
			w := compose.Body(f)
			w.Return(w.Let(info.Result, &core.Prim{Operator: operator, Args: f.Params}))
			p := &core.Program{Funcs: []*core.Func{f}}
			lowered := Data(p, ChooseLayouts(p), &low.Side{})

			var allocates, returns, fails bool
			safepoints := low.FindSafepoints(lowered)
			for _, b := range lowered.Funcs[0].Blocks {
				allocates = allocates || slices.ContainsFunc(b.Instrs, safepoints.Has)
				returns = returns || b.Exit.Kind == low.Return
				fails = fails || b.Exit.Kind == low.Stop
			}
			if allocates != info.Allocates || returns == info.Stops || fails && info.Effect < core.MayFail {
				t.Errorf("its code allocates: %v, returns: %v, may stop: %v; its row is %+v", allocates, returns, fails, info)
			}
		})
	}
}
