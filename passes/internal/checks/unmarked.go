package checks

import (
	"fmt"
	"slices"
	"strings"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/ir/types"
	"pawns/passes/internal/sourcemap"
	"pawns/passes/sharing"
)

// reportUnmarked gives a statement one error for all the marks it lacks, with the
// edits for those that are allowed.
func (r *report) reportUnmarked(u sharing.Update, changes []sharing.Change, writes []sourcemap.Write) {
	var names, marks, markable, helps []string
	for _, c := range changes {
		names = append(names, r.quote(c.Place))
		v := c.Place.Var
		if v.Name == "" {
			helps = append(helps, "bind "+r.quote(c.Place)+" to a variable first, and mark that")
			continue
		}
		if mark := markOf(u.Node, v); mark != nil && r.deepened(c.Place, mark.Spec) != nil {
			helps = append(helps, r.widenHelp(c.Place, mark.Spec, "in the mark of "+r.quote(c.Place)+", or mark all of it"))
		} else {
			marks = append(marks, "!"+v.Name)
		}
		if obstacle := r.whyNotMutable(v); obstacle != "" {
			helps = append(helps, obstacle)
		} else {
			markable = append(markable, v.Name)
		}
	}
	verb := "is"
	if len(names) > 1 {
		verb = "are"
	}
	d := r.add(u.Node, source.MissingBang, fmt.Sprintf("%s may change %s, which %s not marked", actor(u), list(names), verb))
	for _, c := range changes[:min(len(changes), maxCauses)] {
		r.explain(d, u.Node, c.Place, c.Via)
		r.explainLiveness(d, u.Node, c.Place)
	}
	if len(changes) == 1 {
		r.pointAt(d, u.Node, changes[0].Place.Var)
	}
	if len(marks) > 0 {
		helps = append(helps, "mark the statement with `"+strings.Join(marks, "")+"`")
	}
	d.Help, d.Edits = strings.Join(helps, "; then "), r.statements.Statement(u.Node).Marks(markable, writes)
}

// whyNotMutable returns what must change before v may be marked, or "".
func (r *report) whyNotMutable(v *core.Var) string {
	if i := slices.Index(r.Func.Params, v); i >= 0 && !isMutable(r.Func, i) {
		return mutableHelp(r.Func, i)
	}
	if slices.ContainsFunc(r.Func.States, func(s *core.StateVar) bool { return s.Var == v && s.Access == types.ReadOnly }) {
		return "declare `implicit rw " + v.Name + "`, not `ro`"
	}
	return ""
}

// writes returns the operands that the updates write through, where a mark looks best.
func writes(updates []sharing.Update) (all []sourcemap.Write) {
	for _, u := range updates {
		add := func(v *core.Var) { all = append(all, sourcemap.Write{Pos: u.Node.At().Pos, Operand: v}) }
		for _, c := range u.Changes {
			add(c.Via.Var)
		}
		if let, ok := u.Node.(*core.Let); ok {
			if call, ok := let.Op.(*core.Call); ok {
				for i, arg := range call.Args {
					if isMutable(call.Func, i) {
						add(arg)
					}
				}
			}
		}
	}
	return all
}

// explainLiveness covers the cases in which a reader would not expect to need the mark.
func (r *report) explainLiveness(d *source.Diagnostic, n core.Node, part sharing.Place) {
	if mark := markOf(n, part.Var); mark != nil {
		d.Notes = append(d.Notes, source.Note{Pos: mark.Pos, Text: "this mark does not cover " + r.describe(part)})
	} else if part.Var.Polymorphic {
		d.Notes = append(d.Notes, source.Note{Pos: part.Var.Pos, Text: name(part) + " was created with a polymorphic type, so it stays live"})
	}
}

// markOf returns the mark of v on the statement of n, or nil.
func markOf(n core.Node, v *core.Var) *core.Mark {
	if statement := n.At().Statement; statement != nil {
		for i, mark := range statement.Marks {
			if mark.Var == v {
				return &statement.Marks[i]
			}
		}
	}
	return nil
}
