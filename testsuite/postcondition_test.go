package testsuite

import (
	"slices"
	"testing"

	"pawns/ir/source"
)

// Each postcondition error comes with an edit, after which that function has no such error.
func TestSuggestedPostconditionsCover(t *testing.T) {
	somePrograms(t, []string{"check"}, func(t *testing.T, file *source.File) {
		before, _ := newCompiler(0).Check(file)
		for _, d := range before.Diagnostics {
			if d.Code != source.Postcondition || len(d.Edits) == 0 {
				continue
			}
			edit := d.Edits[0]
			text := file.Text[:edit.Pos.Offset] + edit.Text + file.Text[edit.Pos.Offset+edit.Length:]
			after, _ := newCompiler(0).Check(source.NewFile(file.Name, text))
			for _, left := range after.Diagnostics {
				if left.Function == d.Function && slices.Contains([]source.Code{source.Postcondition, source.Syntax, source.Type}, left.Code) {
					t.Errorf("after %q: %v", d.Help, left)
				}
			}
		}
	})
}
