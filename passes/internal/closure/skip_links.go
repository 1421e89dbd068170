package closure

import (
	"slices"

	"pawns/ir/core"
	"pawns/passes/compose"
	"pawns/passes/internal/heap"
)

// SkipLinks drops the stores that link a reused cell where it already is. That is so if
// each caller of a function passes it a field of a reused cell both as an argument and as
// the hole. What is left of pure insertion is a walk, with one store at its end.
//
//	insert$fill t hole = ... c = %reuse t ...; %relink *hole := c; insert$fill t.1 &c.1
//	                 =>  ... c = %reuse t ...; %linked *hole := c; insert$fill t.1 &c.1
func SkipLinks(p *core.Program) {
	calls, definitions := map[*core.Func][]fillCall{}, map[*core.Func]map[*core.Var]core.Op{}
	for _, f := range compose.Bodies(p) {
		definitions[f] = compose.Definitions(f)
		forgotten := map[core.Field]bool{}
		compose.Ops(f, func(_ *core.Let, field *core.Forget) { forgotten[core.Field(*field)] = true })
		compose.Ops(f, func(_ *core.Let, call *core.Call) {
			calls[call.Func] = append(calls[call.Func], fillCall{call, f, definitions[f], forgotten})
		})
	}
	for _, f := range compose.Bodies(p) {
		var relinks []*core.Assign
		core.Walk(f.Body, func(n core.Node) {
			if assign, ok := n.(*core.Assign); ok && assign.Kind == core.Relink && isHoleOf(f, assign.Ref) {
				relinks = append(relinks, assign)
			}
		})
		for i, param := range f.Params {
			if len(relinks) > 0 && !slices.ContainsFunc(calls[f], func(c fillCall) bool { return !c.holeHolds(i) }) {
				skip(relinks, param, definitions[f], calls[f])
				break
			}
		}
	}
}

func isHoleOf(f *core.Func, v *core.Var) bool {
	return len(f.Params) > 0 && v == f.Params[len(f.Params)-1]
}

// skip marks the relinks that store old, which the hole holds, or what is built in its cell.
func skip(relinks []*core.Assign, old *core.Var, definitions map[*core.Var]core.Op, calls []fillCall) {
	for _, assign := range relinks {
		reuse, ok := definitions[assign.Value].(*core.Reuse)
		if assign.Value == old || ok && reuse.Cell == old && reuse.Was == reuse.Con {
			assign.Kind = core.Linked
		}
	}
	for _, call := range calls {
		if holder, field := call.hole(); holder != nil {
			holder.Args[field] = nil
		}
	}
}

// fillCall is a call that may have a hole for its last argument.
type fillCall struct {
	*core.Call
	caller      *core.Func
	definitions map[*core.Var]core.Op
	forgotten   map[core.Field]bool // the fields that the caller may have cleared
}

// hole returns the field that the call is to fill, if it is one of a reused cell.
func (c fillCall) hole() (holder *core.Reuse, field int) {
	if ref, ok := c.definitions[c.Args[len(c.Args)-1]].(*core.FieldRef); ok {
		holder, _ = c.definitions[ref.X].(*core.Reuse)
		return holder, ref.Index
	}
	return nil, 0
}

// holeHolds reports whether an argument is what was last in the hole.
func (c fillCall) holeHolds(arg int) bool {
	holder, index := c.hole()
	if holder == nil {
		return c.Func == c.caller && isHoleOf(c.caller, c.Args[len(c.Args)-1]) && c.Args[arg] == c.caller.Params[arg]
	}
	field, ok := c.definitions[c.Args[arg]].(*core.Field)
	return ok && field.X == holder.Cell && field.Index == index && !c.forgotten[*field] && heap.IsPointer(c.Args[arg].Type)
}
