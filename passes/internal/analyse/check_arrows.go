package analyse

import (
	"fmt"
	"slices"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/passes/internal/alias"
)

// CheckArrows makes sure that a function value keeps the contract of every arrow
// that it is used at. The type checker compared only the types around them:
//
//	map reset refs    is rejected if reset updates its argument
func CheckArrows(a *alias.Analysis, ds *source.Diagnostics) {
	eachReport(a, ds, func(r *report) {
		for _, m := range r.Mismatches {
			subject := "this function"
			if m.Name != "" {
				subject = "`" + m.Name + "`"
			}
			code := source.FunctionType
			if m.Reason == alias.TakesAbstract {
				code = source.AbstractArgument
			}
			d := r.add(m.Node, code, subject+" "+complaint(m))
			d.Notes = append(d.Notes, source.Note{Text: "it has   " + r.format(m.Have)}, source.Note{Text: "expected " + r.format(m.Want)})
			d.Help = remedy(m)
			m.Node.Operands(func(v **core.Var) {
				if r.quote(alias.Part{Var: *v}) == subject || m.Name == "" && (*v).Type == m.Have {
					r.pointAt(d, m.Node, *v)
				}
			})
		}
	})
}

func remedy(m alias.Mismatch) string {
	switch m.Reason {
	case alias.UpdatesMore:
		return "give the expected arrow a sharing clause with `!` on what is updated, or pass a function that updates nothing"
	case alias.NeedsLessSharing:
		return "allow that sharing in the function's own precondition, or take it out of the expected one"
	case alias.AddsMoreSharing:
		return "add that sharing to the postcondition of the expected arrow"
	case alias.UsesMoreState, alias.SkipsInitialising:
		return "give the expected arrow the implicit clause of the function"
	case alias.ActsEarly:
		return "wrap it in a function that takes all the arguments"
	case alias.NotExact:
		return "give the cell the expected type where it is made, with `::`"
	}
	return "allow `abstract` in its precondition, or give the expected arrow a sharing clause"
}

func complaint(m alias.Mismatch) string {
	switch m.Reason {
	case alias.UpdatesMore:
		return "may update " + updatedArgument(m.Inner) + ", which the expected arrow does not allow"
	case alias.NeedsLessSharing:
		return "needs less sharing than the precondition of the expected arrow allows"
	case alias.AddsMoreSharing:
		return "may add more sharing than the postcondition of the expected arrow allows"
	case alias.UsesMoreState:
		if m.State != nil {
			return "uses the state variable `" + m.State.Name + "` in a way that the expected arrow does not allow"
		}
		return "uses more state than the expected arrow allows"
	case alias.SkipsInitialising:
		return "does not initialise a state variable that the arrow declares `wo`"
	case alias.ActsEarly:
		return "has an effect before it has all the arguments of the expected arrow"
	case alias.NotExact:
		return "is in a cell that may be updated, so its arrows must match exactly"
	}
	return "may be given abstract values, which its precondition does not allow"
}

func updatedArgument(standIn *alias.Findings) string {
	for _, u := range standIn.Updates {
		for _, c := range u.Changes {
			if i := slices.Index(standIn.Func.Params, c.Via.Var); i >= 0 && c.Fault != alias.NoFault {
				return fmt.Sprintf("its argument %d", i+1)
			}
		}
	}
	return "something that it holds or is given"
}
