package driver

import (
	"errors"
	"slices"

	"pawns/driver/internal/report"
	"pawns/ir/source"
	"pawns/ir/surface"
)

// Fix is Check after inserting the `!` marks that root lacks. The fixed text is that of
// the result's Unit.Root, and the diagnostics and the error are about what remains.
// It writes no file, and leaves imported modules as they are.
func (c *Compiler) Fix(root *source.File) (*Result, error) {
	quiet := c.withoutDumps()
	result, err := quiet.Check(root)
	for errors.Is(err, ErrRejected) {
		better, betterErr := quiet.repair(result, missingMarks(result))
		if better == nil {
			break
		}
		result, err = better, betterErr
	}
	return result, err
}

// missingMarks returns the edits of each missing mark in the root, but only of one
// among those that want the same place: checking again settles the others.
func missingMarks(result *Result) (repairs [][]source.Edit) {
	taken := map[source.Pos]bool{}
	for _, d := range result.Diagnostics {
		if !report.IsMissingMark(d) || d.Pos.File != result.Unit.Root {
			continue
		}
		if !slices.ContainsFunc(d.Edits, func(e source.Edit) bool { return taken[e.Pos] }) {
			repairs = append(repairs, d.Edits)
			for _, edit := range d.Edits {
				taken[edit.Pos] = true
			}
		}
	}
	return repairs
}

// repair checks the root with some of the repairs made: all, if that is safe.
// The result is nil if none is.
func (c *Compiler) repair(old *Result, repairs [][]source.Edit) (*Result, error) {
	if len(repairs) == 0 {
		return nil, nil
	}
	root := old.Unit.Root
	if edited := root.Edited(slices.Concat(repairs...)); c.withoutMarks(edited) == c.withoutMarks(root) {
		if result, err := c.Check(edited); unreadable(result) <= unreadable(old) {
			return result, err
		}
	}
	if len(repairs) == 1 {
		return nil, nil
	}
	if result, err := c.repair(old, repairs[:len(repairs)/2]); result != nil {
		return result, err
	}
	return c.repair(old, repairs[len(repairs)/2:])
}

// unreadable counts the errors that a mark in the wrong place would add to.
func unreadable(result *Result) (count int) {
	for _, d := range result.Diagnostics {
		if d.Code == source.Syntax || d.Code == source.Undefined {
			count++
		}
	}
	return count
}

// withoutMarks prints the function bodies of a file as parsed, less their marks.
func (c *Compiler) withoutMarks(file *source.File) string {
	parsed, _ := c.run(file, 1)
	if parsed.Unit.Surface == nil {
		return file.Text
	}
	modules := parsed.Unit.Surface.Modules
	root := modules[len(modules)-1]
	for _, f := range root.Funcs {
		surface.RewriteDecl(f, eraseMark)
	}
	return surface.Print(&surface.Program{Modules: []*surface.Module{root}}, func(*surface.Func) bool { return true })
}

func eraseMark(e surface.Expr) surface.Expr {
	switch n := e.(type) {
	case *surface.Marked:
		return n.Var
	case *surface.Marking:
		return n.Body
	case *surface.Apply:
		n.Bang = false
	}
	return e
}
