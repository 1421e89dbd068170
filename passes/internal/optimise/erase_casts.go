package optimise

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/compose"
)

// EraseCasts makes each use of a polymorphic local a plain copy:
//
//	ints = cast empty  =>  ints = empty
//
// An update can narrow a variable's type after it has been used at another. What it held
// until then is not of that type, so such a function and its lambdas forget their types.
func EraseCasts(p *core.Program) {
	narrowing := map[string]bool{}
	for _, f := range compose.Bodies(p) {
		compose.Ops(f, func(let *core.Let, cast *core.Cast) {
			if !rigidVariables(f).Match(cast.X.Type, let.Var.Type) {
				narrowing[f.Source] = true
			}
			let.Op = &core.Copy{X: cast.X}
		})
	}
	for _, f := range compose.Bodies(p) {
		if narrowing[f.Source] {
			forgetTypes(f)
		}
	}
}

// rigidVariables binds each type variable that a caller of f chooses to itself.
func rigidVariables(f *core.Func) types.Bindings {
	rigid, whole := types.Bindings{}, compose.Arrows(f.Params, f.Type)
	rigid.Match(whole, whole)
	return rigid
}

func forgetTypes(f *core.Func) {
	vars := slices.Clone(f.Params)
	core.Walk(f.Body, func(n core.Node) { vars = append(vars, core.Bound(n)...) })
	for _, v := range vars {
		v.Type = core.Word()
	}
	f.Type = compose.Arrows(f.Params[f.Captured:], core.Word())
}
