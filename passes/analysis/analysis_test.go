package analysis_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/passes/analysis"
)

func read(t *testing.T, text string) *core.Program {
	t.Helper()
	p, _, err := core.Read(source.NewFile("a.ir", "%ir 1 Closed\n"+text))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestResultsLastUntilTheyAreNotKept(t *testing.T) {
	runs, m := 0, analysis.NewManager(&core.Program{})
	key := analysis.Key[int]{Name: "runs", Compute: func(*analysis.Manager) (int, error) { runs++; return runs, nil }}
	for i, step := range []struct {
		kept []string
		want int
	}{{nil, 1}, {[]string{"runs"}, 1}, {[]string{analysis.All}, 1}, {[]string{"other"}, 2}, {nil, 3}} {
		m.Keep(step.kept...)
		if got, err := analysis.Get(m, key); got != step.want || err != nil {
			t.Errorf("step %d gives %d and %v", i, got, err)
		}
	}
	if err := m.Verify(); err == nil || !strings.Contains(err.Error(), "runs") {
		t.Errorf("a result that is never the same verifies with %v", err)
	}
	if _, err := analysis.Get(m, analysis.Key[string]{Name: "runs"}); err == nil {
		t.Error("two analyses have one name")
	}
}

func TestAnAnalysisCannotNeedItself(t *testing.T) {
	key := analysis.Key[int]{Name: "circle"}
	key.Compute = func(m *analysis.Manager) (int, error) { return analysis.Get(m, key) }
	if _, err := analysis.Get(analysis.NewManager(&core.Program{}), key); err == nil {
		t.Error("there is no error")
	}
}

func TestComponentsComeAfterThoseTheyLeadTo(t *testing.T) {
	edges := map[int][]int{1: {2}, 2: {3, 4}, 3: {1}, 4: {5}, 5: {4, 6}}
	got := analysis.Components([]int{1}, func(n int) []int { return edges[n] })
	if want := "[[6] [4 5] [1 2 3]]"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

// The summary is the set of functions that a chain of calls reaches, in an even or an odd number of steps.
func TestSummariesReachAFixedPointInEachContext(t *testing.T) {
	var funcs [4]*core.Func
	for i := range funcs {
		funcs[i] = &core.Func{Name: fmt.Sprint(i)}
	}
	var s analysis.Summaries[bool, uint]
	s.Analyse = func(f *core.Func, even bool, reached *uint) bool {
		i, old := slices.Index(funcs[:], f), *reached
		if *reached |= *s.Of(funcs[(i+1)%4], !even); even {
			*reached |= 1 << i
		}
		return *reached != old
	}
	if got, want := []uint{*s.Of(funcs[0], true), *s.Of(funcs[0], false), *s.Of(funcs[3], false)}, []uint{0b0101, 0b1010, 0b0101}; !slices.Equal(got, want) {
		t.Errorf("got %b, want %b", got, want)
	}
}

func TestLivenessFollowsLoopsAndFields(t *testing.T) {
	f := read(t, `
f :: Pair (List Int) (List Int) -> List Int -> List Int
f (p :: Pair (List Int) (List Int)) (start :: List Int) =
    other = p.Pair.2 :: List Int
    loop L1 (xs :: List Int) from start
        case xs of
        Nil ->
            first = p.Pair.1 :: List Int
            return other
        Cons ->
            rest = xs.Cons.2 :: List Int
            jump L1 rest
`).Funcs[0]
	after := map[string]string{}
	analysis.LiveWalk{After: func(n core.Node, live analysis.Live) {
		if let, ok := n.(*core.Let); ok {
			for _, u := range live {
				after[let.Var.Name] += fmt.Sprintf("%s:%t,%t ", u.Var.Name, u.Needs(0), u.Needs(1))
			}
		}
	}}.Walk(f)
	want := map[string]string{
		"other": "p:true,false start:true,true other:true,true ",
		"rest":  "p:true,false other:true,true rest:true,true ",
		"first": "other:true,true ",
	}
	if !maps.Equal(after, want) {
		t.Errorf("got %q", after)
	}
}
