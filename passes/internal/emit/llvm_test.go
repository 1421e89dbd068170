package emit

import (
	"strings"
	"testing"

	"pawns/ir/low"
)

func TestOnlyTailCallsOnACycleAreForced(t *testing.T) {
	p := &low.Program{Data: []*low.Data{{Name: "closure", Words: []low.Value{funcSymbol("code")}}}}
	callees := map[string]string{"enter": "ping", "ping": "pong", "pong": "ping", "self": "self", "code": "apply", "apply": ""}
	for name, callee := range callees {
		f := &low.Func{Name: name}
		param := f.NewVar("x")
		code := low.Value(param)
		if callee != "" {
			code = funcSymbol(callee)
		}
		f.NewBlock(param).Exit = low.Exit{Kind: low.TailCall, Args: []low.Value{code, param}}
		p.Funcs = append(p.Funcs, f)
	}
	for _, definition := range strings.Split(LLVM(p, nil), "define internal i64 @pawns_func_")[1:] {
		name, _, _ := strings.Cut(definition, "(")
		if forced := strings.Contains(definition, "musttail"); forced != (name != "enter") {
			t.Errorf("musttail is %v in %s", forced, definition)
		}
		delete(callees, name)
	}
	if len(callees) > 0 {
		t.Errorf("not defined: %v", callees)
	}
}

func TestDeepComparisonsAreHidden(t *testing.T) {
	const beyond = 5
	for test, want := range map[low.Op]int{low.Less: beyond, low.Equal: 0} {
		f := &low.Func{Name: "chain"}
		x := f.NewVar("x")
		b, done := f.NewBlock(x), low.Exit{Kind: low.Return, Args: []low.Value{x}}
		for i := range 1 + deepestTest + beyond {
			yes, no := f.NewBlock(), f.NewBlock()
			b.Exit = low.Exit{Kind: low.Branch, Test: test, Args: []low.Value{x, low.Int(i)}, Targets: []*low.Block{yes, no}}
			yes.Exit, no.Exit, b = done, done, no
		}
		if got := strings.Count(LLVM(&low.Program{Funcs: []*low.Func{f}}, nil), "asm sideeffect"); got != want {
			t.Errorf("%d operands of %s are hidden, want %d", got, test, want)
		}
	}
}
