package nameindex

import (
	"slices"

	"pawns/ir/core"
	"pawns/passes/sharing"
)

// partners is what a variable may have a cell in common with.
type partners struct {
	names    []string // of the user's variables
	abstract bool
	tracked  bool // the variable is live, and has cells
}

// partnersOf reads the alias sets at an occurrence of the variable called name.
// It reports false if the analysis did not get there.
func (x *Index) partnersOf(o *Occurrence, name string) (found partners, reached bool) {
	if !x.analysed || o.host == nil {
		return found, false
	}
	f, points := x.pointsAt(o)
	if f == nil {
		return found, false
	}
	sets := x.unit.Sharing().Sets(f)
	for _, point := range points {
		if set := sets[point]; set != nil {
			found.add(set, name)
			reached = true
		}
	}
	slices.Sort(found.names)
	found.names = slices.Compact(found.names)
	return found, reached
}

func (p *partners) add(set *sharing.Set, name string) {
	for i, place := range set.Places {
		if place.Var == nil || place.Var.Name != name {
			continue
		}
		p.tracked = true
		for _, j := range set.Aliases[i] {
			switch other := set.Places[j].Var; {
			case other == nil:
				p.abstract = true
			case other.Name != "" && other.Name != name:
				p.names = append(p.names, other.Name)
			}
		}
	}
}

// pointsAt finds an occurrence in its function or one of that function's lambdas.
func (x *Index) pointsAt(o *Occurrence) (in *core.Func, points []sharing.Point) {
	var innermost *core.Statement
	for _, f := range x.unit.Core.Funcs {
		// A renaming's copy has the positions of its original, but not its name.
		if f.Body == nil || f.Source != o.host.Source || f.Pos.File != x.File {
			continue
		}
		if o.binds {
			if points := afterBinding(f, o); points != nil {
				return f, points
			}
		} else if s, point := beforeStatement(f, o); s != nil && (innermost == nil || size(s) < size(innermost)) {
			in, innermost, points = f, s, []sharing.Point{point}
		}
	}
	return in, points
}

// afterBinding returns the points just after a variable is bound. For a pattern
// they run on to its last variable, so that each is seen beside the others.
func afterBinding(f *core.Func, o *Occurrence) (points []sharing.Point) {
	isBound := func(v *core.Var) bool { return v.Name == o.local.name && wordAt(v.Pos).Pos == o.Pos }
	if slices.ContainsFunc(f.Params[f.Captured:], isBound) {
		return []sharing.Point{{Block: f.Body}}
	}
	core.EachBlock(f.Body, func(b *core.Block) {
		var pattern *core.Statement
		for _, stmt := range b.Stmts {
			switch {
			case slices.ContainsFunc(core.Bound(stmt), isBound):
				pattern = stmt.At().Statement
			case !readsField(stmt) || stmt.At().Statement != pattern:
				pattern = nil
				continue
			}
			points = append(points, sharing.Point{Block: b, After: stmt})
		}
	})
	return points
}

func readsField(stmt core.Stmt) bool {
	if let, ok := stmt.(*core.Let); ok {
		switch let.Op.(type) {
		case *core.Field, *core.FieldRef:
			return true
		}
	}
	return false
}

// beforeStatement returns the innermost source statement around o, and the point where it starts.
func beforeStatement(f *core.Func, o *Occurrence) (innermost *core.Statement, start sharing.Point) {
	var walk func(*core.Block)
	visit := func(n core.Node, before sharing.Point) {
		s := n.At().Statement
		if s != nil && s.Pos.Offset <= o.Pos.Offset && o.Pos.Offset < s.End && (innermost == nil || size(s) < size(innermost)) {
			innermost, start = s, before
		}
		n.Blocks(walk)
	}
	walk = func(b *core.Block) {
		before := sharing.Point{Block: b}
		for _, stmt := range b.Stmts {
			visit(stmt, before)
			before.After = stmt
		}
		visit(b.Exit, before)
	}
	walk(f.Body)
	return innermost, start
}

func size(s *core.Statement) int { return s.End - s.Pos.Offset }
