package oracle

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/interp"
	"pawns/ir/types"
	"pawns/passes/sharing"
)

// checkChanges judges the cells whose contents differ from the snapshot before a statement.
func (o *Oracle) checkChanges(c *call, frame interp.Frame, stmt core.Stmt) {
	var judged []int
	for _, cell := range c.last.cells {
		if *cell.at == cell.contents {
			continue
		}
		live := without(c.live[sharing.Point{Block: c.lastAt.Block, After: stmt}], c.deaths.After[stmt])
		for _, number := range c.last.from(cell.first) {
			p := c.places[number]
			if constant := o.constants[cell.at]; constant != nil && !slices.Contains(judged, constantChanged) {
				judged = append(judged, constantChanged)
				o.fault(AbstractChange, c, stmt.At().Pos, "the constant `"+constant.Source+"` changed, through %s", p.Place)
			}
			if !slices.Contains(judged, number) && slices.Contains(live, p.Var) {
				judged = append(judged, number)
				o.judge(c, stmt, p, types.Is(p.Var.Type, types.Ref) && cell.at == &frame.Value(p.Var).Cells()[0])
			}
		}
	}
}

const constantChanged = -1

// judge is told whether the cell is that of a ref itself. The analysis may know more of that than of others in its place.
func (o *Oracle) judge(c *call, stmt core.Stmt, p place, isRoot bool) {
	if c.observed.Changed[stmt] == nil {
		c.observed.Changed[stmt] = map[sharing.Place]bool{}
	}
	c.observed.Changed[stmt][p.Place] = true
	switch pos, declared := stmt.At().Pos, c.declared.at(c.lastAt); {
	case c.initialises(stmt, p.Var):
	case declared.isAbstract(p.Place) && !slices.ContainsFunc(c.siblings(p), declared.isConcrete) && !(isRoot && o.foldsRoot(p.Var)):
		o.fault(AbstractChange, c, pos, "%s changed, but it is abstract", p.Place)
	case !c.isMarked(stmt, p):
		o.fault(UnmarkedChange, c, pos, "%s changed, but no mark covers it", p.Place)
	case !c.isMutable(p) && !(isRoot && o.mayChangeRoot(c.fn, p.Var)):
		o.fault(ImmutableChange, c, pos, "%s changed, but the signature does not allow that", p.Place)
	}
}

// foldsRoot reports whether the cell of a ref is in one component with cells in its contents.
func (o *Oracle) foldsRoot(ref *core.Var) bool {
	return len(o.static.Layout(ref.Type).Components()) <= len(o.static.Layout(ref.Type.Parts()[0]).Components())
}

// mayChangeRoot reports whether the signature lets the cell of a ref change, whatever its contents.
func (o *Oracle) mayChangeRoot(f *core.Func, ref *core.Var) bool {
	spec, mutable := sharing.Mutable(f, ref)
	return mutable && o.static.Layout(types.Ref.Of(types.Unit.Of())).Covers(spec, 0)
}

func (f *function) covers(spec *types.Spec, p place) bool {
	return spec == nil || f.vars[p.Var.ID].layout.Covers(spec, p.component)
}

func (f *function) isMarked(stmt core.Stmt, p place) bool {
	// The ! before a call marks the function value, and the state variables that it uses.
	if let, ok := stmt.(*core.Let); ok {
		if apply, ok := let.Op.(*core.Apply); ok && apply.Bang && apply.Fn == p.Var {
			return true
		}
	}
	if _, ok := f.stateAccess(stmt, p.Var); ok {
		return true
	}
	statement := stmt.At().Statement
	return statement != nil && slices.ContainsFunc(statement.Marks, func(m core.Mark) bool {
		return m.Var == p.Var && f.covers(m.Spec, p)
	})
}

func (f *function) isMutable(p place) bool {
	spec, mutable := sharing.Mutable(f.fn, p.Var)
	return mutable && f.covers(spec, p)
}

func (f *function) state(v *core.Var) *core.StateVar {
	if i := slices.IndexFunc(f.fn.States, func(own *core.StateVar) bool { return own.Var == v }); i >= 0 {
		return f.fn.States[i]
	}
	return nil
}

// initialises reports whether stmt starts the state variable v afresh.
func (f *function) initialises(stmt core.Stmt, v *core.Var) bool {
	if init, ok := stmt.(*core.Init); ok {
		return init.State == v
	}
	access, ok := f.stateAccess(stmt, v)
	return ok && access == types.WriteOnly
}

// stateAccess returns how the call in stmt, if it is one, says that it uses the state variable v.
func (f *function) stateAccess(stmt core.Stmt, v *core.Var) (types.Access, bool) {
	if own := f.state(v); own != nil {
		for _, use := range declaredUses(stmt) {
			if use.State == own.State {
				return use.Access, true
			}
		}
	}
	return 0, false
}

// noteConstant remembers the cells of a constant that stmt has just read.
func (o *Oracle) noteConstant(c *call, stmt core.Stmt) {
	let, ok := stmt.(*core.Let)
	if !ok {
		return
	}
	if read, ok := let.Op.(*core.Call); ok && len(read.Args) == 0 {
		for _, cell := range c.last.cells {
			// The variable bound last is first in the list.
			if c.places[c.last.links[cell.first].place].Var == let.Var {
				o.constants[cell.at] = read.Func
			}
		}
	}
}
