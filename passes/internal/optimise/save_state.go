package optimise

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/compose"
)

// SaveState makes each state variable one static cell. A function with a private
// copy borrows the cell, and gives it back on the paths that used it:
//
//	f n =                  f n =
//	    *total = n             total = state total; saved = *total
//	    !g ()         =>       *total := n
//	                           r = g (); *total := saved; r
//
// Afterwards a body means the same wherever it is put.
func SaveState(p *core.Program) {
	funcs := compose.ListBodies(p)
	for _, f := range core.Each(funcs) {
		var saves []*save
		for _, v := range f.States {
			if v.Access == types.Private {
				s := &save{f: f, state: v, atLabel: map[*core.Label]paths{}}
				s.word = f.NewVar("", v.Var.Type.Parts()[0], f.Pos)
				s.restore(f.Body, untouched)
				saves = append(saves, s)
			}
		}
		compose.Prepend(f, func(w compose.Writer) {
			for _, v := range f.States {
				w.Bind(v.Var, &core.StateRef{State: v.State})
			}
			for _, s := range saves {
				w.Bind(s.word, &core.Deref{Ref: s.state.Var})
			}
		})
	}
	for _, f := range core.Each(funcs) {
		f.States = nil
		compose.Rewrite(f, func(w compose.Writer, stmt core.Stmt) {
			if init, ok := stmt.(*core.Init); ok {
				w.Assign(init.State, init.Value)
			} else {
				w.Add(stmt)
			}
		})
	}
}

// paths is the set of things that the paths to a point have done to the cell.
type paths int

const (
	untouched paths = 1 << iota
	initialised
)

// save is one private state variable, and the word that its cell held on entry.
type save struct {
	f       *core.Func
	state   *core.StateVar
	word    *core.Var
	atLabel map[*core.Label]paths
}

func (s *save) restore(b *core.Block, before paths) {
	for _, stmt := range b.Stmts {
		if join, ok := stmt.(*core.Join); ok {
			s.restore(join.Body, before)
			before = s.atLabel[join.Label]
		} else if compose.Stops(stmt) {
			before = 0
		} else if s.initialises(stmt) {
			before = initialised
		}
	}
	switch exit := b.Exit.(type) {
	case *core.Jump:
		s.atLabel[exit.Label] |= before
	case *core.Return:
		if before&initialised == 0 {
			return
		}
		// If only some paths set it, the variable is out of scope and a last call
		// cannot reach the cell. That call can then stay last.
		at := len(b.Stmts)
		if let, ok := b.Tail(); ok && before&untouched != 0 && isCall(let.Op) {
			at--
		}
		putBack := &core.Assign{Origin: exit.Origin, Ref: s.state.Var, Value: s.word}
		b.Stmts = slices.Insert(b.Stmts, at, core.Stmt(putBack))
	default:
		exit.Blocks(func(inner *core.Block) { s.restore(inner, before) })
	}
}

func isCall(op core.Op) bool {
	switch op.(type) {
	case *core.Call, *core.Apply:
		return true
	}
	return false
}

// initialises reports whether the variable is sure to be set once stmt has run.
func (s *save) initialises(stmt core.Stmt) bool {
	switch stmt := stmt.(type) {
	case *core.Init:
		return stmt.State == s.state.Var
	case *core.Let:
		switch op := stmt.Op.(type) {
		case *core.Call:
			v := op.Func.State(s.state.State)
			return v != nil && v.Access != types.Private || s.usedBy(op.Type, len(op.Args)-op.Func.Captured)
		case *core.Apply:
			return s.usedBy(op.Fn.Type, len(op.Args))
		}
	}
	return false
}

// usedBy reports whether giving args arguments to a t runs code that uses the variable.
func (s *save) usedBy(t types.Type, args int) bool {
	arrow, ok := t.(*types.Arrow)
	if !ok || args <= 0 {
		return false
	}
	_, uses := arrow.Contract.Uses(s.state.State)
	return uses && arrow.Completes() || s.usedBy(arrow.Result, args-1)
}
