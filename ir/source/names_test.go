package source

import (
	"slices"
	"testing"
)

func TestNearest(t *testing.T) {
	names := []string{"length", "sum", "x", "Node", "closure-convert", "emit-c"}
	for typed, want := range map[string]string{
		"lenght": "length", "sun": "sum", "node": "Node", "closure": "closure-convert", "y": "", "sum": "", "banana": "",
	} {
		if got := Nearest(typed, slices.Values(names)); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", typed, got, want)
		}
	}
}
