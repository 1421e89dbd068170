package analysis

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/compose"
)

// Deaths says where the variables of one function are used for the last time:
//
//	xs = Cons n v1    -- v1 dies
//	v2 = length xs    -- xs dies
//
// It leaves out those that are atomic, and those that the language keeps live throughout:
// parameters, state variables and variables created with a polymorphic type.
type Deaths struct {
	After   map[core.Node][]*core.Var   // operands, and results that nothing uses
	OnEntry map[*core.Block][]*core.Var // variables that only other branches use
}

// Liveness is the key of [DeathsOf] each function that has a body.
var Liveness = Key[map[*core.Func]*Deaths]{Name: "liveness", Compute: func(m *Manager) (map[*core.Func]*Deaths, error) {
	deaths := map[*core.Func]*Deaths{}
	for _, f := range compose.Bodies(m.Program()) {
		deaths[f] = DeathsOf(f)
	}
	return deaths, nil
}}

// DeathsOf analyses a function that has a body.
func DeathsOf(f *core.Func) *Deaths {
	d := &Deaths{map[core.Node][]*core.Var{}, map[*core.Block][]*core.Var{}}
	mortal, starts := make([]bool, f.VarCount()), map[*core.Block]Live{}
	core.Walk(f.Body, func(n core.Node) {
		for _, v := range core.Bound(n) {
			mortal[v.ID] = !v.Polymorphic && !types.IsAtomic(v.Type)
		}
	})
	LiveWalk{
		Follows: func(v *core.Var) bool { return mortal[v.ID] },
		Start:   func(b *core.Block, live Live) { starts[b] = slices.Clone(live) },
		After: func(n core.Node, live Live) {
			note := func(v *core.Var) {
				//rule:true a variable dies at its first use
				dies := !live.Has(v)
				if dies && mortal[v.ID] && !slices.Contains(d.After[n], v) {
					d.After[n] = append(d.After[n], v)
				}
			}
			for _, v := range core.Bound(n) {
				note(v)
			}
			n.Operands(func(v **core.Var) { note(*v) })
			if exit, ok := n.(core.Exit); ok {
				exit.Blocks(func(b *core.Block) { d.enter(b, starts[b], live, d.After[n]) })
			}
		},
	}.Walk(f)
	return d
}

// enter notes the variables that reach the exit above b, live or dying there, and that b does not need.
func (d *Deaths) enter(b *core.Block, needed, live Live, dying []*core.Var) {
	dead := slices.Clone(dying)
	for _, u := range live {
		if !needed.Has(u.Var) {
			dead = append(dead, u.Var)
		}
	}
	if slices.SortFunc(dead, func(a, b *core.Var) int { return a.ID - b.ID }); len(dead) > 0 {
		d.OnEntry[b] = dead
	}
}
