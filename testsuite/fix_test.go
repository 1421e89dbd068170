package testsuite

import (
	"strings"
	"testing"

	"pawns/ir/source"
	"pawns/ir/surface"
)

// stripMarks removes the marks from the bodies in a file, but for narrowed ones,
// and moves no token that layout depends on.
func stripMarks(t *testing.T, file *source.File) *source.File {
	parser := newCompiler(0)
	parser.Pipeline = parser.Pipeline[:1]
	parsed, err := parser.Check(file)
	if err != nil {
		t.Fatal(err)
	}
	var edits []source.Edit
	dropBang := func(pos source.Pos, operand surface.Expr) {
		edits = append(edits, source.Edit{Pos: pos, Length: 1})
		if file.Notation == source.Paper {
			edits = append(edits, source.Edit{Pos: file.At(operand.At().End), Text: " "})
		}
	}
	trailing := map[surface.Expr]bool{}
	for _, f := range parsed.Unit.Surface.Modules[1].Funcs {
		if f.Body == nil {
			continue
		}
		surface.Walk(f.Body, func(e surface.Expr) bool {
			switch n := e.(type) {
			case *surface.Marking:
				for _, mark := range n.Marks {
					trailing[mark] = true
				}
			case *surface.Apply:
				if n.Bang {
					dropBang(n.Pos, n.Fn)
				}
			case *surface.Marked:
				if width := n.End - n.Pos.Offset; n.Spec == nil && trailing[n] {
					edits = append(edits, source.Edit{Pos: n.Pos, Length: width, Text: strings.Repeat(" ", width)})
				} else if n.Spec == nil {
					dropBang(n.Pos, n.Var)
				}
			}
			return true
		})
	}
	return file.Edited(edits)
}

func TestFixRestoresMarks(t *testing.T) {
	somePrograms(t, []string{"examples", "run", "check"}, func(t *testing.T, file *source.File) {
		if _, err := newCompiler(0).Check(file); err != nil {
			return
		}
		if result, err := newCompiler(0).Fix(stripMarks(t, file)); err != nil {
			t.Errorf("%v: %v", err, result.Diagnostics)
		}
	})
}
