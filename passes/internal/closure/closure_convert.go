// Package closure holds the passes that make Core first order, and give its
// calls a shape that a machine can run in constant stack.
package closure

import (
	"fmt"
	"slices"

	"pawns/ir/core"
	"pawns/ir/low"
	"pawns/ir/types"
	"pawns/passes/compose"
)

// Convert makes function values explicit. Each is a closure that knows how many
// arguments it waits for; a call that brings just so many goes straight to its code.
//
//	g = f a    =>  g = closure f$code1 2 a,  with  f$code1 x y self = f (captured self 0) x y
//	r = g x y  =>  r = if arity g == 2 then enter g x y g else $apply2 x y g
//
// The closure comes last so that the code of a plain function moves no argument.
// Many arguments go in stages, which stages.go writes.
func Convert(p *core.Program) {
	c := &converter{program: p, codes: map[holding]*core.Func{}, stages: map[holding]*core.Func{}, appliers: map[int]*core.Func{}}
	for _, f := range compose.Bodies(p) {
		compose.Rewrite(f, c.convert)
	}
	// C can make a closure of any function whose arguments are all in registers.
	if slices.ContainsFunc(p.Funcs, func(f *core.Func) bool { return f.Entry }) {
		for arity := 1; arity < low.Registers; arity++ {
			c.addArity(arity)
		}
	}
	c.writeAppliers()
}

type converter struct {
	program  *core.Program
	codes    map[holding]*core.Func
	stages   map[holding]*core.Func
	arities  []int              // those that a closure may have, in order
	appliers map[int]*core.Func // by the number of arguments
}

// holding is a function with its first count arguments.
type holding struct {
	f     *core.Func
	count int
}

func (c *converter) convert(w compose.Writer, stmt core.Stmt) {
	if let, ok := stmt.(*core.Let); ok {
		switch op := let.Op.(type) {
		case *core.Partial:
			arity := firstStage(len(op.Func.Params) - len(op.Args))
			c.addArity(arity)
			let.Op = &core.Closure{Code: c.code(holding{op.Func, len(op.Args)}), Arity: arity, Args: op.Args}
		case *core.Apply:
			c.apply(w, let.Var, op.Fn, op.Args)
			return
		}
	}
	w.Add(stmt)
}

// apply binds result to what the closure gives for args.
func (c *converter) apply(w compose.Writer, result, closure *core.Var, args []*core.Var) {
	for len(args) > widestStage {
		count := firstStage(len(args))
		closure, args = w.Let(core.Word(), compose.Call(c.applier(count), with(args[:count], closure))), args[count:]
	}
	done := &core.Label{Params: []*core.Var{result}}
	applier := c.applier(len(args))
	choice, exact, other := w.Nested(), w.Nested(), w.Nested()
	exact.Jump(done, exact.Let(result.Type, enter(closure, args)))
	other.Jump(done, other.Let(result.Type, compose.Call(applier, with(args, closure))))
	caseOfArity(choice, closure, []*core.Alt{{Int: int64(len(args)), Body: exact.Block}}, other.Block)
	w.Add(&core.Join{Origin: w.Origin(), Label: done, Body: choice.Block})
}

// code returns the code of the closures that hold h.
func (c *converter) code(h holding) *core.Func {
	if code := c.codes[h]; code != nil {
		return code
	}
	code, args, self := c.newCode(fmt.Sprintf("%s$code%d", h.f.Name, h.count), firstStage(len(h.f.Params)-h.count))
	code.Source, code.Pos = h.f.Source, h.f.Pos
	w := compose.Body(code)
	if args = append(captured(w, self, h.count), args...); len(args) < len(h.f.Params) {
		w.Return(c.chain(w, h.f, args))
	} else {
		w.Return(w.Let(core.Word(), compose.Call(h.f, args)))
	}
	c.codes[h] = code
	return code
}

// newCode adds a function, with no body yet, that takes some arguments and then a closure.
func (c *converter) newCode(name string, arity int) (f *core.Func, args []*core.Var, closure *core.Var) {
	f = &core.Func{Name: name, Source: name}
	for range arity {
		args = append(args, f.NewVar("", core.Word(), f.Pos))
	}
	closure = f.NewVar("self", core.Word(), f.Pos)
	f.Params = with(args, closure)
	compose.Retype(f, core.Word())
	c.program.Funcs = append(c.program.Funcs, f)
	return f, args, closure
}

func caseOfArity(w compose.Writer, closure *core.Var, alts []*core.Alt, otherwise *core.Block) {
	arity := w.Let(types.Int.Of(), &core.Arity{Closure: closure})
	w.Block.Exit = &core.Case{Origin: w.Origin(), Scrutinee: arity, Alts: alts, Default: otherwise}
}

func captured(w compose.Writer, closure *core.Var, count int) []*core.Var {
	values := make([]*core.Var, count)
	for i := range values {
		values[i] = w.Let(core.Word(), &core.Captured{Closure: closure, Index: i})
	}
	return values
}

func enter(closure *core.Var, args []*core.Var) core.Op {
	return &core.Enter{Closure: closure, Args: with(args, closure)}
}

func with(args []*core.Var, last *core.Var) []*core.Var { return append(slices.Clone(args), last) }
