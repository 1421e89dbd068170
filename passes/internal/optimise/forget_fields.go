package optimise

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/analysis"
	"pawns/passes/compose"
	"pawns/passes/internal/heap"
)

// forgetFields is the last step of ReuseCells. Before a call, it clears the dead fields of the
// cells that wait to be reused, unless that would free nothing:
//
//	n = sum p.1; r = f n; %reuse p ...  =>  n = sum p.1; %forget p.1; r = f n; %reuse p ...
func forgetFields(p *core.Program, dead map[*core.Let][]core.Forget) {
	if len(dead) == 0 {
		return
	}
	collecting := heap.FindCollecting(p)
	dropped := findDropped(p, collecting)
	for _, f := range compose.Bodies(p) {
		definitions, needed := compose.Definitions(f), map[*core.Let][]core.Forget{}
		eachLet(f, func(let *core.Let, after analysis.Live) {
			for _, field := range dead[let] {
				holdsField := func(arg *core.Var) bool {
					read, ok := definitions[arg].(*core.Field)
					return ok && *read == core.Field(field)
				}
				taker, passed := parameterFor(let.Op, holdsField)
				if collecting.InCall(let.Op) && after.Has(field.X) && (!passed || dropped[taker]) {
					needed[let] = append(needed[let], field)
				}
			}
		})
		if len(needed) > 0 {
			writeForgets(f, f.Body, needed, map[core.Forget]bool{})
		}
	}
}

// writeForgets clears each field once on a path. done has those that the blocks around b cleared.
func writeForgets(f *core.Func, b *core.Block, needed map[*core.Let][]core.Forget, done map[core.Forget]bool) {
	var own []core.Forget
	inner := func(b *core.Block) { writeForgets(f, b, needed, done) }
	stmts := b.Stmts
	b.Stmts = nil
	for _, stmt := range stmts {
		w := compose.Writer{Func: f, Block: b, Pos: stmt.At().Pos}
		let, _ := stmt.(*core.Let)
		for _, field := range needed[let] {
			if !done[field] {
				done[field], own = true, append(own, field)
				w.Let(types.Unit.Of(), &field)
			}
		}
		stmt.Blocks(inner)
		w.Add(stmt)
	}
	b.Exit.Blocks(inner)
	for _, field := range own {
		delete(done, field)
	}
}

// findDropped returns the parameters that may be dead during a call in which the collector
// may run. Any other stays alive for as long as a waiting cell could keep it so: a search
// tree's insertion, for one, holds on to each subtree that it is given.
func findDropped(p *core.Program, collecting heap.Collecting) map[*core.Var]bool {
	var found []*core.Var
	givers := map[*core.Var][]*core.Var{}
	for _, f := range compose.Bodies(p) {
		eachLet(f, func(let *core.Let, after analysis.Live) {
			for _, param := range f.Params {
				if !collecting.InCall(let.Op) || after.Has(param) {
					continue
				}
				if taker, passed := parameterFor(let.Op, func(arg *core.Var) bool { return arg == param }); passed {
					givers[taker] = append(givers[taker], param)
				} else {
					found = append(found, param)
				}
			}
		})
	}
	dropped := map[*core.Var]bool{}
	for ; len(found) > 0; found = found[1:] {
		if param := found[0]; !dropped[param] {
			dropped[param], found = true, append(found, givers[param]...)
		}
	}
	return dropped
}

// parameterFor returns the parameter that gets a wanted argument, if op calls a function with a body.
func parameterFor(op core.Op, wanted func(*core.Var) bool) (param *core.Var, passed bool) {
	if call, ok := op.(*core.Call); ok && call.Func.Body != nil {
		if i := slices.IndexFunc(call.Args, wanted); i >= 0 {
			return call.Func.Params[i], true
		}
	}
	return nil, false
}

// eachLet visits the Lets of f, each with what is live after it.
func eachLet(f *core.Func, visit func(*core.Let, analysis.Live)) {
	analysis.LiveWalk{After: func(n core.Node, live analysis.Live) {
		if let, ok := n.(*core.Let); ok {
			visit(let, live)
		}
	}}.Walk(f)
}
