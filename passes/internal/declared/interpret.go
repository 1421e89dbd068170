package declared

import (
	"fmt"
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/internal/layout"
	"pawns/passes/sharing"
)

// block runs b from a state that it may change.
func (fr *frame) block(st *state, b *core.Block) {
	fr.dropAll(st, fr.deaths.OnEntry[b])
	fr.assumeCells(st)
	fr.trace.record(st, b, nil)
	for _, stmt := range b.Stmts {
		if st = fr.statement(st, stmt); st == nil {
			return
		}
		fr.assumeCells(st)
		fr.trace.record(st, b, stmt)
		fr.dropAll(st, fr.deaths.After[stmt])
	}
	switch exit := b.Exit.(type) {
	case *core.Return:
		fr.leave(st, exit)
	case *core.Jump:
		fr.jump(st, exit)
	case *core.Case:
		fr.branch(st, exit)
	}
}

func (fr *frame) statement(st *state, stmt core.Stmt) *state {
	switch stmt := stmt.(type) {
	case *core.Let:
		return fr.let(st, stmt)
	case *core.Assign:
		ref := fr.binding(stmt.Ref)
		fr.assign(st, stmt, ref, stmt.Value, fr.config.Uses(sharing.StrongUpdate) && !fr.isInput(ref))
	case *core.Init:
		cell := fr.binding(stmt.State)
		fr.renew(st, stmt, cell)
		fr.fill(st, stmt, cell, layout.Box, stmt.Value)
	case *core.Join:
		for _, param := range stmt.Label.Params {
			fr.bind(st, param, layout.Field{})
		}
		arrived := &arrival{bound: fr.bound}
		fr.arrivals[stmt.Label] = arrived
		fr.block(st, stmt.Body)
		if arrived.state != nil {
			arrived.release()
			arrived.state.fit()
			delete(fr.arrivals, stmt.Label)
			fr.trace.merge(arrived)
		}
		return arrived.state
	}
	return st
}

func (fr *frame) let(st *state, let *core.Let) *state {
	switch op := let.Op.(type) {
	case *core.Int, *core.String, *core.Prim:
		fr.bind(st, let.Var, layout.Field{})
	case *core.Copy:
		fr.flow(st, let, op.X, let.Var.Type, false)
		fr.alias(st, let.Var, op.X)
	case *core.Cast:
		fr.flow(st, let, op.X, let.Var.Type, false)
		fr.checkCast(let, op.X, let.Var.Type)
		fr.flagCast(st, fr.alias(st, let.Var, op.X), fr.binding(op.X))
	case *core.Construct:
		built := fr.bind(st, let.Var, layout.Field{})
		for i, arg := range op.Args {
			fr.fill(st, let, built, layout.Field{Con: op.Con, Index: i}, arg)
		}
	case *core.NewRef:
		fr.fill(st, let, fr.bind(st, let.Var, layout.Box), layout.Box, op.Value)
	case *core.Field:
		fr.read(st, let.Var, op.X, layout.Field{Con: op.Con, Index: op.Index})
	case *core.Deref:
		fr.read(st, let.Var, op.Ref, layout.Box)
	case *core.FieldRef:
		fr.pointAt(st, let.Var, op.X, layout.Field{Con: op.Con, Index: op.Index})
	case *core.Partial:
		fr.partial(st, let, op)
	case *core.Call:
		return fr.callKnown(st, let, op)
	case *core.Apply:
		fr.apply(st, let, op)
	default:
		panic(fmt.Sprintf("%s: no sharing rule for %T", fr.fn.Name, op))
	}
	return st
}

// alias is `v = x`.
func (fr *frame) alias(st *state, v, x *core.Var) *binding {
	from := fr.binding(x)
	to := fr.bind(st, v, from.cell)
	to.known, to.lacks = from.known, from.lacks
	//rule:skip a copy shares nothing
	fr.copy(st, to.Value, layout.Whole, from.Value, layout.Whole)
	return to
}

// fill gives a value a new cell that holds x.
func (fr *frame) fill(st *state, n core.Node, holder *binding, f layout.Field, x *core.Var) {
	fr.flow(st, n, x, holder.v.Type.(*types.Data).Field(f.Con, f.Index), false)
	cell, _ := holder.Layout.Step(layout.Whole, f)
	st.Pair(holder.Base+cell, holder.Base+cell)
	//rule:skip a constructor holds nothing
	fr.copy(st, holder.Value, cell, fr.binding(x).Value, layout.Whole)
}

// read binds v to the value in a field of x.
func (fr *frame) read(st *state, v, x *core.Var, f layout.Field) {
	from, to := fr.binding(x), fr.bind(st, v, layout.Field{})
	cell, _ := from.Layout.Step(layout.Whole, f)
	//rule:skip a field shares nothing
	fr.copy(st, to.Value, layout.Whole, from.Value, cell)
}

// pointAt binds v to a ref to a field of x.
func (fr *frame) pointAt(st *state, v, x *core.Var, f layout.Field) {
	from, to := fr.binding(x), fr.bind(st, v, f)
	cell, _ := from.Layout.Step(layout.Whole, f)
	target := to.Layout.Top[0].To
	//rule:skip a ref pattern points at a cell of its own
	st.Inherit(to.Base+target, from.Base+cell)
	fr.copy(st, to.Value, target, from.Value, cell)
}

func (fr *frame) jump(st *state, jump *core.Jump) {
	for i, param := range jump.Label.Params {
		fr.flow(st, jump, jump.Args[i], param.Type, false)
		fr.copy(st, fr.binding(param).Value, layout.Whole, fr.binding(jump.Args[i]).Value, layout.Whole)
	}
	fr.dropAll(st, fr.deaths.After[jump])
	arrived := fr.arrivals[jump.Label]
	fr.Spend(len(st.owners))
	for _, b := range st.owners {
		if b != nil && b.order > arrived.bound {
			st.drop(b)
		}
	}
	arrived.from = append(arrived.from, st.point)
	if arrived.state == nil {
		arrived.state, arrived.release = st, fr.Keep(len(st.Words))
	} else {
		//rule:skip a join keeps its first branch
		arrived.state.AddAll(st.Matrix)
	}
}

// branch runs each alternative with only the parts of the scrutinee that its
// constructors can have.
func (fr *frame) branch(st *state, c *core.Case) {
	scrutinee := fr.binding(c.Scrutinee)
	run := func(body *core.Block, st *state, matches func(*types.Constructor) bool) {
		edges := slices.DeleteFunc(slices.Clone(scrutinee.Layout.Top), func(e layout.Edge) bool {
			return e.Con != nil && !matches(e.Con)
		})
		fr.Spend(len(scrutinee.Layout.Top))
		possible := scrutinee.Layout.Below(edges)
		for c := range scrutinee.Size() {
			if !possible.Has(c) && fr.config.Uses(sharing.Narrowing) {
				st.Forget(scrutinee.Base + c)
			}
		}
		st.fit()
		fr.block(st, body)
	}
	for i, alt := range c.Alts {
		matches := func(con *types.Constructor) bool { return con == alt.Con }
		if i == len(c.Alts)-1 && c.Default == nil {
			run(alt.Body, st, matches)
			break
		}
		release := fr.Keep(len(st.Words))
		run(alt.Body, st.clone(), matches)
		release()
	}
	if c.Default != nil {
		run(c.Default, st, func(con *types.Constructor) bool {
			return !slices.ContainsFunc(c.Alts, func(alt *core.Alt) bool { return alt.Con == con })
		})
	}
}
