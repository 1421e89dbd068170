package lower

import (
	"cmp"
	"fmt"
	"slices"

	"pawns/ir/core"
	"pawns/ir/low"
	"pawns/ir/types"
	"pawns/passes/compose"
	"pawns/passes/internal/heap"
)

// The words of a closure.
const (
	ClosureCode = iota * low.WordSize
	ClosureArity
	closureCaptured
)

// Start is the function that runs main.
const Start = "$start"

// Data takes first-order Core to Low. Constructors, refs and closures become words
// in memory, and nested blocks become a graph:
//
//	case xs of                       branch eq xs, 0, b1, b2
//	Nil -> 0                 =>  b1: return 0
//	Cons -> field xs Cons 0      b2: x = load xs, 0; return x
func Data(p *core.Program, layouts *Layouts, side *low.Side) *low.Program {
	out := &low.Program{HandWrittenC: side.HandlesHeap, SideMain: side.HasMain}
	for _, s := range p.States {
		out.Roots = append(out.Roots, s.Name)
		if side.Unit != "" && s.Pos.IsValid() {
			out.Exports = append(out.Exports, low.Symbol{Space: low.RootSpace, Name: s.Name})
		}
	}
	for _, f := range p.Funcs {
		if f.Foreign != nil {
			out.Foreigns = append(out.Foreigns, &low.Foreign{Name: f.Name, Params: len(f.Params)})
		} else if f.Omitted {
			out.Omitted = append(out.Omitted, &low.Foreign{Name: f.Name, Params: len(f.Params)})
		}
	}
	funcs := compose.ListBodies(p)
	if p.Main != nil {
		start := starter(p.Main)
		start.Entry = side.HasMain
		funcs, out.Main = append(funcs, start), start.Name
	}
	for _, f := range core.Each(funcs) {
		ownsCells := f.HasStackCells()
		l := &lowerer{
			writer:       writer{f: &low.Func{Name: f.Name, Pos: f.Pos, NoInline: ownsCells}},
			layouts:      layouts,
			handWrittenC: out.HandWrittenC,
			tailCalls:    len(f.Params) <= low.Registers && !ownsCells,
			values:       make([]low.Value, f.VarCount()),
			labels:       map[*core.Label]*low.Block{},
			stackCells:   map[low.Value]stackCell{},
			blanks:       map[*core.Var]bool{},
			comparisons:  map[low.Value]comparison{},
		}
		l.lowerBlock(l.newBlock(f.Params), f.Body)
		l.f.Blocks = l.f.Reachable()
		out.Funcs = append(out.Funcs, l.f)
		if f.Entry {
			out.Exports = append(out.Exports, low.Symbol{Space: low.FuncSpace, Name: f.Name})
		}
	}
	for _, fill := range low.LooseFills(out) { // as when the hole is passed through a static cell
		//rule:skip a hole in a reused cell needs no barrier
		fill.Op = low.Update
	}
	return out
}

// starter returns a function of no parameters that applies main to (). main may
// be written in C, or be a constant whose value is a closure.
func starter(main *core.Func) *core.Func {
	start := &core.Func{Name: Start, Pos: main.Pos}
	w := compose.Body(start)
	nothing := w.Let(types.Unit.Of(), &core.Construct{Con: types.Unit.Constructors[0]})
	var run core.Op = &core.Call{Func: main, Args: []*core.Var{nothing}}
	if len(main.Params) == 0 {
		closure := w.Let(main.Type, &core.Call{Func: main})
		run = &core.Enter{Closure: closure, Args: []*core.Var{nothing, closure}}
	}
	w.Return(w.Let(nothing.Type, run))
	return start
}

// lowerer translates one function.
type lowerer struct {
	writer
	layouts      *Layouts
	handWrittenC bool
	tailCalls    bool        // not with arguments or cells on the stack
	values       []low.Value // by the ID of a Core variable
	labels       map[*core.Label]*low.Block
	stackCells   map[low.Value]stackCell
	blanks       map[*core.Var]bool
	comparisons  map[low.Value]comparison // what made each Bool, where that is known
}

func (l *lowerer) value(v *core.Var) low.Value { return l.values[v.ID] }

// operands returns first, and then the values of vars.
func (l *lowerer) operands(vars []*core.Var, first ...low.Value) []low.Value {
	for _, v := range vars {
		first = append(first, l.value(v))
	}
	return first
}

func (l *lowerer) newBlock(params []*core.Var) *low.Block {
	b := l.f.NewBlock()
	for _, param := range params {
		v := l.f.NewVar(param.Name)
		v.Number = !l.mayPoint(param)
		l.values[param.ID] = v
		b.Params = append(b.Params, v)
	}
	return b
}

func (l *lowerer) lowerBlock(start *low.Block, b *core.Block) {
	l.block = start
	tail, hasTail := b.Tail()
	for _, stmt := range b.Stmts {
		l.pos = stmt.At().Pos
		if hasTail && stmt == tail && l.tailCalls {
			if call := l.pawnsCall(tail.Op); call != nil {
				l.exit(low.TailCall, call...)
				return
			}
		}
		l.lowerStmt(stmt)
	}
	l.pos = b.Exit.At().Pos
	switch exit := b.Exit.(type) {
	case *core.Return:
		l.exit(low.Return, l.value(exit.Value))
	case *core.Jump:
		l.jump(l.labels[exit.Label], l.operands(exit.Args)...)
	case *core.Loop:
		l.labels[exit.Label] = l.newBlock(exit.Label.Params)
		l.jump(l.labels[exit.Label], l.operands(exit.Args)...)
		l.lowerBlock(l.labels[exit.Label], exit.Body)
	case *core.Case:
		l.lowerCase(exit)
	case *core.Miss:
		l.fail("pw_fail_case")
	default:
		panic(fmt.Sprintf("cannot lower %T", exit))
	}
}

func (l *lowerer) lowerStmt(stmt core.Stmt) {
	switch stmt := stmt.(type) {
	case *core.Let:
		known := l.f.VarCount()
		value := l.lowerOp(stmt.Op)
		if v, ok := value.(*low.Var); ok {
			v.Name = cmp.Or(v.Name, stmt.Var.Name)
			v.Number = v.Number || v.ID >= known && !l.mayPoint(stmt.Var)
		}
		l.values[stmt.Var.ID] = value
		if _, isBlank := stmt.Op.(*core.Blank); isBlank {
			l.blanks[stmt.Var] = true
		}
	case *core.Assign:
		switch stmt.Kind {
		case core.Fill:
			l.store(low.Fill, l.value(stmt.Ref), stmt.Value)
		case core.Linked:
		case core.Relink:
			l.relink(l.value(stmt.Ref), 0, stmt.Value)
		default:
			l.store(low.Update, l.value(stmt.Ref), stmt.Value)
		}
	case *core.Join:
		after := l.newBlock(stmt.Label.Params)
		l.labels[stmt.Label] = after
		l.lowerBlock(l.block, stmt.Body)
		l.block = after
	default:
		panic(fmt.Sprintf("cannot lower %T", stmt))
	}
}

func (l *lowerer) lowerOp(op core.Op) low.Value {
	if call := l.pawnsCall(op); call != nil {
		return l.let(low.Call, call...)
	}
	switch op := op.(type) {
	case *core.Int:
		return low.Int(op.Value)
	case *core.Blank:
		return low.Int(0)
	case *core.String:
		return low.Text(op.Value)
	case *core.Copy:
		return l.value(op.X)
	case *core.Cast:
		return l.value(op.X)
	case *core.Construct:
		return l.construct(op)
	case *core.Reuse:
		return l.reuse(op)
	case *core.Forget:
		l.do(low.Store, l.value(op.X), l.layouts.cons[op.Con].Offset(op.Index), low.Int(0))
		return unit
	case *core.Release:
		return l.release(op.Cell)
	case *core.Field:
		return l.let(low.Load, l.value(op.X), l.layouts.cons[op.Con].Offset(op.Index))
	case *core.FieldRef:
		return l.plus(l.value(op.X), l.layouts.cons[op.Con].Offset(op.Index))
	case *core.NewRef:
		return l.allocate(op.Storage, []*core.Var{op.Value}, low.Int(0))
	case *core.Deref:
		return l.let(low.Load, l.value(op.Ref), low.Int(0))
	case *core.StateRef:
		return low.Symbol{Space: low.RootSpace, Name: op.State.Name}
	case *core.Closure:
		code, arity := low.Symbol{Space: low.FuncSpace, Name: op.Code.Name}, low.Int(op.Arity)
		if len(op.Args) == 0 {
			return l.let(low.Constant, low.Int(0), code, arity)
		}
		return l.allocate(op.Storage, op.Args, low.Int(0), code, arity)
	case *core.Captured:
		return l.let(low.Load, l.value(op.Closure), low.Int(closureCaptured+op.Index*low.WordSize))
	case *core.Arity:
		return l.let(low.Load, l.value(op.Closure), low.Int(ClosureArity))
	case *core.Prim:
		return l.lowerPrim(op)
	case *core.Call:
		return l.let(low.Call, l.operands(op.Args, low.Symbol{Space: low.ForeignSpace, Name: op.Func.Name})...)
	}
	panic(fmt.Sprintf("cannot lower %T", op))
}

// pawnsCall returns the code and arguments of op if it runs Pawns code, else nil.
func (l *lowerer) pawnsCall(op core.Op) []low.Value {
	switch op := op.(type) {
	case *core.Call:
		if op.Func.Foreign == nil {
			return l.operands(op.Args, low.Symbol{Space: low.FuncSpace, Name: op.Func.Name})
		}
	case *core.Enter:
		return l.operands(op.Args, l.let(low.Load, l.value(op.Closure), low.Int(ClosureCode)))
	}
	return nil
}

func (l *lowerer) construct(op *core.Construct) low.Value {
	layout := l.layouts.cons[op.Con]
	head := []low.Value{layout.Tag()}
	if layout.Numbered {
		head = append(head, low.Int(layout.Number))
	}
	switch {
	case len(op.Args) == 0:
		return low.Int(layout.Number)
	case op.Storage == core.Static:
		return l.let(low.Constant, l.operands(op.Args, head...)...)
	}
	return l.allocate(op.Storage, op.Args, head...)
}

// allocate makes a cell that ends in fields. head is its tag, and any words before them.
func (l *lowerer) allocate(storage core.Storage, fields []*core.Var, head ...low.Value) low.Value {
	if storage == core.Stack {
		return l.onStack(fields, head)
	}
	op := low.NewLeaf
	if slices.ContainsFunc(fields, l.mayPoint) {
		op = low.New
	}
	return l.let(op, l.operands(fields, head...)...)
}

// store writes v at an address. guarded is the operation for a value that may be a pointer.
func (l *lowerer) store(guarded low.Op, address low.Value, v *core.Var) {
	if !l.mayPoint(v) {
		guarded = low.Store
	}
	l.do(guarded, address, low.Int(0), l.value(v))
}

// mayPoint reports whether v may be an address in the heap. C may hide one in an Int.
func (l *lowerer) mayPoint(v *core.Var) bool {
	return l.handWrittenC || heap.MayBePointer(v.Type)
}

// fail stops the program with a message that names the current position.
func (l *lowerer) fail(function string, args ...low.Value) {
	l.exit(low.Stop, append([]low.Value{runtimeSymbol(function), low.Text(l.pos.String())}, args...)...)
}
