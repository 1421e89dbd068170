// Package format prints a module in the standard layout of the paper notation.
//
// It prints the tree, and takes comments, blank lines and the spelling of literals from
// the text. It trusts none of that: the result is read back, and must give the same tree
// and the same comments.
package format

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/passes/internal/notation/paper"
)

// A comment that had to move may settle only when the result is formatted again.
const maxRounds = 6

// Paper lays out a module that was read, without errors, from the paper notation.
// An error is a fault of the formatter.
func Paper(m *surface.Module) (string, error) { return settle(m, paperText(m.File)) }

// settle lays a module out until that changes nothing.
func settle(original *surface.Module, written *text) (string, error) {
	m, t := original, written
	for range maxRounds {
		out := layOut(m, t)
		if out == t.file.Text {
			return out, nil
		}
		file := source.NewFile(t.file.Name, out)
		var diagnostics source.Diagnostics
		if m = paper.Parse(m.Name, file, &diagnostics); diagnostics.HasErrors() {
			d := diagnostics.List[0]
			return "", fmt.Errorf("the new layout of %s would not parse: %s, in %q", file.Name, d.Message, file.LineText(d.Pos.Line()))
		}
		if at, differs := difference(reflect.ValueOf(original), reflect.ValueOf(m), original.File.At(0)); differs {
			return "", fmt.Errorf("the new layout would change the meaning at %s", at)
		}
		if t = paperText(file); !slices.EqualFunc(written.comments, t.comments, func(a, b comment) bool { return a.words == b.words }) {
			return "", errors.New("the new layout would change the comments of " + file.Name)
		}
	}
	return "", errors.New("the layout does not settle for " + original.File.Name)
}

// difference compares two trees but for their positions, and says near where the first differs.
func difference(a, b reflect.Value, near source.Pos) (at source.Pos, differs bool) {
	if a.Type() != b.Type() {
		return near, true
	}
	switch a.Type() {
	case reflect.TypeFor[surface.Span](), reflect.TypeFor[source.Pos](), reflect.TypeFor[*source.File]():
		return near, false
	}
	switch a.Kind() {
	case reflect.Pointer, reflect.Interface:
		if a.IsNil() || b.IsNil() {
			return near, a.IsNil() != b.IsNil()
		}
		if node, ok := reflect.TypeAssert[located](a); ok {
			near = node.At().Pos
		}
		return difference(a.Elem(), b.Elem(), near)
	case reflect.Slice:
		differs = a.Len() != b.Len()
		for i := 0; i < a.Len() && !differs; i++ {
			if at, differs := difference(a.Index(i), b.Index(i), near); differs {
				return at, true
			}
		}
		return near, differs
	case reflect.Struct:
		for i := range a.NumField() {
			if at, differs := difference(a.Field(i), b.Field(i), near); differs {
				return at, true
			}
		}
		return near, false
	}
	return near, !a.Equal(b)
}
