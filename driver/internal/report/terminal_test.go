package report

import (
	"strings"
	"testing"

	"pawns/ir/source"
)

func TestCarets(t *testing.T) {
	for _, c := range []struct {
		before, shown  string
		column, indent int
	}{
		{"a\t", "a       ", 9, 8},
		{"日本 ", "日本 ", 4, 5},
		{"日本\t", "日本    ", 9, 8},
		{"e\u0301 ", "e\u0301 ", 4, 2},
		{"😀 ", "😀 ", 3, 3},
		{"👩\u200d🔬 ", "👩\u200d🔬 ", 5, 3},
		{"𝑥 ", "𝑥 ", 3, 2},
		{"\f", "", 1, 0},
		{"\xe9\x1b\u009b\u202e ", "\uFFFD\uFFFD\uFFFD\uFFFD ", 6, 5},
	} {
		pos := source.NewFile("a", c.before+"語x y\n").At(len(c.before))
		_, got, _ := strings.Cut(Text(&source.Diagnostic{Pos: pos, Code: source.Syntax}, false), "\n")
		want := " 1 | " + c.shown + "語x y\n   | " + strings.Repeat(" ", c.indent) + "^^^\n"
		if got != want || pos.Column() != c.column {
			t.Errorf("after %q: column %d, want %d, and\n%swant\n%s", c.before, pos.Column(), c.column, got, want)
		}
	}
}

func TestFirstLineIsOneLine(t *testing.T) {
	d := &source.Diagnostic{Pos: source.NewFile("a\nb\xe9", "x").At(0), Code: source.Syntax, Message: "no \x1b[2J é"}
	if got, _, _ := strings.Cut(Text(d, false), "\n"); got != `a\nb\xe9:1:1: error[syntax]: no \x1b[2J é` {
		t.Errorf("got %q", got)
	}
}
