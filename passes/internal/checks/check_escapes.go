package checks

import (
	"fmt"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/passes/sharing"
)

// CheckEscapes keeps the cell of a state variable away from code that does not
// declare the variable, and so might start its own in that very cell:
//
//	!start 0; total    is rejected unless the function declares total
func CheckEscapes(p *core.Program, a sharing.Analysis, ds *source.Diagnostics) {
	eachReport(p, a, ds, func(r *report) {
		for _, e := range r.Escapes {
			state := "the state variable `" + e.Cell.Var.Name + "`"
			subject := state
			if e.Holder.Var != e.Cell.Var {
				subject = r.quote(e.Holder) + ", which may hold " + state + ","
			}
			var d *source.Diagnostic
			if _, returns := e.Node.(*core.Return); returns {
				d = r.add(e.Node, source.StateEscape, fmt.Sprintf("%s may hold %s, which is not defined after this function returns", name(e.Holder), state))
				d.Help = "return a copy of its contents, or declare it `wo` and name it in the postcondition"
			} else if e.Renewed {
				d = r.add(e.Node, source.StateEscape, subject+" is still in use when that variable is initialised again")
				d.Help = "finish with it first, or keep a copy of its contents"
			} else if e.Early {
				d = r.add(e.Node, source.StateEscape, fmt.Sprintf("%s is passed to %s, which may run before it has all its arguments and state variables", subject, calleeName(e.Site)))
				d.Help = "pass a copy of its contents, or define the callee with all its parameters"
			} else {
				d = r.add(e.Node, source.StateEscape, fmt.Sprintf("%s is passed to %s, which does not declare it", subject, calleeName(e.Site)))
				d.Help = "pass a copy of its contents, or add it to the callee's implicit clause"
			}
			r.explain(d, e.Node, e.Holder, e.Cell)
		}
	})
}
