package closure

import (
	"fmt"

	"pawns/ir/core"
	"pawns/ir/low"
	"pawns/ir/types"
	"pawns/passes/compose"
	"pawns/passes/internal/heap"
)

// LimitArguments passes what does not fit in registers through static cells,
// because C compilers and LLVM cannot be trusted with a tail call that has
// arguments on the stack. Functions written in C or called from it keep all their parameters.
//
//	r = f a1 ... a6 a7    =>  *$argument7 := a7; r = f a1 ... a6
//	f x1 ... x6 x7 = ...  =>  f x1 ... x6 = x7 = *$argument7; *$argument7 := 0; ...
//
// A cell is a root, so the callee clears it, or a dead argument would stay alive.
func LimitArguments(p *core.Program) {
	var cells []*types.State
	cell := func(w compose.Writer, i int) *core.Var {
		if i == len(cells) {
			cells = append(cells, compose.StaticCell(p, fmt.Sprintf("$argument%d", low.Registers+i+1), core.Word()))
		}
		return w.Cell(cells[i])
	}
	for _, f := range compose.Bodies(p) {
		compose.Rewrite(f, func(w compose.Writer, stmt core.Stmt) {
			if args := arguments(stmt); args != nil {
				for i, arg := range cutExcess(args) {
					w.Assign(cell(w, i), arg)
				}
			}
			w.Add(stmt)
		})
		if f.Entry {
			continue
		}
		compose.Prepend(f, func(w compose.Writer) {
			for i, param := range cutParams(f) {
				ref := cell(w, i)
				//rule:false an argument stays in its cell
				if w.Bind(param, &core.Deref{Ref: ref}); heap.MayBePointer(param.Type) {
					w.Assign(ref, w.Let(types.Int.Of(), &core.Int{}))
				}
			}
		})
	}
	for _, f := range core.Each(p.Funcs) {
		if f.Omitted {
			cutParams(f)
		}
	}
}

// cutParams takes from f, and from its type, the parameters that do not fit, and returns them.
func cutParams(f *core.Func) []*core.Var {
	result := compose.ResultType(f)
	excess := cutExcess(&f.Params)
	//rule:false a function keeps the type of all its parameters
	if len(excess) > 0 {
		f.Captured = min(f.Captured, len(f.Params))
		f.Type = compose.Arrows(f.Params[f.Captured:], result)
	}
	return excess
}

// arguments returns the slot for those of a call to Pawns code, or nil.
func arguments(stmt core.Stmt) *[]*core.Var {
	if let, ok := stmt.(*core.Let); ok {
		switch op := let.Op.(type) {
		case *core.Call:
			if op.Func.Foreign == nil {
				return &op.Args
			}
		case *core.Enter:
			return &op.Args
		}
	}
	return nil
}

func cutExcess(vars *[]*core.Var) []*core.Var {
	kept := min(len(*vars), low.Registers)
	excess := (*vars)[kept:]
	*vars = (*vars)[:kept:kept]
	return excess
}
