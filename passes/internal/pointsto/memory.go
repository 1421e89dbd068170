package pointsto

import (
	"slices"

	"golang.org/x/tools/container/intsets"

	"pawns/ir/core"
	"pawns/passes/sharing"
)

// effect is the cells that some code may read and write.
type effect struct{ reads, writes intsets.Sparse }

// step is what one statement does by itself, and whom it calls.
type step struct {
	effect
	callees []*function
}

func (f *function) newStep() *step {
	f.steps = append(f.steps, &step{})
	return f.steps[len(f.steps)-1]
}

func (s *step) call(f *function) {
	if !slices.Contains(s.callees, f) {
		s.callees = append(s.callees, f)
	}
}

func (s *step) overwrite(o *object) {
	if o.address == outside {
		s.writes.Insert(outside)
	}
	for i := range o.cells {
		s.writes.Insert(o.cell(i))
	}
}

// findEffect gathers the words that f may touch, with all that it calls.
func (a *Analysis) findEffect(f *core.Func, _ struct{}, whole *effect) (grew bool) {
	add := func(reads, writes *intsets.Sparse) {
		moreReads, moreWrites := whole.reads.UnionWith(reads), whole.writes.UnionWith(writes)
		grew = grew || moreReads || moreWrites
	}
	for _, s := range a.functions[f].steps {
		add(a.words(s.reads.AppendTo(nil)), a.words(s.writes.AppendTo(nil)))
		for _, callee := range s.callees {
			e := a.effects.Of(callee.fn, struct{}{})
			//rule:skip an effect stops at the first call
			add(&e.reads, &e.writes)
		}
	}
	return grew
}

func (a *Analysis) words(cells []address) *intsets.Sparse {
	words := new(intsets.Sparse)
	for _, cell := range cells {
		words.Insert(a.word(cell))
	}
	return words
}

// wordsOf returns nil for a variable that the analysis has not seen.
func (a *Analysis) wordsOf(c sharing.Cell) *intsets.Sparse {
	if a.vars[c.Var] == nil {
		return nil
	}
	return a.words(a.cells(a.vars[c.Var], c.Con, c.Index))
}

// MayBeOne implements sharing.Memory, as do MayRead and MayWrite.
func (a *Analysis) MayBeOne(x, y sharing.Cell) bool { return mayMeet(a.wordsOf(x), a.wordsOf(y)) }

func mayMeet(x, y *intsets.Sparse) bool { return x == nil || y == nil || x.Intersects(y) }

func (a *Analysis) MayRead(stmt core.Stmt, c sharing.Cell) bool {
	return a.mayTouch(stmt, a.wordsOf(c), func(e *effect) *intsets.Sparse { return &e.reads })
}

func (a *Analysis) MayWrite(stmt core.Stmt, c sharing.Cell) bool {
	return a.mayTouch(stmt, a.wordsOf(c), func(e *effect) *intsets.Sparse { return &e.writes })
}

func (a *Analysis) mayTouch(stmt core.Stmt, words *intsets.Sparse, side func(*effect) *intsets.Sparse) (touches bool) {
	visit := func(n core.Node) {
		inner, isStmt := n.(core.Stmt)
		if !isStmt || touches {
			return
		}
		s := a.steps[inner]
		touches = s == nil || words == nil || words.Intersects(a.words(side(&s.effect).AppendTo(nil))) ||
			slices.ContainsFunc(s.callees, func(f *function) bool { return words.Intersects(side(a.effects.Of(f.fn, struct{}{}))) })
	}
	visit(stmt)
	stmt.Blocks(func(b *core.Block) { core.Walk(b, visit) })
	return touches
}
