package pointsto

import (
	"fmt"

	"pawns/ir/core"
	"pawns/ir/fault"
	"pawns/ir/types"
)

var (
	refCon   = types.Ref.Constructors[0]
	arrayCon = types.Array.Constructors[0]
)

// function adds the rules of f, when it is first found to be in use.
func (a *Analysis) function(f *core.Func) *function {
	if a.functions[f] != nil {
		return a.functions[f]
	}
	fn := &function{fn: f, params: a.all(f.Params), result: &set{}, partials: map[int]*object{}}
	a.functions[f] = fn
	switch {
	case f.Body != nil:
		a.solver.Add(func() { a.body(fn) })
	case f.Primitive != "":
		a.primitive(fn.newStep(), f.Primitive, fn.params, fn.result)
	default:
		own := fn.newStep()
		a.solver.Add(func() { a.callOutside(own, fn.params, fn.result) })
	}
	return fn
}

func (a *Analysis) of(v *core.Var) *set {
	if v == nil || types.IsAtomic(v.Type) {
		return nil
	}
	if a.vars[v] == nil {
		a.vars[v] = &set{}
	}
	return a.vars[v]
}

func (a *Analysis) all(vars []*core.Var) []*set {
	sets := make([]*set, len(vars))
	for i, v := range vars {
		sets[i] = a.of(v)
	}
	return sets
}

func (a *Analysis) body(f *function) {
	defer fault.In(f.fn.Name)
	for _, own := range f.fn.States {
		a.add(a.of(own.Var), a.state(own.State))
	}
	core.Walk(f.fn.Body, func(n core.Node) {
		if stmt, ok := n.(core.Stmt); ok {
			a.steps[stmt] = f.newStep()
		}
		a.all(core.Bound(n))
		switch n := n.(type) {
		case *core.Let:
			a.let(a.steps[n], a.of(n.Var), n.Op)
		case *core.Assign:
			a.store(a.steps[n], a.of(n.Ref), refCon, 0, a.of(n.Value))
		case *core.Init:
			a.store(a.steps[n], a.of(n.State), refCon, 0, a.of(n.Value))
		case *core.Jump:
			a.pass(a.all(n.Label.Params), n.Args)
		case *core.Loop:
			//rule:skip a loop starts with nothing
			a.pass(a.all(n.Label.Params), n.Args)
		case *core.Return:
			//rule:skip a result points nowhere
			a.flow(f.result, a.of(n.Value))
		}
	})
}

func (a *Analysis) pass(to []*set, args []*core.Var) []*set {
	for i, arg := range args {
		a.flow(to[i], a.of(arg))
	}
	return to
}

func (a *Analysis) state(s *types.State) address {
	if a.states[s] == nil {
		if a.states[s] = a.newObject(refCon, newSets(1)); a.isOpen {
			a.escape(a.states[s])
		}
	}
	return a.states[s].cell(0)
}

func (a *Analysis) let(s *step, v *set, op core.Op) {
	build := func(con *types.Constructor, args ...*core.Var) *object {
		return a.newObject(con, a.pass(newSets(len(args)), args))
	}
	switch op := op.(type) {
	case *core.Int, *core.String, *core.Blank, *core.Arity:
	case *core.Copy:
		a.flow(v, a.of(op.X))
	case *core.Cast:
		a.flow(v, a.of(op.X))
	case *core.Construct:
		if len(op.Args) > 0 {
			a.add(v, build(op.Con, op.Args...).address)
		}
	case *core.NewRef:
		a.add(v, build(refCon, op.Value).cell(0))
	case *core.StateRef:
		a.add(v, a.state(op.State))
	case *core.Field:
		a.load(s, v, a.of(op.X), op.Con, op.Index)
	case *core.Deref:
		a.load(s, v, a.of(op.Ref), refCon, 0)
	case *core.FieldRef:
		a.pointAt(v, a.of(op.X), op.Con, op.Index)
	case *core.Reuse:
		a.reuse(s, v, op, build(op.Con, op.Args...))
	case *core.Forget:
		a.store(s, a.of(op.X), op.Con, op.Index, nil)
	case *core.Release:
		a.eachObject(a.of(op.Cell), s.overwrite)
	case *core.Prim:
		a.primitive(s, op.Operator, a.all(op.Args), v)
	case *core.Call:
		a.call(s, v, op)
	case *core.Partial:
		code := a.function(op.Func)
		//rule:skip a partial application passes nothing
		a.pass(code.params, op.Args)
		a.add(v, a.partial(code, len(op.Args)))
	case *core.Apply:
		a.apply(s, v, a.of(op.Fn), a.all(op.Args))
	case *core.Closure:
		closure := build(nil, op.Args...)
		closure.code = a.function(op.Code)
		a.add(v, closure.address)
	case *core.Captured:
		//rule:skip a captured value points nowhere
		a.load(s, v, a.of(op.Closure), nil, op.Index)
	case *core.Enter:
		a.enter(s, v, a.of(op.Closure), a.all(op.Args))
	default:
		panic(fmt.Sprintf("no points-to rule for %T", op))
	}
}

// cells returns those that may be a field of the values in s. For a closure, con is nil.
func (a *Analysis) cells(s *set, con *types.Constructor, index int) (cells []address) {
	for _, at := range a.read(s) {
		switch o := a.objects[at]; {
		case at == outside, at != o.address && con == refCon:
			cells = append(cells, at)
		case at == o.address && o.con == con && index < len(o.cells):
			cells = append(cells, o.cell(index))
		}
	}
	return cells
}

func (a *Analysis) contents(cell address) *set {
	o := a.objects[cell]
	return o.cells[cell-o.cell(0)]
}

func (a *Analysis) load(s *step, to, from *set, con *types.Constructor, index int) {
	a.solver.Add(func() {
		for _, cell := range a.cells(from, con, index) {
			if s.reads.Insert(cell); cell == outside {
				a.add(to, outside)
			} else {
				a.include(to, a.contents(cell))
			}
		}
	})
}

func (a *Analysis) store(s *step, into *set, con *types.Constructor, index int, value *set) {
	a.solver.Add(func() {
		for _, cell := range a.cells(into, con, index) {
			if s.writes.Insert(cell); cell == outside {
				a.include(a.escaped, value)
			} else {
				//rule:skip a store points nowhere
				a.include(a.contents(cell), value)
			}
		}
	})
}

func (a *Analysis) pointAt(ref, into *set, con *types.Constructor, index int) {
	a.solver.Add(func() {
		for _, cell := range a.cells(into, con, index) {
			a.add(ref, cell)
		}
	})
}

// eachObject is a rule that visits what s may point at or into. It may visit one again.
func (a *Analysis) eachObject(s *set, visit func(*object)) {
	a.solver.Add(func() {
		for _, at := range a.read(s) {
			visit(a.objects[at])
		}
	})
}

// reuse makes a new object, since nothing reads the old value again, but in the old one's words.
func (a *Analysis) reuse(s *step, v *set, op *core.Reuse, built *object) {
	a.add(v, built.address)
	for i, arg := range op.Args {
		if arg == nil {
			//rule:skip a reused cell keeps no field
			a.load(s, built.cells[i], a.of(op.Cell), op.Was, i)
		}
	}
	a.eachObject(a.of(op.Cell), func(old *object) {
		if old.address == outside {
			a.add(a.escaped, built.address)
		} else if old.con != op.Was {
			return
		}
		s.overwrite(old)
		for i := range built.cells {
			for j := range old.cells {
				if i == j || len(old.cells) != len(built.cells) {
					a.unite(built.cell(i), old.cell(j))
				}
			}
		}
	})
}

func (a *Analysis) primitive(s *step, operator core.Operator, args []*set, result *set) {
	switch operator {
	case core.ArrayNew:
		array := a.newObject(arrayCon, newSets(1))
		a.flow(array.cells[0], args[1])
		a.add(result, array.address)
	case core.ArrayNth:
		a.load(s, result, args[0], arrayCon, 0)
	case core.ArrayNthp:
		a.pointAt(result, args[0], arrayCon, 0)
	case core.ArraySet:
		a.store(s, args[0], arrayCon, 0, args[2])
	}
}
