// Package escape finds the cells that do not outlive their function, and puts them in its frame.
package escape

import (
	"fmt"

	"pawns/ir/core"
	"pawns/passes/compose"
	"pawns/passes/internal/heap"
)

// The most words of cells in one frame. A function that does not recur has at most
// one frame at a time; one that does must not lose much of the depth that it can reach.
const (
	frameWords          = 64
	recursiveFrameWords = 4
)

// StackAllocate builds a constructor, a ref or a closure in the frame of its function,
// if nothing can use it once the function has returned or has built it again:
//
//	p = Pair a b; r = g p; return r  =>  p = stack Pair a b; r = g p; return r
//
// The function's tail calls become plain calls, so none of them may lead back to it.
// The result says, of each cell that stays in the heap, why it does.
func StackAllocate(p *core.Program) map[*core.Let]string {
	calls := findCalls(p)
	found, collecting, reasons := analyse(p, calls), heap.FindCollecting(p), map[*core.Let]string{}
	for _, f := range compose.Bodies(p) {
		fr := &frame{values: found.values[f], room: frameWords, reasons: reasons}
		recurs, tailRecurs := calls.recursion(f)
		if fr.tailRecurs = tailRecurs; recurs {
			fr.room = recursiveFrameWords
		}
		fr.block(f.Body, false)
		release(f, fr.values, fr.withoutExposed(f, collecting))
	}
	return reasons
}

// frame chooses the cells of one function, in the order of its text.
type frame struct {
	values     []value
	tailRecurs bool
	room       int         // in words
	cells      []*core.Let // what it has put on the stack, and the constants
	reasons    map[*core.Let]string
}

func (fr *frame) block(b *core.Block, inLoop bool) {
	for _, stmt := range b.Stmts {
		if let, ok := stmt.(*core.Let); ok {
			fr.place(let, inLoop)
		}
		stmt.Blocks(func(inner *core.Block) { fr.block(inner, inLoop) })
	}
	_, loops := b.Exit.(*core.Loop)
	b.Exit.Blocks(func(inner *core.Block) { fr.block(inner, inLoop || loops) })
}

func (fr *frame) place(let *core.Let, inLoop bool) {
	storage := core.StorageOf(let.Op)
	if storage != nil && *storage == core.Heap {
		if reason := fr.obstacle(let, inLoop); reason != "" {
			fr.reasons[let] = reason
			return
		}
		*storage = core.Stack
		fr.room -= words(let.Op)
	}
	switch let.Op.(type) {
	case *core.Construct, *core.Closure, *core.NewRef, *core.String:
		fr.cells = append(fr.cells, let)
	}
}

// withoutExposed returns the cells on the stack that may point into the heap. First it moves
// to the heap each such cell that may die while the program may allocate at length. The
// collector reads a cell on the stack until its function releases it, which can be long
// after a callee or a loop is done with it. Moving one makes those that hold it such cells.
func (fr *frame) withoutExposed(f *core.Func, collecting heap.Collecting) []*core.Let {
	for {
		retaining := fr.retaining()
		exposed := findExposed(f, fr.values, retaining, collecting)
		if len(exposed) == 0 {
			return retaining
		}
		for _, let := range exposed {
			*core.StorageOf(let.Op) = core.Heap
			fr.reasons[let] = "it may die in a call or a loop that allocates, and the frame would keep what it holds alive"
		}
	}
}

func (fr *frame) retaining() (cells []*core.Let) {
	local := map[*core.Var]bool{} // it is a constant, or on the stack
	for _, let := range fr.cells {
		storage := core.StorageOf(let.Op)
		local[let.Var] = storage == nil || *storage != core.Heap
		retains := fr.values[let.Var.ID].fate.at(0)&updated != 0
		let.Operands(func(field **core.Var) { retains = retains || heap.MayBePointer((*field).Type) && !local[*field] })
		if retains && core.OnStack(let.Op) {
			cells = append(cells, let)
		}
	}
	return cells
}

// obstacle says why the cell of let cannot be on the stack, or returns "".
func (fr *frame) obstacle(let *core.Let, inLoop bool) string {
	v := fr.values[let.Var.ID]
	switch own := v.fate.at(0); {
	case own.isInResult():
		return "it is returned"
	case own&kept != 0:
		return keeper(v.cause)
	case own&carried != 0 && inLoop:
		return "it goes on to the next round of a loop"
	case fr.tailRecurs:
		return "the function ends in a tail call that may lead back to it"
	case words(let.Op) > fr.room:
		return "the frame has no more room"
	}
	return ""
}

// words is the size of the cell of op, but for the number that a few constructors need.
func words(op core.Op) (count int) {
	if _, ok := op.(*core.Closure); ok {
		count = 2 // its code and its arity
	}
	op.Operands(func(**core.Var) { count++ })
	return count
}

// keeper says what the statement does with a cell, or with one that holds it.
func keeper(cause core.Node) string {
	at := ""
	if pos := cause.At().Pos; pos.IsValid() {
		at = " at " + pos.String()
	}
	if let, ok := cause.(*core.Let); ok {
		switch op := let.Op.(type) {
		case *core.Call:
			return passedTo(op.Func)
		case *core.Enter:
			return "it is passed" + at + " to a function value, which may keep it"
		case *core.Closure:
			return "it is held by a closure" + at + ", which may keep or return it"
		case *core.Reuse:
			return "it goes into a cell that is reused" + at
		}
	}
	return "it is stored" + at
}

func passedTo(f *core.Func) string {
	switch {
	case f.Foreign != nil:
		return fmt.Sprintf("it is passed to `%s`, which is written in C", f.Source)
	case !f.Pos.IsValid(): // an applier
		return "it is passed to a function value, which may keep it"
	}
	return fmt.Sprintf("it is passed to `%s`, which may keep it", f.Source)
}
