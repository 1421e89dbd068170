package classic

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/sebdah/goldie/v2"

	"pawns/ir/source"
	"pawns/ir/surface"
)

func testdata(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// parse also checks that the tree is valid, errors or not.
func parse(t *testing.T, text string) (*surface.Module, []*source.Diagnostic) {
	t.Helper()
	var found source.Diagnostics
	m := Parse("test", source.NewFile("test", text), &found)
	if err := surface.Parsed().Verify(&surface.Program{Modules: []*surface.Module{m}}); err != nil {
		t.Fatal(err)
	}
	return m, found.List
}

func accept(t *testing.T, text string) *surface.Module {
	t.Helper()
	m, found := parse(t, text)
	if len(found) > 0 {
		t.Fatalf("%.40q gets %v", text, found)
	}
	return m
}

func TestForms(t *testing.T) {
	program := &surface.Program{Modules: []*surface.Module{accept(t, testdata(t, "forms.pns"))}}
	goldie.New(t).Assert(t, "forms", []byte(surface.Print(program, func(*surface.Func) bool { return true })))
}

// A comment `% ERROR text` expects one error on its line, with the text in its message.
func TestErrors(t *testing.T) {
	text := testdata(t, "errors.pns")
	m, found := parse(t, text)
	for i, line := range strings.Split(text, "\n") {
		var got []string
		for _, d := range found {
			if d.Pos.Line() == i+1 {
				got = append(got, d.Message)
			}
		}
		if _, want, expected := strings.Cut(line, "% ERROR "); expected != (len(got) > 0) || len(got) > 1 || expected && !strings.Contains(got[0], want) {
			t.Errorf("line %d: got %q, want %q", i+1, got, want)
		}
	}
	for name, hasBody := range map[string]bool{"no_stop": true, "trailing": false, "fine": true} {
		if !slices.ContainsFunc(m.Funcs, func(f *surface.Func) bool { return f.Source == name && (f.Body != nil) == hasBody }) {
			t.Errorf("no function %s with a body: %t", name, hasBody)
		}
	}
	if !slices.ContainsFunc(m.Broken, func(n surface.Name) bool { return n.Text == "Box" }) {
		t.Error("the type box is not recorded as broken")
	}
}

func TestDamagedProgramsLeaveValidTrees(t *testing.T) {
	text := testdata(t, "forms.pns")
	for cut := range len(text) {
		parse(t, text[:cut])
		parse(t, text[:cut]+text[cut+1:])
		Recognises(source.NewFile("test", text[:cut]))
	}
}

func TestSpans(t *testing.T) {
	statements := []string{"x = (f(!a)) !b ! c^(...!)", "**!p := (1 + 2) * -3", "if a then {b} else {c}", "cases x of { case a: b }", "!g(0'a)"}
	text := "f(a) = { " + strings.Join(statements, " /* ; */ ; ") + " }."
	written := func(e surface.Expr) string { return text[e.At().Pos.Offset:e.At().End] }
	var gotStatements, gotMarks []string
	for _, s := range accept(t, text).Funcs[0].Body.Stmts {
		gotStatements = append(gotStatements, written(s))
		surface.Rewrite(s, func(n *surface.Marked) surface.Expr { gotMarks = append(gotMarks, written(n)); return n })
	}
	if !slices.Equal(gotStatements, statements) || !slices.Equal(gotMarks, []string{"!a", "!b", "! c^(...!)", "!p"}) {
		t.Errorf("statements %q, marks %q", gotStatements, gotMarks)
	}
}

func TestHeader(t *testing.T) {
	for text, functions := range map[string]int{
		"It's prose.\n\nf(x) = x.":        1,
		"Prose\r\n\r\nf(x) = x.":          1,
		"g(x) = x.\n\nf(x) = x.":          2,
		"g(x) = {\n\nx }.\nf(x) = x.":     2,
		"/* one\n\ntwo */ f(x) = x.":      1,
		"#!/usr/bin/env pawns\nf(x) = x.": 1,
	} {
		if got := len(accept(t, text).Funcs); got != functions {
			t.Errorf("%q has %d functions, want %d", text, got, functions)
		}
	}
	if _, found := parse(t, "f(x) = { x; }.\n"); len(found) != 1 {
		t.Errorf("a mistake in a file with no blank line gets %v", found)
	}
}

func TestCodeKeepsItsLines(t *testing.T) {
	foreign := accept(t, "f(x) = as_C \"\\c\n {\\n\\c\n one \\c\n two\n#define A \\\\\n 1\nseventh }\".").Funcs[0].Foreign
	if want := "\n{\none two\n\n#define A \\\n 1\nseventh }"; foreign.Code != want || foreign.Pos.Line() != 1 {
		t.Errorf("got %q at %s, want %q", foreign.Code, foreign.Pos, want)
	}
}

func TestLimits(t *testing.T) {
	accept(t, "f(x) = {"+strings.Repeat("x;", 250_000)+"x}.")
	accept(t, "f(x) = {"+strings.Repeat("if x then 1 else ", 30_000)+"2}.")
	for _, body := range []string{strings.Repeat("(", 30_000), strings.Repeat("* ", 30_000), strings.Repeat("1 + ", 210_000)} {
		if _, found := parse(t, "x = "+body+"1."); len(found) != 1 || found[0].Code != source.Limit {
			t.Errorf("%.12s... gets %v", body, found)
		}
	}
}

func TestRecognises(t *testing.T) {
	for text, isClassic := range map[string]bool{
		"f(x) = x.": true,
		"Some prose\nin the header\n\nf(x) = x. % note":                 true,
		"f :: int -> int\nsharing f(x) = y\npre nosharing\npost y = x.": true,
		"f :: int -> int\nf(x) = {\nx\n}.\ng :: int.\n":                 true,
		"/* f x = x\ng x = x */\ntype t ---> a ; b.\n":                  true,
		"f(x) = x": false,
		"-- A sentence.\n-- Another.\nf x = x -- And one more.\n":          false,
		"{- One.\n\nTwo.\nThree. -}\nf x = x\n":                            false,
		"f = as_C \"{ /* One.\nTwo.\nThree.\n*/ }\"\nq = '\"'\ng x = x.\n": false,
	} {
		if Recognises(source.NewFile("test", text)) != isClassic {
			t.Errorf("%q: want classic = %t", text, isClassic)
		}
	}
}
