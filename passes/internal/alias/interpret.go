package alias

import (
	"fmt"
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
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
		fr.fill(st, stmt, cell, box, stmt.Value)
	case *core.Join:
		for _, param := range stmt.Label.Params {
			fr.bind(st, param, field{})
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
		fr.bind(st, let.Var, field{})
	case *core.Copy:
		fr.flow(st, let, op.X, let.Var.Type, false)
		fr.alias(st, let.Var, op.X)
	case *core.Cast:
		fr.flow(st, let, op.X, let.Var.Type, false)
		fr.markRetyped(st, fr.alias(st, let.Var, op.X), fr.binding(op.X))
	case *core.Construct:
		built := fr.bind(st, let.Var, field{})
		for i, arg := range op.Args {
			fr.fill(st, let, built, field{op.Con, i}, arg)
		}
	case *core.NewRef:
		fr.fill(st, let, fr.bind(st, let.Var, box), box, op.Value)
	case *core.Field:
		fr.read(st, let.Var, op.X, field{op.Con, op.Index})
	case *core.Deref:
		fr.read(st, let.Var, op.Ref, box)
	case *core.FieldRef:
		fr.pointAt(st, let.Var, op.X, field{op.Con, op.Index})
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
	fr.copy(st, to.value, whole, from.value, whole)
	return to
}

// fill gives a value a new cell that holds x.
func (fr *frame) fill(st *state, n core.Node, holder *binding, f field, x *core.Var) {
	fr.flow(st, n, x, holder.v.Type.(*types.Data).Field(f.con, f.index), false)
	cell, _ := holder.layout.step(whole, f)
	st.pair(holder.base+cell, holder.base+cell)
	//rule:skip a constructor holds nothing
	fr.copy(st, holder.value, cell, fr.binding(x).value, whole)
}

// read binds v to the value in a field of x.
func (fr *frame) read(st *state, v, x *core.Var, f field) {
	from, to := fr.binding(x), fr.bind(st, v, field{})
	cell, _ := from.layout.step(whole, f)
	//rule:skip a field shares nothing
	fr.copy(st, to.value, whole, from.value, cell)
}

// pointAt binds v to a ref to a field of x.
func (fr *frame) pointAt(st *state, v, x *core.Var, f field) {
	from, to := fr.binding(x), fr.bind(st, v, f)
	cell, _ := from.layout.step(whole, f)
	target := to.layout.top[0].to
	//rule:skip a ref pattern points at a cell of its own
	st.inherit(to.base+target, from.base+cell)
	fr.copy(st, to.value, target, from.value, cell)
}

// markRetyped flags the cells that a cast shows at a type other than their own.
// What a closure holds may be such a cell.
func (fr *frame) markRetyped(st *state, cast, original *binding) {
	for _, p := range fr.walk(cast.at(whole), original.at(whole)) {
		a, b := cast.layout.components[p.a].class, original.layout.components[p.b].class
		if st.exists(cast.base+p.a) && (a.key != b.key || a.opacity == held) {
			st.pair(cast.base+p.a, retypedNode)
		}
	}
}

func (fr *frame) jump(st *state, jump *core.Jump) {
	for i, param := range jump.Label.Params {
		fr.flow(st, jump, jump.Args[i], param.Type, false)
		fr.copy(st, fr.binding(param).value, whole, fr.binding(jump.Args[i]).value, whole)
	}
	fr.dropAll(st, fr.deaths.After[jump])
	arrived := fr.arrivals[jump.Label]
	fr.spend(len(st.owners))
	for _, b := range st.owners {
		if b != nil && b.order > arrived.bound {
			st.drop(b)
		}
	}
	arrived.from = append(arrived.from, st.point)
	if arrived.state == nil {
		arrived.state, arrived.release = st, fr.keep(st.matrix)
	} else {
		//rule:skip a join keeps its first branch
		arrived.state.addAll(st.matrix)
	}
}

// branch runs each alternative with only the parts of the scrutinee that its
// constructors can have.
func (fr *frame) branch(st *state, c *core.Case) {
	scrutinee := fr.binding(c.Scrutinee)
	run := func(body *core.Block, st *state, matches func(*types.Constructor) bool) {
		edges := slices.DeleteFunc(slices.Clone(scrutinee.layout.top), func(e edge) bool {
			return e.con != nil && !matches(e.con)
		})
		fr.spend(len(scrutinee.layout.top))
		possible := scrutinee.layout.below(edges)
		for c := range scrutinee.size() {
			if !possible.has(c) && fr.config.Uses(sharing.Narrowing) {
				st.forget(scrutinee.base + c)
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
		release := fr.keep(st.matrix)
		run(alt.Body, st.clone(), matches)
		release()
	}
	if c.Default != nil {
		run(c.Default, st, func(con *types.Constructor) bool {
			return !slices.ContainsFunc(c.Alts, func(alt *core.Alt) bool { return alt.Con == con })
		})
	}
}
