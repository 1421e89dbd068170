package checks

import (
	"fmt"
	"slices"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/ir/types"
	"pawns/passes/sharing"
)

// CheckConditions makes sure that each call keeps the precondition of its callee,
// and each return the postcondition of its function:
//
//	f !p p    is rejected if f has pre nosharing
func CheckConditions(p *core.Program, a sharing.Analysis, ds *source.Diagnostics) {
	for _, f := range core.Each(p.Funcs) {
		if c := sharing.Contract(f); f.Foreign != nil && c != nil && c.Inferred {
			ds.Add(f.Pos, source.Postcondition, f.Source, "a postcondition cannot be inferred from C code").Help = "write the postcondition out"
		}
	}
	eachReport(p, a, ds, func(r *report) {
		if r.TooLarge != nil {
			return
		}
		for _, e := range r.Preconditions {
			r.reportPrecondition(e)
		}
		if len(r.Postconditions) > 0 {
			r.reportPostcondition()
		}
	})
}

func (r *report) reportPrecondition(e sharing.Excess) {
	callee := calleeName(e.Site)
	var d *source.Diagnostic
	switch {
	case e.B.Var == nil:
		code := source.Precondition
		if e.Harmless {
			code = source.AbstractArgument
		}
		d = r.add(e.Node, code, fmt.Sprintf("%s may be abstract, which the precondition of %s does not allow", name(e.A.Place), callee))
		if d.Help = "add `" + e.A.Formal + " = abstract` to that precondition"; e.A.Mutable {
			d.Help = "a mutable argument must be concrete: declare its sharing in every function that it comes from"
		}
	case e.Within:
		d = r.add(e.Node, source.Precondition, fmt.Sprintf("%s may share with %s, and %s is safe only if they are apart",
			r.describe(e.A.Place), r.describe(e.B.Place), callee))
		d.Notes = append(d.Notes, source.Note{Text: "its body was checked as if each type variable were unlike every other type"})
		d.Help = "use a copy of " + callee + " with a signature for these types; `renaming` makes one"
	case e.A.Var == e.B.Var && e.A.Var.Name == e.Callee:
		d = r.add(e.Node, source.Precondition, fmt.Sprintf("the arguments that %s holds may share, which its precondition does not allow", callee))
	case e.A.Var == e.B.Var && (isState(e, e.A) || isState(e, e.B)):
		d = r.add(e.Node, source.Precondition, fmt.Sprintf("%s is passed to %s, which also uses it as a state variable, but its precondition does not let the two share", name(e.A.Place), callee))
	case e.A.Var == e.B.Var:
		d = r.add(e.Node, source.Precondition, fmt.Sprintf("%s is passed twice, but the precondition of %s does not let those arguments share", name(e.A.Place), callee))
	default:
		d = r.add(e.Node, source.Precondition, fmt.Sprintf("%s may share with %s, which the precondition of %s does not allow", name(e.A.Place), name(e.B.Place), callee))
	}
	r.explain(d, e.Node, e.A.Place, e.B.Place)
	if e.Contract != nil && !e.Contract.Default && e.Contract.Pos.IsValid() && !e.Contract.Pos.File.Bundled {
		d.Notes = append(d.Notes, source.Note{Pos: e.Contract.Pos, Text: "the precondition is declared here"})
	}
	if d.Help == "" {
		d.Help = "pass values that do not share, or allow the sharing in the precondition"
	}
}

func isState(e sharing.Excess, side sharing.Side) bool {
	return slices.ContainsFunc(e.Contract.States(), func(use types.StateUse) bool { return use.State.Name == side.Formal })
}

// reportPostcondition gives a function one error, since one clause repairs it.
func (r *report) reportPostcondition() {
	var d *source.Diagnostic
	for _, e := range r.Postconditions[:min(len(r.Postconditions), maxCauses)] {
		if e.B.Var != nil && e.B.IsResult() {
			e.A, e.B = e.B, e.A
		}
		fact := name(e.A.Place) + " may be abstract"
		if e.B.Var != nil {
			fact = name(e.A.Place) + " may share " + r.describe(e.B.Place)
		}
		if d == nil {
			d = r.add(e.Node, source.Postcondition, fact+", which the postcondition does not allow")
			r.explain(d, e.Node, e.A.Place, e.B.Place)
		} else {
			d.Notes = append(d.Notes, source.Note{Text: "also, " + fact})
		}
	}
	r.suggestPostcondition(d)
}

// suggestPostcondition gives the equations that would cover the function, or else `inferred`.
func (r *report) suggestPostcondition(d *source.Diagnostic) {
	c := r.Postconditions[0].Contract
	if c == nil || c.Default || !c.PostPos.IsValid() {
		d.Help = "give the signature a sharing clause, with `post inferred`"
		return
	}
	edit := source.Edit{Pos: c.PostPos, Length: c.PostLength, Text: "inferred"}
	d.Help = "write `post inferred`, which allows just the sharing that the body makes"
	var clauses types.Condition
	if explainer, ok := r.analysis.(sharing.Explainer); ok {
		clauses = explainer.CoveringClauses(r.Func)
	}
	if clauses != nil {
		edit.Text = types.FormatCondition(clauses, c.PostPos.Notation())
		d.Help = "write `post " + edit.Text + "`"
		if len(c.Post) > 0 {
			d.Help = "add `" + edit.Text + "` to the postcondition"
			edit.Pos.Offset, edit.Length, edit.Text = edit.Pos.Offset+edit.Length, 0, "; "+edit.Text
		}
	}
	if c.PostLength == 0 {
		edit.Text = " post " + edit.Text
	}
	d.Edits = []source.Edit{edit}
}
