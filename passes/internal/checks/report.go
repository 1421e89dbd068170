// Package checks holds the passes that turn the findings of an engine
// into diagnostics, and the dumps of its analysis. It knows engines only by package sharing.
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

// report writes the diagnostics of one function.
type report struct {
	*sharing.Findings
	analysis    sharing.Analysis
	diagnostics *source.Diagnostics
	statements  *sourcemap.Index
}

func eachReport(p *core.Program, a sharing.Analysis, ds *source.Diagnostics, check func(*report)) {
	var index sourcemap.Index
	for _, f := range core.Each(p.Funcs) {
		if found := a.Findings(f); found != nil {
			check(&report{Findings: found, analysis: a, diagnostics: ds, statements: &index})
		}
	}
}

func (r *report) add(n core.Node, code source.Code, message string) *source.Diagnostic {
	pos := n.At().Pos
	if !pos.IsValid() {
		pos = r.Func.Pos
	}
	d := r.diagnostics.Add(pos, code, r.Func.Source, message)
	statement := r.statements.Statement(n)
	d.End = statement.End(pos)
	if original := statement.Function(); original != "" && original != r.Func.Source {
		d.Notes = []source.Note{{Text: fmt.Sprintf("this is in `%s`, which a renaming copies from `%s`", r.Func.Source, original)}}
	}
	return d
}

// pointAt moves d from the call n to its last argument among vars, if that is on the same line.
func (r *report) pointAt(d *source.Diagnostic, n core.Node, vars ...*core.Var) {
	if arg := r.statements.Statement(n).Argument(n.At().Pos, vars...); arg.Pos.Line() == d.Pos.Line() {
		d.Pos, d.End = arg.Pos, arg.End
	}
}

func (r *report) format(t types.Type) string {
	return "`" + types.Format(t, r.Func.Pos.Notation()) + "`"
}

// name is how a message speaks of a variable. It never shows a temporary.
func name(p sharing.Place) string {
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
func (r *report) quote(p sharing.Place) string {
	if p.Var.Name == "" && !p.IsResult() {
		if text := r.statements.Text(p.Var); text != "" {
			return "`" + text + "`"
		}
	}
	return name(p)
}

func (r *report) locate(p sharing.Place) (layout sharing.Layout, component int) {
	layout = r.analysis.Layout(p.Var.Type)
	return layout, slices.Index(layout.Components(), p.Component)
}

func (r *report) describe(p sharing.Place) string {
	layout, component := r.locate(p)
	if described, ok := layout.(sharing.DescribedLayout); ok {
		return described.Describe(component, r.quote(p), r.Func.Pos.Notation())
	}
	return "the cells [" + p.Component + "] of " + r.quote(p)
}

// holdsFunction reports whether the cells of a place hold function values.
func (r *report) holdsFunction(p sharing.Place) bool {
	layout, component := r.locate(p)
	described, ok := layout.(sharing.DescribedLayout)
	return ok && hasArrow(described.Content(component))
}

func hasArrow(t types.Type) bool {
	_, isArrow := t.(*types.Arrow)
	return isArrow || t != nil && slices.ContainsFunc(t.Parts(), hasArrow)
}

func isMutable(f *core.Func, param int) bool {
	_, mutable := sharing.Mutable(f, f.Params[param])
	return mutable
}

func calleeName(site sharing.Site) string {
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
