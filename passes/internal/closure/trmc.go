package closure

import (
	"cmp"
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/analysis"
	"pawns/passes/compose"
	"pawns/passes/internal/heap"
)

// widestHole is the most fields that a cell with a hole may have. The collector spares
// only small cells the barrier.
const widestHole = 16

// TRMC is tail recursion modulo constructors. A cell around a recursive call is built
// first, with a hole, and a version of the function puts its result in that hole:
//
//	map f xs = ...                      map f xs = ... c = Cons y _; map$fill f rest &c.2; c
//	    r = map f rest; Cons y r    =>  map$fill f xs hole = ... c = Cons y _; *hole := c; map$fill f rest &c.2
func TRMC(p *core.Program) {
	t := &trmc{program: p, cycles: analysis.CallsOf(p).Cycle, updatable: heap.FindUpdatable(p),
		fillers: map[*core.Func]*core.Func{}, fills: map[int]core.AssignKind{}}
	// Every copy is taken before any original changes.
	var sites []site
	for _, f := range compose.Bodies(p) {
		core.EachBlock(f.Body, func(b *core.Block) {
			if s, ok := t.siteIn(f, b); ok {
				sites = append(sites, s)
				if _, reused := s.holder.Op.(*core.Reuse); reused {
					//rule:skip a hole in a reused cell needs no barrier
					t.fills[t.cycles[f]] = core.Relink
				}
			}
		})
	}
	for _, s := range sites {
		t.filler(s.call.Func)
	}
	for _, s := range sites {
		w := s.buildFirst()
		w.Let(types.Unit.Of(), t.fillCall(s.call, s.hole(w)))
	}
}

type trmc struct {
	program   *core.Program
	cycles    map[*core.Func]int
	updatable heap.Updatable
	fillers   map[*core.Func]*core.Func
	fills     map[int]core.AssignKind // for the cycles that leave holes in cells that may be old
}

// site is a block that returns constructors around the result of a recursive call.
type site struct {
	f      *core.Func
	block  *core.Block
	let    *core.Let // of the call
	call   *core.Call
	holder *core.Let // of the innermost constructor
}

func (t *trmc) siteIn(f *core.Func, b *core.Block) (s site, ok bool) {
	exit, returns := b.Exit.(*core.Return)
	at := len(b.Stmts) - 1
	for returns && at >= 0 && t.canGoFirst(b.Stmts[at]) {
		at--
	}
	if !returns || at < 0 {
		return s, false
	}
	s = site{f: f, block: b}
	if s.let, s.call = t.recursiveCall(f, b.Stmts[at]); s.call == nil {
		return s, false
	}
	// The unfinished value must go into one constructor after another, and nowhere else.
	after := &core.Block{Stmts: b.Stmts[at+1:], Exit: exit}
	reads, unfinished := compose.Reads(after), s.let.Var
	for _, stmt := range after.Stmts {
		let := stmt.(*core.Let)
		if _, args := built(let.Op); slices.Contains(args, unfinished) {
			if reads[unfinished] > 1 || len(args) > widestHole {
				return s, false
			}
			if unfinished = let.Var; s.holder == nil {
				s.holder = let
			}
		}
	}
	return s, s.holder != nil && unfinished == exit.Value && reads[unfinished] == 1
}

// built returns the constructor that op applies, if any, and its arguments.
func built(op core.Op) (*types.Constructor, []*core.Var) {
	switch op := op.(type) {
	case *core.Construct:
		return op.Con, op.Args
	case *core.Reuse:
		return op.Con, op.Args
	}
	return nil, nil
}

// canGoFirst reports whether a statement does the same before a call as after it.
func (t *trmc) canGoFirst(stmt core.Stmt) bool {
	if let, ok := stmt.(*core.Let); ok {
		switch op := let.Op.(type) {
		case *core.Field:
			return !t.updatable.Field(op)
		case *core.Reuse:
			return true
		}
	}
	return compose.Effect(stmt) == core.Pure
}

func (t *trmc) recursiveCall(f *core.Func, stmt core.Stmt) (*core.Let, *core.Call) {
	if let, ok := stmt.(*core.Let); ok {
		if call, ok := let.Op.(*core.Call); ok && t.cycles[call.Func] == t.cycles[f] && len(call.Args) > 0 {
			return let, call
		}
	}
	return nil, nil
}

// buildFirst leaves a blank where the call was, and returns a writer for the end of the block.
func (s site) buildFirst() compose.Writer {
	s.let.Op = &core.Blank{}
	return compose.Writer{Func: s.f, Block: s.block, Pos: s.let.Pos}
}

func (s site) hole(w compose.Writer) *core.Var {
	con, args := built(s.holder.Op)
	return w.Let(types.Ref.Of(s.let.Var.Type), &core.FieldRef{X: s.holder.Var, Con: con, Index: slices.Index(args, s.let.Var)})
}

func (t *trmc) fillCall(call *core.Call, hole *core.Var) core.Op {
	return compose.Call(t.filler(call.Func), with(call.Args, hole))
}

// filler returns the version of f that takes a hole for its result.
func (t *trmc) filler(f *core.Func) *core.Func {
	if t.fillers[f] != nil {
		return t.fillers[f]
	}
	filler := &core.Func{Name: f.Name + "$fill", Source: f.Source, Pos: f.Pos}
	t.fillers[f], t.cycles[filler], t.program.Funcs = filler, t.cycles[f], append(t.program.Funcs, filler)
	compose.NewCopier(filler).Func(f)
	hole, unit := filler.NewVar("hole", types.Ref.Of(compose.ResultType(f)), f.Pos), types.Unit.Of()
	filler.Params = with(filler.Params, hole)
	//rule:skip a function that fills a hole keeps its type
	compose.Retype(filler, unit)
	core.EachBlock(filler.Body, func(b *core.Block) {
		exit, returns := b.Exit.(*core.Return)
		if !returns {
			return
		}
		w := compose.Writer{Func: filler, Block: b, Pos: exit.Pos}
		if tail, ok := b.Tail(); ok {
			if _, call := t.recursiveCall(filler, tail); call != nil {
				tail.Op, tail.Var.Type = t.fillCall(call, hole), unit
				return
			}
		}
		s, recurs := t.siteIn(filler, b)
		w.Add(&core.Assign{Origin: exit.Origin, Ref: hole, Value: exit.Value, Kind: cmp.Or(t.fills[t.cycles[f]], core.Fill)})
		if recurs {
			w.Return(w.Let(unit, t.fillCall(s.call, s.hole(s.buildFirst()))))
		} else {
			w.Return(w.Let(unit, &core.Construct{Con: types.Unit.Constructors[0]}))
		}
	})
	return filler
}
