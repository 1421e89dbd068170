package layout

import (
	"slices"
	"strings"
	"testing"

	"pawns/ir/types"
	"pawns/passes/internal/meter"
	"pawns/passes/sharing"
)

var ints = types.List.Of(types.Int.Of())

func table(domain sharing.Domain, limit int) *Table {
	return NewTable(sharing.Config{Domain: domain, MaxComponents: limit}, &meter.Meter{})
}

type folding func(sharing.Path) sharing.Path

func (folding) Name() string                                        { return "mine" }
func (f folding) Fold(_ types.Type, path sharing.Path) sharing.Path { return f(path) }

func TestComponentsAndSubstitutes(t *testing.T) {
	for _, c := range []struct {
		domain sharing.Domain
		limit  int
		typ    types.Type
		want   string
	}{
		{nil, 0, types.Ref.Of(ints), "Ref.1 Ref.1,Cons.1 Ref.1,Cons.2|"},
		{sharing.Folded{}, 0, ints, "Cons.1 |"},
		{nil, 0, types.Maybe.Of(&types.Var{Name: "a"}), "Just.1 Just.1,a|"},
		{sharing.Unfolded{}, 4, ints, "Cons.1 Cons.2 Cons.2,Cons.1 Cons.2,Cons.2|"},
		{sharing.Unfolded{}, 3, ints, "Cons.1 Cons.2|paths"},
		{nil, 3, types.Pair.Of(ints, ints), "Pair.1 Pair.2 Cons.1 Cons.2|fields"},
	} {
		l := table(c.domain, c.limit).Of(c.typ)
		if got := strings.Join(l.Components(), " ") + "|" + l.Substitute(); got != c.want {
			t.Errorf("%s: got %q, want %q", types.Erased(c.typ), got, c.want)
		}
	}
}

func TestABrokenFoldIsNamedWithItsPath(t *testing.T) {
	for want, domain := range map[string]folding{
		"[Cons.2,Cons.2] of List Int: however often [Cons.2] is repeated":           func(p sharing.Path) sharing.Path { return p },
		"[Cons.1] of List Int: it gives [], which leads to List Int and not to Int": func(sharing.Path) sharing.Path { return nil },
	} {
		func() {
			defer func() {
				if err, ok := recover().(*sharing.FoldError); !ok || !strings.Contains(err.Error(), want) {
					t.Errorf("got %v, want %s", err, want)
				}
			}()
			table(domain, 0).Of(ints)
		}()
	}
}

func TestALongFoldIsOnlyTooLarge(t *testing.T) {
	last := folding(func(p sharing.Path) sharing.Path { return p[max(0, len(p)-200):] })
	if a, b := table(last, 0).Of(ints), table(last, 400).Of(ints); a.Substitute() != "paths" || b.Substitute() != "" {
		t.Errorf("the substitutes are %q and %q", a.Substitute(), b.Substitute())
	}
}

func TestWalkRelatesATailToItsList(t *testing.T) {
	ls := table(sharing.Unfolded{}, 0)
	l := ls.Of(ints)
	var got []string
	for _, p := range ls.Walk(Cursor{l, Whole}, Cursor{l, l.Field(Whole, types.List.Constructors[1], 1)}) {
		got = append(got, l.Parts[p.A].Name+"="+l.Parts[p.B].Name)
	}
	want := []string{"Cons.1=Cons.2,Cons.1", "Cons.2=Cons.2,Cons.2", "Cons.2,Cons.1=Cons.2,Cons.1", "Cons.2,Cons.2=Cons.2,Cons.2"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestFollowingLeavesOutOtherCells(t *testing.T) {
	l := table(nil, 0).Following(types.Pair.Of(ints, types.Int.Of()), 10, func(t types.Type) bool { return !types.IsAtomic(t) })
	if got := l.Components(); !slices.Equal(got, []string{"Pair.1", "Pair.1,Cons.2"}) {
		t.Errorf("got %q", got)
	}
}
