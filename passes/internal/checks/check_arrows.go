package checks

import (
	"fmt"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/passes/sharing"
)

// CheckArrows makes sure that a function value keeps the contract of every arrow
// that it is used at. The type checker compared only the types around them:
//
//	map reset refs    is rejected if reset updates its argument
func CheckArrows(p *core.Program, a sharing.Analysis, ds *source.Diagnostics) {
	eachReport(p, a, ds, func(r *report) {
		for _, m := range r.Mismatches {
			if m.Reason == sharing.TwoTypes || m.Reason == sharing.TwoContracts {
				r.reportTwoTypes(m)
				continue
			}
			subject := "this function"
			if m.Name != "" {
				subject = "`" + m.Name + "`"
			}
			code := source.FunctionType
			if m.Reason == sharing.TakesAbstract {
				code = source.AbstractArgument
			}
			d := r.add(m.Node, code, subject+" "+complaint(m))
			d.Notes = append(d.Notes, source.Note{Text: "it has   " + r.format(m.Have)}, source.Note{Text: "expected " + r.format(m.Want)})
			d.Help = remedy(m)
			m.Node.Operands(func(v **core.Var) {
				if r.quote(sharing.Place{Var: *v}) == subject || m.Name == "" && (*v).Type == m.Have {
					r.pointAt(d, m.Node, *v)
				}
			})
		}
	})
}

func (r *report) reportTwoTypes(m sharing.Mismatch) {
	code, subject := source.Type, "this gives the caller"
	if _, returns := m.Node.(*core.Return); !returns {
		code, subject = source.FunctionType, "at the expected arrow, this function gives its caller"
	}
	views := "at two types"
	if m.Reason == sharing.TwoContracts {
		code, views = source.FunctionType, "with two contracts for its function"
	}
	d := r.add(m.Node, code, subject+" one cell "+views+", so that an update through one would break the other")
	d.Notes = append(d.Notes, source.Note{Text: "it is in " + r.format(m.Have)})
	if m.Have != m.Want {
		d.Notes = append(d.Notes, source.Note{Text: "and in   " + r.format(m.Want)})
	}
	d.Help = "give the cell one type where it is made, with `::`; or make a cell for each type"
}

func remedy(m sharing.Mismatch) string {
	switch m.Reason {
	case sharing.UpdatesMore:
		return "give the expected arrow a sharing clause with `!` on what is updated, or pass a function that updates nothing"
	case sharing.NeedsLessSharing:
		return "allow that sharing in the function's own precondition, or take it out of the expected one"
	case sharing.AddsMoreSharing:
		return "add that sharing to the postcondition of the expected arrow"
	case sharing.UsesMoreState, sharing.SkipsInitialising:
		return "give the expected arrow the implicit clause of the function"
	case sharing.ActsEarly:
		return "wrap it in a function that takes all the arguments"
	case sharing.MergesParts:
		return "use a copy with a signature for these types; `renaming` makes one"
	case sharing.NotExact:
		return "give the cell the expected type where it is made, with `::`"
	}
	return "allow `abstract` in its precondition, or give the expected arrow a sharing clause"
}

func complaint(m sharing.Mismatch) string {
	switch m.Reason {
	case sharing.UpdatesMore:
		if m.Argument == 0 {
			return "may update something that it holds or is given, which the expected arrow does not allow"
		}
		return fmt.Sprintf("may update its argument %d, which the expected arrow does not allow", m.Argument)
	case sharing.NeedsLessSharing:
		return "needs less sharing than the precondition of the expected arrow allows"
	case sharing.AddsMoreSharing:
		return "may add more sharing than the postcondition of the expected arrow allows"
	case sharing.UsesMoreState:
		if m.State != nil {
			return "uses the state variable `" + m.State.Name + "` in a way that the expected arrow does not allow"
		}
		return "uses more state than the expected arrow allows"
	case sharing.SkipsInitialising:
		return "does not initialise a state variable that the arrow declares `wo`"
	case sharing.ActsEarly:
		return "has an effect before it has all the arguments of the expected arrow"
	case sharing.MergesParts:
		return "relies on a function value to keep apart parts of different types, which have one type here"
	case sharing.NotExact:
		return "is in a cell that may be updated, so its arrows must match exactly"
	}
	return "may be given abstract values, which its precondition does not allow"
}
