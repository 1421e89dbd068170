package escape

import (
	"math/bits"
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/internal/heap"
)

// The collector reads all of a frame, so a dead cell there would keep what it holds
// alive. Each cell that points into the heap is therefore released after its last use.

// cellSet has a bit for each such cell of one function. They are at most frameWords.
type cellSet uint64

// view is what a variable may lead to.
type view struct{ is, holds cellSet }

// future is what may follow a point in a function.
type future struct {
	needs    cellSet
	names    cellSet // the variable that was bound to it is read, so it would be alive in the heap too
	goesOn   bool    // there is a call or a loop, so the frame may last long
	collects bool    // in one of those the collector may run
}

type releaser struct {
	f      *core.Func
	values []value
	cells  []*core.Let // in the order of f's text
	views  map[*value]view
	built  cellSet
	after  map[*core.Label]future

	// With collecting, it only looks for the cells that are exposed.
	collecting heap.Collecting
	exposed    cellSet
	loops      int // around the statement at hand
}

// release ends each of cells where it dies.
func release(f *core.Func, values []value, cells []*core.Let) {
	(&releaser{f: f, values: values, cells: cells}).run()
}

// findExposed returns those of cells that may be dead, and not yet released, in a call or a loop in which the collector may run.
func findExposed(f *core.Func, values []value, cells []*core.Let, collecting heap.Collecting) (exposed []*core.Let) {
	r := &releaser{f: f, values: values, cells: cells, collecting: collecting}
	for r.run(); r.exposed != 0; r.exposed &= r.exposed - 1 {
		exposed = append(exposed, cells[bits.TrailingZeros64(uint64(r.exposed))])
	}
	return exposed
}

func (r *releaser) run() {
	if len(r.cells) > 0 {
		r.views, r.after = map[*value]view{}, map[*core.Label]future{}
		r.trace(r.f.Body)
		r.block(r.f.Body, 0)
	}
}

func (r *releaser) cellOf(stmt core.Stmt) cellSet {
	if let, ok := stmt.(*core.Let); ok && core.OnStack(let.Op) {
		if i := slices.Index(r.cells, let); i >= 0 {
			return 1 << i
		}
	}
	return 0
}

// trace finds the views of the variables of b, by following their flows forwards.
func (r *releaser) trace(b *core.Block) {
	for _, stmt := range b.Stmts {
		stmt.Blocks(r.trace)
		cell := r.cellOf(stmt)
		r.built |= cell
		for _, bound := range core.Bound(stmt) {
			v, seen := &r.values[bound.ID], view{is: cell}
			for _, f := range v.flows {
				more := f.forwards(r.views[f.to])
				seen = view{seen.is | more.is, seen.holds | more.holds}
			}
			r.views[v] = seen
		}
	}
	if loop, ok := b.Exit.(*core.Loop); ok {
		// Whatever is built before a loop may be needed in any round.
		round := future{needs: r.built, goesOn: true}
		core.Walk(loop.Body, func(n core.Node) {
			let, isLet := n.(*core.Let)
			round.names, round.collects = round.names|r.names(n)&r.built, round.collects || isLet && r.collecting.During(let.Op)
		})
		r.after[loop.Label] = round
		for _, param := range loop.Label.Params {
			r.views[&r.values[param.ID]] = view{r.built, r.built}
		}
	}
	b.Exit.Blocks(r.trace)
}

// forwards gives the view of f.from that follows from a view of f.to.
func (f *flow) forwards(to view) view {
	switch {
	case f.step == copied:
		return to
	case f.step == held:
		//rule:skip a cell ends though another holds it
		return view{holds: to.is | to.holds}
	case f.step == read:
		return view{to.holds, to.holds}
	case f.param.fate.at(0).isInResult():
		return view{to.is | to.holds, to.is | to.holds}
	case f.param.fate.anywhere().isInResult():
		return view{to.holds, to.holds}
	}
	return view{}
}

func (r *releaser) uses(n core.Node) (cells cellSet) {
	n.Operands(func(v **core.Var) {
		seen := r.views[&r.values[(*v).ID]]
		cells |= seen.is | seen.holds
	})
	return cells
}

func (r *releaser) names(n core.Node) (cells cellSet) {
	n.Operands(func(v **core.Var) {
		if i := slices.IndexFunc(r.cells, func(cell *core.Let) bool { return cell.Var == *v }); i >= 0 {
			cells |= 1 << i
		}
	})
	return cells
}

// block goes backwards through b. Only the cells in scope can be named, and so released.
func (r *releaser) block(b *core.Block, scope cellSet) future {
	for _, stmt := range b.Stmts {
		scope |= r.cellOf(stmt)
	}
	next := r.exit(b.Exit, scope)
	var reversed []core.Stmt
	for _, stmt := range slices.Backward(b.Stmts) {
		if join, ok := stmt.(*core.Join); ok {
			//rule:skip a cell ends at a jump
			r.after[join.Label] = next
			if next.collects {
				//rule:skip a cell may outlive its name
				r.exposed |= next.needs &^ scope // Such a cell dies where it cannot be named.
			}
			next = r.block(join.Body, scope)
		} else {
			own, used := r.cellOf(stmt), r.uses(stmt)
			reversed = append(reversed, r.releases((own|used)&scope, next, stmt)...)
			scope, next.needs = scope&^own, (next.needs|used)&^own
			if let, ok := stmt.(*core.Let); ok {
				_, calls := calleeOf(let.Op)
				//rule:false a call exposes no cell
				if next.goesOn = next.goesOn || calls; r.collecting.InCall(let.Op) {
					r.exposed, next.collects = r.exposed|next.needs&^next.names, true
				} else if r.loops > 0 && r.collecting.During(let.Op) {
					r.exposed, next.collects = r.exposed|next.needs&^next.names&^r.names(let), true
				}
			}
			next.names = (next.names | r.names(stmt)) &^ own
		}
		reversed = append(reversed, stmt)
	}
	slices.Reverse(reversed)
	b.Stmts = reversed
	return next
}

func (r *releaser) exit(exit core.Exit, scope cellSet) (next future) {
	if jump, ok := exit.(*core.Jump); ok {
		next = r.after[jump.Label]
	}
	next.needs, next.names = next.needs|r.uses(exit), next.names|r.names(exit)
	if _, isLoop := exit.(*core.Loop); isLoop {
		r.loops++
		defer func() { r.loops-- }()
	}
	var branches []future
	exit.Blocks(func(b *core.Block) {
		branch := r.block(b, scope)
		next = future{next.needs | branch.needs, next.names | branch.names, next.goesOn || branch.goesOn, next.collects || branch.collects}
		branches = append(branches, branch)
	})
	if _, chooses := exit.(*core.Case); chooses {
		exit.Blocks(func(b *core.Block) {
			b.Stmts, branches = append(r.releases(next.needs&scope, branches[0], exit), b.Stmts...), branches[1:]
		})
	}
	return next
}

// releases returns the statements that end those of cells that next does not need.
func (r *releaser) releases(cells cellSet, next future, at core.Node) (stmts []core.Stmt) {
	//rule:skip no cell is released
	for dead := cells &^ next.needs; dead != 0 && next.goesOn && r.collecting == nil; dead &= dead - 1 {
		cell := r.cells[bits.TrailingZeros64(uint64(dead))]
		done := r.f.NewVar("", types.Unit.Of(), at.At().Pos)
		stmts = append(stmts, &core.Let{Origin: *at.At(), Var: done, Op: &core.Release{Cell: cell.Var}})
	}
	return stmts
}
