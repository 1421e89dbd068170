package generate

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"pawns/driver"
	"pawns/ir/source"
)

// maxRounds bounds the checks of one program; each repair can bring on another.
const maxRounds = 12

const rootName = "generated.pawns"

// File returns the program as a source file.
func (p Program) File() *source.File { return source.NewFile(rootName, p.String()) }

// Settle mends a program until check accepts it. It makes the edits that come
// with the errors, which add marks and widen postconditions, and gives up each statement
// that has another error. The error is [driver.ErrRejected] if that was not enough.
func (p Program) Settle(check func(*source.File) (*driver.Result, error)) (Program, error) {
	for range maxRounds {
		file := source.NewFile(rootName, strings.Join(p.lines, "\n")+"\n")
		result, err := check(file)
		if !errors.Is(err, driver.ErrRejected) {
			return p, err
		}
		var edits []source.Edit
		var hopeless []int
		edited := map[int]bool{}
		for _, d := range result.Diagnostics {
			switch {
			case d.Code.IsWarning():
			case d.Code == source.Syntax || d.Code == source.Undefined || d.Code == source.Redefined:
				return p, fmt.Errorf("%w: %s", ErrMalformed, d.Message)
			case d.Pos.File != file:
			case len(d.Edits) == 0:
				hopeless = append(hopeless, d.Pos.Line()-1)
			case !edited[d.Edits[0].Pos.Line()]: // Two edits of one line might overlap.
				edited[d.Edits[0].Pos.Line()] = true
				edits = append(edits, d.Edits...)
			}
		}
		for i, e := range edits { // No line may move.
			edits[i].Text += strings.Repeat("\n", strings.Count(file.Text[e.Pos.Offset:][:e.Length], "\n"))
		}
		p.lines = strings.Split(strings.TrimSuffix(file.Edited(edits).Text, "\n"), "\n")
		progress := len(edits) > 0
		for _, line := range slices.Compact(hopeless) {
			holds := func(q part) bool { return q.first <= line && line < q.end && q.plain != "" }
			if i := slices.IndexFunc(p.parts, holds); i >= 0 && p.lines[line] != "" {
				p, progress = p.with(p.parts[i], p.parts[i].plain), true
			}
		}
		if !progress {
			break
		}
	}
	return p, driver.ErrRejected
}

// ErrMalformed says that the generator, or an edit, wrote something that is no program.
var ErrMalformed = errors.New("the program is malformed")
