// Package analyse holds the passes that turn the findings of the sharing analysis
// into diagnostics, and the dumps of that analysis.
package analyse

import (
	"fmt"
	"strings"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/ir/types"
	"pawns/passes/internal/alias"
	"pawns/passes/internal/written"
)

// report writes the diagnostics of one function.
type report struct {
	*alias.Findings
	analysis    *alias.Analysis
	diagnostics *source.Diagnostics
	history     *alias.History
	written     *written.Index
}

func eachReport(a *alias.Analysis, ds *source.Diagnostics, check func(*report)) {
	var index written.Index
	for _, found := range a.Findings() {
		check(&report{Findings: found, analysis: a, diagnostics: ds, written: &index})
	}
}

func (r *report) add(n core.Node, code source.Code, message string) *source.Diagnostic {
	pos := n.At().Pos
	if !pos.IsValid() {
		pos = r.Func.Pos
	}
	return r.diagnostics.Add(pos, code, r.Func.Source, message)
}

func (r *report) format(t types.Type) string {
	return "`" + types.Format(t, r.Func.Pos.Notation()) + "`"
}

// name is how a message speaks of a variable. It never shows a temporary.
func name(p alias.Part) string {
	switch {
	case p.IsResult():
		return "the result"
	case p.Var.Name != "":
		return "`" + p.Var.Name + "`"
	}
	if pos := p.Var.Pos; pos.IsValid() {
		return fmt.Sprintf("the value computed at %d:%d", pos.Line(), pos.Column())
	}
	return "an unnamed value"
}

func (r *report) describe(p alias.Part) string {
	return p.Describe(name(p), r.Func.Pos.Notation())
}

func calleeName(site alias.Site) string {
	if site.Callee == "" {
		return "the function"
	}
	return "`" + site.Callee + "`"
}

// maxCauses keeps an explanation short; the latest causes are the most telling.
const maxCauses = 3

// explain adds notes on how two parts came to share before n, one for each source statement.
func (r *report) explain(d *source.Diagnostic, n core.Node, a, b alias.Part) {
	if r.history == nil {
		r.history = r.analysis.History(r.Func)
	}
	causes := r.history.Why(n, a, b)
	for notes := 0; len(causes) > 0 && notes < maxCauses; notes++ {
		same := 1
		for same < len(causes) && sameStatement(causes[same].Stmt, causes[0].Stmt) {
			same++
		}
		if note, ok := r.note(causes[:same], n); ok {
			d.Notes = append(d.Notes, note)
		}
		causes = causes[same:]
	}
}

func sameStatement(a, b core.Stmt) bool {
	return a != nil && b != nil && a.At().Statement == b.At().Statement
}

// note describes the causes that lie in one source statement.
func (r *report) note(causes []alias.Cause, reported core.Node) (source.Note, bool) {
	c := causes[0]
	if c.A.Var == nil {
		c.A, c.B = c.B, c.A
	}
	if c.Stmt == nil {
		return r.entryNote(c), true
	}
	because := ""
	for _, step := range causes {
		if callee := calleeOf(step.Stmt); callee != "" && because == "" {
			because = ", by the postcondition of `" + callee + "`"
			if c.B.Var == nil {
				because = ", since `" + callee + "` may return abstract data"
			}
		}
	}
	// A temporary of the reported statement is plain to see.
	if c.A.Var.Name == "" && because == "" && c.Stmt.At().Statement == reported.At().Statement {
		return source.Note{}, false
	}
	subject := name(c.A)
	if c.A.Var.Name == "" {
		subject = "this value"
	}
	if c.B.Var == nil {
		return source.Note{Pos: c.Stmt.At().Pos, Text: subject + " is abstract from here" + because}, true
	}
	return source.Note{Pos: c.Stmt.At().Pos, Text: fmt.Sprintf("%s shares %s from here%s", subject, r.describe(c.B), because)}, true
}

func (r *report) entryNote(c alias.Cause) source.Note {
	contract := alias.Contract(r.Func)
	switch {
	case c.B.Var == nil && r.isCaptured(c.A.Var):
		return source.Note{Pos: r.Func.Pos, Text: name(c.A) + " is abstract inside the lambda that captures it"}
	case contract == nil || contract.Default:
		return source.Note{Pos: r.Func.Pos, Text: fmt.Sprintf("with no sharing clause, %s is abstract and may share with anything", name(c.A))}
	case c.B.Var == nil:
		return source.Note{Pos: contract.Pos, Text: "the precondition lets " + name(c.A) + " be abstract"}
	}
	return source.Note{Pos: contract.Pos, Text: fmt.Sprintf("the precondition lets %s share %s", name(c.A), r.describe(c.B))}
}

func (r *report) isCaptured(v *core.Var) bool {
	for _, captured := range r.Func.Params[:r.Func.Captured] {
		if captured == v {
			return true
		}
	}
	return false
}

func calleeOf(stmt core.Stmt) string {
	if let, ok := stmt.(*core.Let); ok {
		switch op := let.Op.(type) {
		case *core.Call:
			return op.Func.Source
		case *core.Apply:
			return op.Fn.Name
		}
	}
	return ""
}

// list joins words as a sentence does.
func list(words []string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
}
