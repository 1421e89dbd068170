package checks

import (
	"cmp"
	"fmt"
	"slices"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/passes/sharing"
)

// maxCauses keeps an explanation short; the latest causes are the most telling.
const maxCauses = 3

// explain adds notes on how two parts came to share before n, one for each source
// statement. If the fault is that of an argument, it points d at that.
func (r *report) explain(d *source.Diagnostic, n core.Node, a, b sharing.Place) {
	if d.Code != source.MissingBang && d.Code != source.Postcondition {
		r.pointAt(d, n, a.Var, b.Var)
	}
	causes := r.why(n, a, b)
	for notes := 0; len(causes) > 0 && notes < maxCauses; notes++ {
		same := 1
		for same < len(causes) && sameStatement(causes[same].Stmt, causes[0].Stmt) {
			same++
		}
		if note, ok := r.note(causes[:same], n); ok && !slices.Contains(d.Notes, note) {
			d.Notes = append(d.Notes, note)
		}
		causes = causes[same:]
	}
}

func (r *report) why(n core.Node, a, b sharing.Place) []sharing.Cause {
	if explainer, ok := r.analysis.(sharing.Explainer); ok {
		return explainer.Why(r.Func, n, a, b)
	}
	return nil
}

func sameStatement(a, b core.Stmt) bool {
	return a != nil && b != nil && a.At().Statement == b.At().Statement
}

// note describes the causes that lie in one source statement.
func (r *report) note(causes []sharing.Cause, reported core.Node) (source.Note, bool) {
	c := causes[0]
	// The variable that the statement binds is the subject.
	if let, ok := c.Stmt.(*core.Let); c.A.Var == nil || ok && let.Var == c.B.Var {
		c.A, c.B = c.B, c.A
	}
	if c.Stmt == nil {
		return r.entryNote(c), true
	}
	because := ""
	for _, step := range causes {
		if because == "" {
			because = reason(step.Stmt, c.B.Var == nil)
		}
	}
	// A temporary of the reported statement is plain to see.
	if c.A.Var.Name == "" && because == "" && c.Stmt.At().Statement == reported.At().Statement {
		return source.Note{}, false
	}
	pos, subject := c.Stmt.At().Pos, name(c.A)
	fact := " is abstract"
	if c.B.Var != nil {
		fact = " shares " + r.describe(c.B)
	}
	if c.A.Var.Name == "" {
		subject = "this value"
	} else if pos.Line() != reported.At().Pos.Line() {
		fact += fmt.Sprintf(" since line %d", pos.Line())
	}
	return source.Note{Pos: pos, Text: subject + fact + because}, true
}

// reason says how a statement made sharing, if it is a call.
func reason(stmt core.Stmt, isAbstract bool) string {
	callee, f := calleeOf(stmt)
	switch {
	case callee == "":
		return ""
	case f != nil && len(f.Params) == 0 && isAbstract:
		return ", because `" + callee + "` is a constant"
	case f != nil && hasDefaultSharing(f):
		return ", because `" + callee + "` has no sharing clause"
	case f == nil:
		return ", by the call of `" + callee + "`"
	}
	return ", by the postcondition of `" + callee + "`"
}

func hasDefaultSharing(f *core.Func) bool {
	contract := sharing.Contract(f)
	return contract.IsDefault()
}

func (r *report) entryNote(c sharing.Cause) source.Note {
	switch contract := sharing.Contract(r.Func); {
	case c.B.Var == nil && r.isCaptured(c.A.Var):
		return source.Note{Pos: r.Func.Pos, Text: name(c.A) + " is abstract inside the lambda that captures it"}
	case hasDefaultSharing(r.Func):
		pos := r.Func.Pos
		if slices.Contains(r.Func.Params[r.Func.Captured:], c.A.Var) && c.A.Var.Pos.IsValid() {
			pos = c.A.Var.Pos
		}
		return source.Note{Pos: pos, Text: fmt.Sprintf("with no sharing clause, %s is abstract and may share with anything", name(c.A))}
	case c.B.Var == nil:
		return source.Note{Pos: contract.Pos, Text: "the precondition lets " + name(c.A) + " be abstract"}
	default:
		return source.Note{Pos: contract.Pos, Text: fmt.Sprintf("the precondition lets %s share %s", name(c.A), r.describe(c.B))}
	}
}

// concreteHelp says how a part that is abstract at n could be concrete, by where it came from.
func (r *report) concreteHelp(n core.Node, part sharing.Place) string {
	if causes := r.why(n, part, sharing.Place{}); len(causes) > 0 {
		origin := causes[len(causes)-1]
		v := cmp.Or(origin.A.Var, origin.B.Var)
		switch callee, f := calleeOf(origin.Stmt); {
		case origin.Stmt == nil && (r.isCaptured(v) || hasDefaultSharing(r.Func) && slices.Contains(r.Func.Params, v)):
			return mutableHelp(r.Func, slices.Index(r.Func.Params, v))
		case f != nil && len(f.Params) == 0:
			return "a constant cannot be updated: make `" + callee + "` a function with a sharing clause, or update a copy"
		case f != nil && hasDefaultSharing(f) && f.Pos.IsBundled():
			return "in place of `" + callee + "`, use a function of your own that has a sharing clause"
		case f != nil && hasDefaultSharing(f):
			return "give `" + callee + "` a sharing clause, so that its result is concrete"
		}
	}
	return "only concrete data can be updated: declare its sharing in every function that it comes from, or update a copy"
}

func (r *report) isCaptured(v *core.Var) bool {
	return slices.Contains(r.Func.Params[:r.Func.Captured], v)
}

// calleeOf returns the name of what a statement calls, and the function if it is known.
func calleeOf(stmt core.Stmt) (string, *core.Func) {
	if let, ok := stmt.(*core.Let); ok {
		switch op := let.Op.(type) {
		case *core.Call:
			return op.Func.Source, op.Func
		case *core.Apply:
			return op.Fn.Name, nil
		}
	}
	return "", nil
}
