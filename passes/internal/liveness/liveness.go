// Package liveness finds where each variable of a function is used for the last time:
//
//	xs = Cons n v1    -- v1 dies
//	v2 = length xs    -- xs dies
package liveness

import (
	"math/big"
	"math/bits"
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
)

// Deaths says where the variables of one function die. It leaves out those that
// are atomic, and those that the language keeps live throughout: parameters,
// state variables and variables created with a polymorphic type.
type Deaths struct {
	After   map[core.Node][]*core.Var   // operands, and results that nothing uses
	OnEntry map[*core.Block][]*core.Var // variables that only other branches use
}

type finder struct {
	Deaths
	vars    []*core.Var // by ID; nil for those left out
	atLabel map[*core.Label]*big.Int
	after   func(*core.Let, *big.Int) // hears what is live after each Let, unless nil
}

// OfProgram analyses each function that has a body.
func OfProgram(p *core.Program) map[*core.Func]*Deaths {
	deaths := make(map[*core.Func]*Deaths, len(p.Funcs))
	for _, f := range core.Each(p.Funcs) {
		if f.Body != nil {
			fi := newFinder(f, func(v *core.Var) bool {
				return !v.Polymorphic && !types.IsAtomic(v.Type) && !slices.Contains(f.Params, v)
			})
			fi.block(f.Body)
			deaths[f] = &fi.Deaths
		}
	}
	return deaths
}

// EachLet visits the Lets of f, which has no loops, with a test of what is read after each.
func EachLet(f *core.Func, visit func(let *core.Let, liveAfter func(*core.Var) bool)) {
	fi := newFinder(f, func(*core.Var) bool { return true })
	fi.after = func(let *core.Let, live *big.Int) {
		visit(let, func(v *core.Var) bool { return live.Bit(v.ID) == 1 })
	}
	fi.block(f.Body)
}

func newFinder(f *core.Func, follows func(*core.Var) bool) *finder {
	fi := &finder{
		Deaths:  Deaths{map[core.Node][]*core.Var{}, map[*core.Block][]*core.Var{}},
		vars:    make([]*core.Var, f.VarCount()),
		atLabel: map[*core.Label]*big.Int{},
	}
	add := func(vars []*core.Var) {
		for _, v := range vars {
			if follows(v) {
				fi.vars[v.ID] = v
			}
		}
	}
	add(f.Params)
	core.Walk(f.Body, func(n core.Node) { add(core.Bound(n)) })
	return fi
}

// block returns the set of variables live at the start of b.
func (fi *finder) block(b *core.Block) *big.Int {
	live := fi.exit(b.Exit)
	for i := len(b.Stmts) - 1; i >= 0; i-- {
		stmt := b.Stmts[i]
		for _, v := range core.Bound(stmt) {
			if fi.vars[v.ID] != nil && live.Bit(v.ID) == 0 {
				fi.After[stmt] = append(fi.After[stmt], v)
			}
			live.SetBit(live, v.ID, 0)
		}
		if let, ok := stmt.(*core.Let); ok && fi.after != nil {
			fi.after(let, live)
		}
		if join, ok := stmt.(*core.Join); ok {
			fi.atLabel[join.Label] = live
			live = fi.block(join.Body)
		}
		fi.use(stmt, live)
	}
	return live
}

func (fi *finder) exit(exit core.Exit) *big.Int {
	live := new(big.Int)
	if jump, ok := exit.(*core.Jump); ok {
		live.Set(fi.atLabel[jump.Label])
	}
	var branches []*core.Block
	var needs []*big.Int
	exit.Blocks(func(b *core.Block) {
		need := fi.block(b)
		branches, needs = append(branches, b), append(needs, need)
		live.Or(live, need)
	})
	fi.use(exit, live)
	for i, b := range branches {
		for w, word := range needs[i].AndNot(live, needs[i]).Bits() {
			for ; word != 0; word &= word - 1 {
				fi.OnEntry[b] = append(fi.OnEntry[b], fi.vars[w*bits.UintSize+bits.TrailingZeros(uint(word))])
			}
		}
	}
	return live
}

func (fi *finder) use(n core.Node, live *big.Int) {
	n.Operands(func(slot **core.Var) {
		if v := *slot; fi.vars[v.ID] != nil && live.Bit(v.ID) == 0 {
			fi.After[n] = append(fi.After[n], v)
			live.SetBit(live, v.ID, 1)
		}
	})
}
