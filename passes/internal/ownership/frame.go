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
		fr.dropIdle()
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
			//rule:false a borrowed parameter is owned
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
		result := fr.evaluate(n)
		if fr.collecting.InCall(n.Op) {
			fr.wait(n)
		}
		fr.bind(n.Var, result)
	case *core.Assign:
		//rule:skip an assignment keeps its value
		fr.escape(fr.values[n.Value], fr.because(stored, n.Value))
	case *core.Join:
		fr.join(n)
	case *core.Jump:
		fr.jump(n)
	case *core.Return:
		fr.leave(fr.values[n.Value])
	case *core.Case:
		fr.choice(n)
	}
}

// choice follows each branch. In one for constructors with no fields, the scrutinee has no cells.
func (fr *frame) choice(n *core.Case) {
	scrutinee := fr.values[n.Scrutinee]
	branch := func(b *core.Block, con *types.Constructor, hasCells bool) {
		//rule:true no constructor has cells
		if !hasCells {
			fr.values[n.Scrutinee] = nil
		}
		fr.block(b, match{n.Scrutinee, con})
		fr.values[n.Scrutinee] = scrutinee
	}
	unmatched := 0 // constructors with fields
	if data, ok := n.Scrutinee.Type.(*types.Data); ok && scrutinee != nil {
		for _, con := range data.Decl.Constructors {
			unmatched += min(len(con.Fields), 1)
		}
	}
	for _, alt := range n.Alts {
		hasCells := alt.Con != nil && len(alt.Con.Fields) > 0
		if branch(alt.Body, alt.Con, hasCells); hasCells {
			unmatched--
		}
	}
	if n.Default != nil {
		branch(n.Default, nil, unmatched > 0 || !isTracked(n.Scrutinee.Type))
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
