// Package compose helps a pass to write Core of its own.
package compose

import (
	"iter"

	"pawns/ir/core"
	"pawns/ir/fault"
	"pawns/ir/source"
	"pawns/ir/types"
)

// Writer appends to a block of a function, at one position in the source.
type Writer struct {
	Func  *core.Func
	Block *core.Block
	Pos   source.Pos
}

// Body gives f a new, empty body, and returns the writer for it.
func Body(f *core.Func) Writer {
	f.Body = &core.Block{}
	return Writer{f, f.Body, f.Pos}
}

// Origin is that of the nodes that w writes.
func (w Writer) Origin() core.Origin { return core.Origin{Pos: w.Pos} }

// Nested returns a writer for a new block, which the caller must place.
func (w Writer) Nested() Writer { return Writer{w.Func, &core.Block{}, w.Pos} }

// Add appends statements.
func (w Writer) Add(stmts ...core.Stmt) { w.Block.Stmts = append(w.Block.Stmts, stmts...) }

// Bind appends `v = op`.
func (w Writer) Bind(v *core.Var, op core.Op) *core.Var {
	w.Add(&core.Let{Origin: w.Origin(), Var: v, Op: op})
	return v
}

// Let binds a new temporary to op.
func (w Writer) Let(t types.Type, op core.Op) *core.Var {
	return w.Bind(w.Func.NewVar("", t, w.Pos), op)
}

// Cell binds a new temporary to the Ref of a static cell.
func (w Writer) Cell(s *types.State) *core.Var { return w.Let(s.Type, &core.StateRef{State: s}) }

// Assign appends `*ref := value`.
func (w Writer) Assign(ref, value *core.Var) {
	w.Add(&core.Assign{Origin: w.Origin(), Ref: ref, Value: value})
}

// Return ends the block.
func (w Writer) Return(v *core.Var) { w.Block.Exit = &core.Return{Origin: w.Origin(), Value: v} }

// Jump ends the block.
func (w Writer) Jump(label *core.Label, args ...*core.Var) {
	w.Block.Exit = &core.Jump{Origin: w.Origin(), Label: label, Args: args}
}

// Rewrite writes every block of f anew. rule gets each statement with a writer
// that stands where the statement did, and adds whatever is to be there.
func Rewrite(f *core.Func, rule func(Writer, core.Stmt)) {
	core.EachBlock(f.Body, func(b *core.Block) {
		stmts := b.Stmts
		b.Stmts = make([]core.Stmt, 0, len(stmts))
		for _, stmt := range stmts {
			rule(Writer{f, b, stmt.At().Pos}, stmt)
		}
	})
}

// Prepend puts what write adds at the start of f.
func Prepend(f *core.Func, write func(Writer)) {
	rest := f.Body.Stmts
	f.Body.Stmts = nil
	w := Writer{f, f.Body, f.Pos}
	write(w)
	w.Add(rest...)
}

// Bodies ranges over the functions of p that have a body. A panic in the loop names the one at hand.
func Bodies(p *core.Program) iter.Seq2[int, *core.Func] { return core.Each(ListBodies(p)) }

// ListBodies lists the functions of p that have a body.
func ListBodies(p *core.Program) []*core.Func {
	var funcs []*core.Func
	for _, f := range p.Funcs {
		if f.Body != nil {
			funcs = append(funcs, f)
		}
	}
	return funcs
}

// Drain ranges over a queue of functions, to which the loop may add. A panic in it names the one at hand.
func Drain(queue *[]*core.Func) iter.Seq[*core.Func] {
	return func(yield func(*core.Func) bool) {
		for len(*queue) > 0 {
			batch := *queue
			*queue = nil
			for _, f := range core.Each(batch) {
				if !yield(f) {
					return
				}
			}
		}
	}
}

// Ops calls visit on each Let of f whose op is a T.
func Ops[T core.Op](f *core.Func, visit func(*core.Let, T)) {
	defer fault.In(f.Name)
	core.Walk(f.Body, func(n core.Node) {
		if let, ok := n.(*core.Let); ok {
			if op, ok := let.Op.(T); ok {
				visit(let, op)
			}
		}
	})
}

// StaticCell adds a cell for values of type t to p.
func StaticCell(p *core.Program, name string, t types.Type) *types.State {
	s := &types.State{Name: name, Type: types.Ref.Of(t)}
	p.States = append(p.States, s)
	return s
}

// ResultType is the type of what f gives once it has all its parameters.
func ResultType(f *core.Func) types.Type {
	t := f.Type
	for range f.Params[f.Captured:] {
		arrow, ok := t.(*types.Arrow)
		if !ok {
			return core.Word()
		}
		t = arrow.Result
	}
	return t
}

// Stops reports whether stmt calls one of the primitives that never return.
func Stops(stmt core.Stmt) bool {
	let, ok := stmt.(*core.Let)
	if !ok {
		return false
	}
	var operator core.Operator
	switch op := let.Op.(type) {
	case *core.Call:
		operator = op.Func.Primitive
	case *core.Prim:
		operator = op.Operator
	}
	info, _ := operator.Info()
	return info.Stops
}
