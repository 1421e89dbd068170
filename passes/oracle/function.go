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
	layout   sharing.Layout
	base     int          // the number of its first place
	contents []types.Type // by component; nil where that is not known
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
	fn := &function{fn: f, live: sharing.LiveVariables(f), vars: make([]variable, f.VarCount()),
		deaths: analysis.DeathsOf(f), variants: map[string]*variant{},
		observed: &Observations{Pairs: map[sharing.Point]map[[2]sharing.Place]bool{}, Changed: map[core.Stmt]map[sharing.Place]bool{}}}
	number := func(vars ...*core.Var) {
		for _, v := range vars {
			layout := static.Layout(v.Type)
			names := layout.Components()
			fn.vars[v.ID] = variable{layout, len(fn.places), make([]types.Type, len(names))}
			for i, name := range names {
				fn.places = append(fn.places, place{sharing.Place{Var: v, Component: name}, i})
				if described, ok := layout.(sharing.DescribedLayout); ok {
					fn.vars[v.ID].contents[i] = described.Content(i)
				}
			}
		}
	}
	// A snapshot relies on the places being numbered in the order in which they come into scope.
	var inOrder func(b *core.Block)
	inOrder = func(b *core.Block) {
		for _, stmt := range b.Stmts {
			stmt.Blocks(inOrder)
			number(core.Bound(stmt)...)
		}
		number(core.Bound(b.Exit)...)
		b.Exit.Blocks(inOrder)
	}
	number(fn.live[sharing.Point{Block: f.Body}]...)
	inOrder(f.Body)
	return fn
}

// siblings returns a place and, if it is part of a closure, the other parts. Code that runs before its last
// argument may put a cell at another position than the analysis counts it at, and no program can tell.
func (f *function) siblings(p place) []sharing.Place {
	v, all := f.vars[p.Var.ID], []sharing.Place{p.Place}
	for position := sharing.Whole; position < len(v.contents); position++ {
		var parts []sharing.Place
		for argument := range mostNamed {
			if part := v.layout.Held(position, argument); part != sharing.Whole && !slices.Contains(parts, f.places[v.base+part].Place) {
				parts = append(parts, f.places[v.base+part].Place)
			}
		}
		if slices.Contains(parts, p.Place) {
			all = append(all, parts...)
		}
	}
	return all
}

// mostNamed bounds the search for the arguments of a closure that have components.
const mostNamed = 64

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
