package oracle

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/ir/types"
	"pawns/passes/analysis"
	"pawns/passes/sharing"
)

// function is what the oracle knows of a function before any call of it.
type function struct {
	fn     *core.Func
	deaths *analysis.Deaths
	// live has the variables that may have cells at each point. As in an alias
	// set, those after a statement include the ones that it uses last.
	live     map[sharing.Point][]*core.Var
	vars     []variable // by ID
	places   []place
	declared *variant // the alias sets under the precondition alone
	variants map[string]*variant
	observed *Observations
}

type variable struct {
	layout sharing.Layout
	base   int // the number of its first place
}

type place struct {
	sharing.Place
	component int
}

func (o *Oracle) function(f *core.Func) *function {
	if known := o.functions[f]; known != nil {
		return known
	}
	fn := newFunction(o.static, f)
	fn.declared = o.newVariant(f)
	o.functions[f], o.report.Observed[f] = fn, fn.observed
	return fn
}

// newFunction leaves out the alias sets, which are the costly part.
func newFunction(static sharing.Result, f *core.Func) *function {
	fn := &function{fn: f, live: map[sharing.Point][]*core.Var{}, vars: make([]variable, f.VarCount()),
		deaths:   analysis.DeathsOf(f),
		variants: map[string]*variant{},
		observed: &Observations{Pairs: map[sharing.Point]map[[2]sharing.Place]bool{}, Changed: map[core.Stmt]map[sharing.Place]bool{}}}
	inputs := slices.Clone(f.Params)
	for _, own := range f.States {
		inputs = append(inputs, own.Var)
	}
	s := scopes{fn, static, map[*core.Label][]*core.Var{}}
	s.block(f.Body, s.bind(nil, inputs))
	return fn
}

// scopes finds the live variables at each point, and numbers their places.
type scopes struct {
	*function
	static sharing.Result
	atJump map[*core.Label][]*core.Var // those live after some jump to the label
}

func (s scopes) block(b *core.Block, live []*core.Var) {
	live = without(live, s.deaths.OnEntry[b])
	s.live[sharing.Point{Block: b}] = live
	for _, stmt := range b.Stmts {
		if join, ok := stmt.(*core.Join); ok {
			s.block(join.Body, live)
			live = without(live, without(live, s.atJump[join.Label]))
		}
		live = s.bind(live, core.Bound(stmt))
		s.live[sharing.Point{Block: b, After: stmt}] = live
		live = without(live, s.deaths.After[stmt])
	}
	if jump, ok := b.Exit.(*core.Jump); ok {
		s.atJump[jump.Label] = without(live, s.deaths.After[jump])
	}
	b.Exit.Blocks(func(inner *core.Block) { s.block(inner, live) })
}

func (s scopes) bind(live, vars []*core.Var) []*core.Var {
	for _, v := range vars {
		if types.IsAtomic(v.Type) {
			continue
		}
		layout := s.static.Layout(v.Type)
		s.vars[v.ID] = variable{layout, len(s.places)}
		for i, name := range layout.Components() {
			s.places = append(s.places, place{sharing.Place{Var: v, Component: name}, i})
		}
		live = append(slices.Clip(live), v)
	}
	return live
}

func without(vars, dead []*core.Var) []*core.Var {
	if len(dead) == 0 {
		return vars
	}
	return slices.DeleteFunc(slices.Clone(vars), func(v *core.Var) bool { return slices.Contains(dead, v) })
}

func mayWrite(stmt core.Stmt) bool {
	switch stmt := stmt.(type) {
	case *core.Assign, *core.Init:
		return true
	case *core.Let:
		switch stmt.Op.(type) {
		case *core.Call, *core.Apply:
			return true
		}
	}
	return false
}

func changesNoSharing(stmt core.Stmt) bool {
	let, ok := stmt.(*core.Let)
	return ok && !mayWrite(let) && types.IsAtomic(let.Var.Type)
}

func position(at sharing.Point) source.Pos {
	switch {
	case at.After != nil:
		return at.After.At().Pos
	case len(at.Block.Stmts) > 0:
		return at.Block.Stmts[0].At().Pos
	}
	return at.Block.Exit.At().Pos
}
