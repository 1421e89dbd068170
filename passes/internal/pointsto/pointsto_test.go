package pointsto

import (
	"strings"
	"testing"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/ir/types"
	"pawns/passes/compose"
	"pawns/passes/sharing"
)

const program = `%ir 1 Stateless
%main main

set :: Ref Int -> Int -> Int
set (target :: Ref Int) (n :: Int) =
    *target := n
    return n

main :: () -> ()
main (u :: ()) =
    one = 1 :: Int
    p = Ref one :: Ref Int
    q = Ref one :: Ref Int
    pair = Pair one one :: Pair Int Int
    left = &pair.Pair.1 :: Ref Int
    setter = %partial set left :: Int -> Int
    direct = set p one :: Int
    applied = setter one :: Int
    load = *q :: Int
    return u
`

func TestAnswers(t *testing.T) {
	for _, linkedWithC := range []bool{false, true} {
		p, _, err := core.Read(source.NewFile("a.ir", program))
		if err != nil {
			t.Fatal(err)
		}
		lets := map[string]*core.Let{}
		compose.Ops(p.Main, func(let *core.Let, _ core.Op) { lets[let.Var.Name] = let })
		ref := func(name string) sharing.Cell { return sharing.Target(lets[name].Var) }
		field := func(i int) sharing.Cell {
			return sharing.Cell{Var: lets["pair"].Var, Con: types.Pair.Constructors[0], Index: i}
		}
		a := Analyse(p, linkedWithC, nil)
		for claim, holds := range map[string]bool{
			"two new refs are apart":            !a.MayBeOne(ref("p"), ref("q")),
			"a ref points at its field":         a.MayBeOne(ref("left"), field(0)),
			"and not at the next":               !a.MayBeOne(ref("left"), field(1)),
			"a call writes its argument":        a.MayWrite(lets["direct"], ref("p")),
			"and not another ref":               !a.MayWrite(lets["direct"], ref("q")),
			"and reads nothing":                 !a.MayRead(lets["direct"], ref("p")),
			"a closure writes what it holds":    a.MayWrite(lets["applied"], field(0)),
			"a load only reads":                 a.MayRead(lets["load"], ref("q")) && !a.MayWrite(lets["load"], ref("q")),
			"a new variable may be anything":    a.MayBeOne(ref("q"), sharing.Target(&core.Var{})),
			"a new statement may do anything":   a.MayWrite(&core.Assign{}, ref("q")),
			"only C can pass a cell of its own": a.vars[p.Funcs[0].Params[0]].addresses.Has(outside) == linkedWithC,
		} {
			if !holds {
				t.Errorf("with C: %t: it is not so that %s", linkedWithC, claim)
			}
		}
	}
}

func TestWhatCReachesIsOneCell(t *testing.T) {
	p, _, err := core.Read(source.NewFile("a.ir", strings.Replace(program, "set (target :: Ref Int) (n :: Int) =\n    *target := n\n    return n\n", "set (target :: Ref Int) (n :: Int) =\n    return n\n", 1)))
	if err != nil {
		t.Fatal(err)
	}
	p.Funcs[0].Body, p.Funcs[0].Foreign = nil, &core.Foreign{Extern: true}
	lets := map[string]*core.Let{}
	compose.Ops(p.Main, func(let *core.Let, _ core.Op) { lets[let.Var.Name] = let })
	a, given, kept := Analyse(p, false, nil), sharing.Target(lets["p"].Var), sharing.Target(lets["q"].Var)
	// C may have kept p from the first call.
	if !a.MayWrite(lets["applied"], given) || !a.MayRead(lets["applied"], given) || a.MayWrite(lets["applied"], kept) {
		t.Error("C does not reach just what it was given")
	}
}
