package sharing

import (
	"pawns/ir/core"
	"pawns/ir/types"
)

// Updates returns those that an analysis found in f. An engine need not look at a function in which
// nothing can be wrong, though its calls may write state variables; then these are its updates.
func Updates(a Analysis, f *core.Func) (updates []Update) {
	if found := a.Findings(f); found != nil {
		return found.Updates
	} else if f.Body == nil {
		return nil
	}
	core.Walk(f.Body, func(n core.Node) {
		callee, contract := called(n)
		u := Update{Site: Site{n, callee}}
		for _, use := range contract.States() {
			if own := f.State(use.State); own != nil && use.Access == types.ReadWrite {
				layout := a.Layout(own.Var.Type)
				cell := Place{own.Var, layout.Components()[layout.Field(Whole, types.Ref.Constructors[0], 0)]}
				u.Written, u.Covered = append(u.Written, cell), append(u.Covered, own.Var)
				u.Add(Change{Place: cell, Via: cell})
			}
		}
		if u.Written != nil {
			updates = append(updates, u)
		}
	})
	return updates
}

// called returns the name of what n calls, and the contract under which that runs, if any.
func called(n core.Node) (callee string, contract *types.Contract) {
	var t types.Type
	var args int
	if let, ok := n.(*core.Let); ok {
		switch op := let.Op.(type) {
		case *core.Call:
			callee, t, args = op.Func.Source, op.Func.Type, len(op.Args)
		case *core.Apply:
			callee, t, args = op.Fn.Name, op.Fn.Type, len(op.Args)
		}
	}
	if args > 0 {
		if last := types.After(t, args-1).(*types.Arrow); last.Completes() {
			contract = last.Contract
		}
	}
	return callee, contract
}
