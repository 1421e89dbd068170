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
	"pawns/passes/internal/sourcemap"
)

// report writes the diagnostics of one function.
type report struct {
	*alias.Findings
	analysis    *alias.Analysis
	diagnostics *source.Diagnostics
	history     *alias.History
	written     *sourcemap.Index
}

func eachReport(a *alias.Analysis, ds *source.Diagnostics, check func(*report)) {
	var index sourcemap.Index
	for _, found := range a.Findings() {
		check(&report{Findings: found, analysis: a, diagnostics: ds, written: &index})
	}
}

func (r *report) add(n core.Node, code source.Code, message string) *source.Diagnostic {
	pos := n.At().Pos
	if !pos.IsValid() {
		pos = r.Func.Pos
	}
	d := r.diagnostics.Add(pos, code, r.Func.Source, message)
	statement := r.written.Statement(n)
	d.End = statement.End(pos)
	if original := statement.Function(); original != "" && original != r.Func.Source {
		d.Notes = []source.Note{{Text: fmt.Sprintf("this is in `%s`, which a renaming copies from `%s`", r.Func.Source, original)}}
	}
	return d
}

// pointAt moves d from the call n to its last argument among vars, if that is on the same line.
func (r *report) pointAt(d *source.Diagnostic, n core.Node, vars ...*core.Var) {
	if arg := r.written.Statement(n).Argument(n.At().Pos, vars...); arg.Pos.Line() == d.Pos.Line() {
		d.Pos, d.End = arg.Pos, arg.End
	}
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

// quote is name, but gives a temporary as the expression that made it.
func (r *report) quote(p alias.Part) string {
	if p.Var.Name == "" && !p.IsResult() {
		if text := r.written.Text(p.Var); text != "" {
			return "`" + text + "`"
		}
	}
	return name(p)
}

func (r *report) describe(p alias.Part) string {
	return p.Describe(r.quote(p), r.Func.Pos.Notation())
}

func calleeName(site alias.Site) string {
	if site.Callee == "" {
		return "the function"
	}
	return "`" + site.Callee + "`"
}

// list joins words as a sentence does.
func list(words []string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
}
