package escape

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/compose"
	"pawns/passes/internal/heap"
)

// fates finds the fate of every variable of a program. It ignores the order of
// statements. The fates of a function's parameters are its summary, which each call reads.
type fates struct {
	solver
	values  map[*core.Func][]value // by the ID of a variable
	entered map[int][]value        // the arguments of an Enter, by their number
	open    bool                   // a closure may have code that the program does not show
	unknown *value                 // the result of a call that is not in sight

	own   []value // of the function in hand
	loops map[*core.Label]bool
}

func analyse(p *core.Program, calls *callGraph) *fates {
	a := &fates{
		values: map[*core.Func][]value{}, entered: map[int][]value{}, loops: map[*core.Label]bool{},
		unknown: &value{fate: escaping},
		open:    slices.ContainsFunc(p.Funcs, func(f *core.Func) bool { return f.Entry || f.Foreign != nil || f.Omitted }),
	}
	for _, f := range compose.Bodies(p) {
		a.values[f] = make([]value, f.VarCount())
	}
	for _, code := range calls.codes {
		for i, param := range a.parameters(code) {
			a.link(&flow{step: copied, to: &a.enteredWith(len(code.Params))[i], from: param})
		}
	}
	for _, f := range compose.Bodies(p) {
		a.own = a.values[f]
		a.block(f.Body)
	}
	a.Solve()
	return a
}

// parameters returns those of f, or none if it has no body.
func (a *fates) parameters(f *core.Func) (params []*value) {
	if values := a.values[f]; values != nil {
		for _, param := range f.Params {
			params = append(params, &values[param.ID])
		}
	}
	return params
}

func (a *fates) enteredWith(count int) []value {
	if a.entered[count] == nil {
		a.entered[count] = make([]value, count)
	}
	return a.entered[count]
}

func (a *fates) link(f *flow) {
	a.Add(func() { a.follow(f) })
	f.from.flows = append(f.from.flows, f)
	if f.param != nil {
		f.param.flows = append(f.param.flows, f)
	}
}

// mayReachCell reports whether v's type lets it lead to a cell that could be on the stack.
func mayReachCell(v *core.Var) bool { return !types.IsAtomic(v.Type) }

func (a *fates) flow(step step, to, from *core.Var) {
	if mayReachCell(to) && mayReachCell(from) {
		a.link(&flow{step: step, to: &a.own[to.ID], from: &a.own[from.ID]})
	}
}

func (a *fates) meets(f fate, at core.Node, vars ...*core.Var) {
	for _, v := range vars {
		if mayReachCell(v) {
			a.raise(&a.own[v.ID], f, at)
		}
	}
}

func (a *fates) block(b *core.Block) {
	tail, hasTail := b.Tail()
	for _, stmt := range b.Stmts {
		switch stmt := stmt.(type) {
		case *core.Let:
			a.let(stmt, hasTail && stmt == tail)
		case *core.Assign:
			//rule:skip what is stored does not escape
			a.meets(escaping, stmt, stmt.Value)
			if heap.MayBePointer(stmt.Value.Type) {
				//rule:skip an update points no cell into the heap
				a.meets(updated, stmt, stmt.Ref)
			}
		}
		stmt.Blocks(a.block)
	}
	switch exit := b.Exit.(type) {
	case *core.Return:
		a.meets(beingResult, exit, exit.Value)
	case *core.Loop:
		a.loops[exit.Label] = true
		a.bind(exit.Label, exit.Args)
	case *core.Jump:
		a.bind(exit.Label, exit.Args)
		if a.loops[exit.Label] {
			//rule:skip nothing goes round a loop
			a.meets(carried*everyDepth, exit, exit.Args...)
		}
	}
	b.Exit.Blocks(a.block)
}

func (a *fates) bind(label *core.Label, args []*core.Var) {
	for i, arg := range args {
		//rule:skip a jump passes no cell
		a.flow(copied, arg, label.Params[i])
	}
}

// let adds the flows of a statement. last says that the function returns its value at once.
func (a *fates) let(let *core.Let, last bool) {
	switch op := let.Op.(type) {
	case *core.Copy:
		a.flow(copied, op.X, let.Var)
	case *core.FieldRef:
		//rule:skip a pointer to a field is none to its cell
		a.flow(copied, op.X, let.Var)
	case *core.Field:
		a.flow(read, op.X, let.Var)
	case *core.Deref:
		a.flow(read, op.Ref, let.Var)
	case *core.Captured:
		a.flow(read, op.Closure, let.Var)
	case *core.NewRef:
		a.flow(held, op.Value, let.Var)
	case *core.Construct:
		for _, field := range op.Args {
			a.flow(held, field, let.Var)
		}
	case *core.Closure:
		a.closure(let, op, last)
	case *core.Call:
		a.call(let, op, last)
	case *core.Enter:
		a.enter(let, op, last)
	case *core.Prim:
		// An array is in the heap with all that it holds, and no other operator keeps anything.
		if op.Operator == core.ArrayNew || op.Operator == core.ArraySet {
			a.meets(escaping, let, op.Args[len(op.Args)-1])
		}
	case *core.Arity:
	default: // A Reuse, above all, needs its cell to be in the heap.
		//rule:skip a cell on the stack may be reused
		op.Operands(func(v **core.Var) { a.meets(escaping, let, *v) })
	}
}

// closure charges what the code does with the captured values here, where the code is known.
func (a *fates) closure(let *core.Let, op *core.Closure, last bool) {
	closure := &a.own[let.Var.ID]
	if last {
		// An applier builds one only for a caller that expects a function. Others can ignore it.
		//rule:skip a closure that is returned holds nothing
		a.meets(enclosed*everyDepth, let, op.Args...)
		closure = new(value)
	}
	if params := a.parameters(op.Code); len(params) == op.Arity+1 {
		//rule:skip a closure's code ignores what it holds
		a.link(&flow{step: passed, to: closure, from: a.unknown, param: params[op.Arity], at: let})
	} else {
		a.raise(closure, escaping, let)
	}
	for _, captured := range op.Args {
		if mayReachCell(captured) {
			a.link(&flow{step: held, to: &a.own[captured.ID], from: closure})
		}
	}
}

func (a *fates) call(let *core.Let, op *core.Call, last bool) {
	params := a.parameters(op.Func)
	if len(params) != len(op.Args) {
		a.meets(escaping, let, op.Args...)
		return
	}
	for i, arg := range op.Args {
		a.pass(let, arg, params[i], last)
	}
}

func (a *fates) enter(let *core.Let, op *core.Enter, last bool) {
	for i, arg := range op.Args {
		switch {
		case i == len(op.Args)-1 && arg == op.Closure: // See closure.
		case a.open:
			a.meets(escaping, let, arg)
		default:
			//rule:skip a function value ignores its arguments
			a.pass(let, arg, &a.enteredWith(len(op.Args))[i], last)
		}
	}
}

func (a *fates) pass(call *core.Let, arg *core.Var, param *value, last bool) {
	step := passed
	if _, isData := call.Var.Type.(*types.Data); isData {
		step = passedForData
	} else if last {
		step = passedAtTheEnd
	}
	if mayReachCell(arg) {
		a.link(&flow{step: step, to: &a.own[arg.ID], from: &a.own[call.Var.ID], param: param, at: call})
	}
}
