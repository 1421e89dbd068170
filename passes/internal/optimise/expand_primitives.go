package optimise

import (
	"fmt"
	"slices"

	"pawns/ir/core"
	"pawns/passes/compose"
)

// ExpandPrimitives puts each operator where its function was used, so that it
// costs no call and a failure names the line of the use:
//
//	q = div a b  =>  q = prim div a b
//	g = div a    =>  g = f$div1 a,  with  f$div1 x y = prim div x y
func ExpandPrimitives(p *core.Program) {
	for _, f := range compose.Bodies(p) {
		compose.Ops(f, func(let *core.Let, call *core.Call) {
			if operator := call.Func.Primitive; operator != "" {
				let.Op = &core.Prim{Operator: operator, Args: call.Args}
			}
		})
		uses := 0
		compose.Ops(f, func(let *core.Let, partial *core.Partial) {
			primitive := partial.Func
			if primitive.Primitive == "" {
				return
			}
			uses++
			name := fmt.Sprintf("%s$%s%d", f.Name, primitive.Name, uses)
			partial.Func = &core.Func{Name: name, Source: f.Source, Pos: let.Pos, Type: primitive.Type}
			standIn(partial.Func, primitive)
			p.Funcs = append(p.Funcs, partial.Func)
		})
	}
	p.Funcs = slices.DeleteFunc(p.Funcs, func(f *core.Func) bool { return f.Primitive != "" })
}

// standIn gives f the parameters of a primitive, and a body that applies its operator.
func standIn(f, primitive *core.Func) {
	for _, param := range primitive.Params {
		f.Params = append(f.Params, f.NewVar(param.Name, param.Type, f.Pos))
	}
	w := compose.Body(f)
	w.Return(w.Let(compose.ResultType(f), &core.Prim{Operator: primitive.Primitive, Args: slices.Clone(f.Params)}))
}
