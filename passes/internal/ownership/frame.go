package ownership

import (
	"cmp"
	"slices"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/ir/types"
)

// frame follows the body of a function once, for one context.
type frame struct {
	*Analysis
	*Context
	pos  source.Pos
	grew bool // the summary has changed

	values map[*core.Var]*value
	order  map[*core.Var]int       // in which the variables were bound
	same   map[*core.Var]*core.Var // the first variable to be read from the same field of the same value
	loads  map[load]*core.Var      // those first ones
	joins  map[*core.Label]*join

	// These two grow along a path, and are cut back at the end of a branch.
	losses []*loss
	known  []match
}

type load struct {
	from  *core.Var
	index int
}

// match says which constructor built a variable.
type match struct {
	v   *core.Var
	con *types.Constructor
}

// follow plans c anew, and reports whether that added to its summary.
func (a *Analysis) follow(c *Context) bool {
	c.Plan = newPlan()
	fr := &frame{Analysis: a, Context: c, pos: c.Func.Pos, values: map[*core.Var]*value{}, order: map[*core.Var]int{},
		same: map[*core.Var]*core.Var{}, loads: map[load]*core.Var{}, joins: map[*core.Label]*join{}}
	if !fr.exhausted() {
		fr.enter()
		fr.block(c.Func.Body)
		fr.dropIdleHandoffs()
	}
	if fr.exhausted() {
		fr.giveUp()
	}
	return fr.grew
}

func (fr *frame) enter() {
	for i, param := range fr.Func.Params {
		if types.IsAtomic(param.Type) {
			fr.bind(param, nil)
			continue
		}
		v := newValue(fr.shapes.of(param.Type))
		for part := range v.parts {
			v.parts[part].regions = []*region{{origin: &origin{param: i, part: part, takenFrom: 1 << i}}}
			if !fr.owned[i].has(part) {
				v.parts[part].shared = &obstacle{kind: borrowed, in: fr.Context, v: param, param: i, part: part}
			}
		}
		fr.bind(param, v)
	}
	if fr.spare.v != nil {
		fr.bindSpare(fr.spare)
	}
}

func (fr *frame) bind(x *core.Var, v *value) {
	fr.order[x], fr.same[x] = len(fr.order), cmp.Or(fr.same[x], x)
	if v != nil && len(v.parts) > 0 {
		v = &value{v.shape, slices.Clone(v.parts)}
		v.parts[top] = fr.narrow(v.parts[top], x, ownCell)
	}
	fr.values[x] = v
}

// block follows b, in which the given matches hold.
func (fr *frame) block(b *core.Block, given ...match) {
	losses, known := len(fr.losses), len(fr.known)
	for _, m := range given {
		fr.learn(m)
	}
	for _, stmt := range b.Stmts {
		fr.node(stmt)
	}
	fr.node(b.Exit)
	fr.forget(losses)
	fr.known = fr.known[:known]
}

func (fr *frame) node(n core.Node) {
	if fr.exhausted() {
		return
	}
	fr.pos = n.At().Pos
	switch n := n.(type) {
	case *core.Let:
		fr.bind(n.Var, fr.evaluate(n))
	case *core.Assign:
		fr.escape(fr.values[n.Value], fr.because(stored, n.Value))
	case *core.Join:
		fr.join(n)
	case *core.Jump:
		fr.jump(n)
	case *core.Return:
		fr.leave(fr.values[n.Value])
	case *core.Case:
		for _, alt := range n.Alts {
			fr.block(alt.Body, match{n.Scrutinee, alt.Con})
		}
		if n.Default != nil {
			fr.block(n.Default)
		}
	}
}

func (fr *frame) learn(m match) {
	if m.con != nil && !fr.knows(m.v, m.con) {
		fr.known = append(fr.known, m)
	}
}

func (fr *frame) knows(v *core.Var, con *types.Constructor) bool {
	fr.work += len(fr.known)
	return slices.ContainsFunc(fr.known, func(m match) bool { return fr.same[m.v] == fr.same[v] && m.con == con })
}

func (fr *frame) evaluate(let *core.Let) *value {
	loses, gives := passedOn, unknownCall
	switch op := let.Op.(type) {
	case *core.Copy:
		return fr.as(fr.values[op.X], let.Var.Type)
	case *core.Construct:
		return fr.construct(let, op)
	case *core.Field:
		return fr.field(let, op)
	case *core.Call:
		if op.Func.Body != nil && len(op.Args) > 0 {
			return fr.call(let, op)
		}
		if fr.mention(op.Func); len(op.Args) == 0 {
			gives = constant
		}
	case *core.Partial:
		fr.mention(op.Func)
		loses = captured
	case *core.FieldRef:
		loses = pointedInto
	case *core.NewRef, *core.Deref, *core.Prim:
		loses, gives = stored, fetched
	}
	let.Operands(func(x **core.Var) {
		if v := fr.values[*x]; v != nil {
			fr.escape(v, fr.because(loses, *x))
		}
	})
	if !isTracked(let.Var.Type) {
		return fr.unowned(let.Var.Type, nil)
	}
	return fr.unowned(let.Var.Type, fr.because(gives, nil))
}

func (fr *frame) field(let *core.Let, op *core.Field) *value {
	fr.learn(match{op.X, op.Con})
	key := load{fr.same[op.X], op.Index}
	fr.loads[key] = cmp.Or(fr.loads[key], let.Var)
	fr.same[let.Var] = fr.loads[key]

	parent := fr.values[op.X]
	if parent == nil || types.IsAtomic(let.Var.Type) {
		return nil
	}
	within := newValue(parent.shape)
	for part, h := range parent.parts {
		within.parts[part] = fr.narrow(h, op.X, op.Index)
	}
	s := fr.shapes.of(let.Var.Type)
	child := fr.carry(within, parent.next(parent.root(), step{op.Con, op.Index}), position{s, s.root()})
	if len(parent.parts) > 0 {
		// Whoever else has the parent may have put anything in its field.
		why := cmp.Or(parent.parts[top].shared, fr.lossOf(parent.parts[top], false))
		for part := range child.parts {
			child.parts[part].shared = cmp.Or(child.parts[part].shared, why)
		}
	}
	return child
}

func (fr *frame) construct(let *core.Let, op *core.Construct) *value {
	if len(op.Args) == 0 {
		return nil
	}
	s, cell := fr.shapes.of(let.Var.Type), newRegion()
	built := newValue(s)
	for i, arg := range op.Args {
		if v := fr.values[arg]; v != nil {
			fr.adjoin(built, fr.carry(v, v.root(), position{s, s.next(s.root(), step{op.Con, i})}), arg)
		}
	}
	if len(built.parts) == 0 {
		return built
	}
	if op.Storage == core.Static {
		cell.literal, fr.misses[let] = let, miss{con: op.Con, literal: true}
	} else {
		fr.chooseCell(let, op, built, cell.origin)
	}
	built = fr.settle(built, fr.obstacles([]*value{built}, 0, fr.live.after[let]), cell.literal)
	built.parts[top].regions = []*region{cell}
	return built
}

// adjoin adds the cells of a field to a value. One that it then reaches twice is shared.
func (fr *frame) adjoin(built, field *value, arg *core.Var) {
	for _, sides := range [][2]*value{{built, field}, {field, built}} {
		for part, h := range sides[0].parts {
			if h.shared == nil && fr.reaches(sides[1], h) {
				sides[0].parts[part].shared = fr.because(usedTwice, arg)
			}
		}
	}
	for part, h := range field.parts {
		fr.merge(&built.parts[part], h)
	}
}
