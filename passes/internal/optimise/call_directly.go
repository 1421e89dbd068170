package optimise

import (
	"slices"

	"pawns/ir/core"
	"pawns/passes/compose"
)

// CallDirectly applies a closure whose function is known without going through it:
//
//	g = f a; r = g b c  =>  g = f a; r = f a b c
func CallDirectly(p *core.Program) {
	for _, f := range compose.Bodies(p) {
		callDirectly(f)
	}
}

func callDirectly(f *core.Func) {
	compose.Tidy(f)
	closures := map[*core.Var]*core.Partial{}
	excess := map[core.Stmt]*core.Let{} // for an application with too many arguments, the call that comes first
	compose.Ops(f, func(let *core.Let, op core.Op) {
		if apply, ok := op.(*core.Apply); ok && closures[apply.Fn] != nil {
			callee, args := closures[apply.Fn].Func, slices.Concat(closures[apply.Fn].Args, apply.Args)
			switch wanted := len(callee.Params); {
			case len(args) < wanted:
				let.Op = &core.Partial{Func: callee, Type: callee.Type, Args: args}
			case len(args) == wanted:
				let.Op = compose.Call(callee, args)
			default:
				apply.Fn, apply.Args = f.NewVar("", compose.Arrows(args[wanted:], let.Var.Type), let.Pos), args[wanted:]
				excess[let] = &core.Let{Origin: let.Origin, Var: apply.Fn, Op: compose.Call(callee, args[:wanted:wanted])}
			}
		}
		if partial, ok := let.Op.(*core.Partial); ok {
			closures[let.Var] = partial
		}
	})
	compose.Rewrite(f, func(w compose.Writer, stmt core.Stmt) {
		if first := excess[stmt]; first != nil {
			w.Add(first)
		}
		w.Add(stmt)
	})
}
