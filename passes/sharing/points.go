package sharing

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/analysis"
)

// LiveVariables returns the variables that an alias set is about at each point of f, in the
// order in which they are bound: those that may have cells, and that the language counts as live.
// After a statement they include the ones that it uses last.
func LiveVariables(f *core.Func) map[Point][]*core.Var {
	s := scopes{analysis.DeathsOf(f), map[Point][]*core.Var{}, map[*core.Label][]*core.Var{}}
	s.block(f.Body, with(nil, inputs(f)))
	return s.live
}

func inputs(f *core.Func) []*core.Var {
	vars := slices.Clone(f.Params)
	for _, own := range f.States {
		vars = append(vars, own.Var)
	}
	return vars
}

type scopes struct {
	deaths *analysis.Deaths
	live   map[Point][]*core.Var
	atJump map[*core.Label][]*core.Var // those live after some jump to the label
}

func (s scopes) block(b *core.Block, live []*core.Var) {
	live = without(live, s.deaths.OnEntry[b])
	s.live[Point{Block: b}] = live
	for _, stmt := range b.Stmts {
		if join, ok := stmt.(*core.Join); ok {
			s.block(join.Body, live)
			live = without(live, without(live, s.atJump[join.Label]))
		}
		live = with(live, core.Bound(stmt))
		s.live[Point{b, stmt}] = live
		live = without(live, s.deaths.After[stmt])
	}
	if jump, ok := b.Exit.(*core.Jump); ok {
		s.atJump[jump.Label] = without(live, s.deaths.After[jump])
	}
	b.Exit.Blocks(func(inner *core.Block) { s.block(inner, with(live, core.Bound(b.Exit))) })
}

func with(live, bound []*core.Var) []*core.Var {
	for _, v := range bound {
		if !types.IsAtomic(v.Type) {
			live = append(slices.Clip(live), v)
		}
	}
	return live
}

func without(vars, dead []*core.Var) []*core.Var {
	if len(dead) == 0 {
		return vars
	}
	return slices.DeleteFunc(slices.Clone(vars), func(v *core.Var) bool { return slices.Contains(dead, v) })
}

// Before returns the point just before each statement and exit of f.
func Before(f *core.Func) map[core.Node]Point {
	points := map[core.Node]Point{}
	core.EachBlock(f.Body, func(b *core.Block) {
		at := Point{Block: b}
		for _, stmt := range b.Stmts {
			points[stmt], at.After = at, stmt
		}
		points[b.Exit] = at
	})
	return points
}
