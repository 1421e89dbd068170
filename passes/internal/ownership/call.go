package ownership

import (
	"cmp"
	"slices"

	"pawns/ir/core"
	"pawns/passes/compose"
)

// summary is what the callers of a context need to know. It starts with the best
// hope, which a recursive call may rely on, and only gets worse.
type summary struct {
	lost      [][]*obstacle // for each part of each parameter: how the function disposes of it, or nil
	result    []outcome     // by part
	usesSpare bool
}

// outcome is a part of the result. Unless it is shared, its cells are fresh or taken from owned arguments.
type outcome struct {
	shared    *obstacle
	aliases   []partOf // the parts of parameters that it may share with
	takenFrom paramSet
}

type partOf struct{ param, part int }

// call gives the callee every part of its arguments that the caller owns.
func (fr *frame) call(let *core.Let, op *core.Call) *value {
	args := make([]*value, len(op.Args))
	for i, arg := range op.Args {
		args[i] = fr.as(fr.values[arg], op.Func.Params[i].Type)
	}
	site := &Site{pos: fr.pos, caller: fr.Context, whys: make([][]*obstacle, len(args))}
	owned := make([]parts, len(args))
	for i, param := range op.Func.Params {
		site.whys[i] = fr.obstacles(args, i, fr.live.after[let])
		for part := range fr.shapes.of(param.Type).names {
			if args[i] == nil || site.whys[i][part] == nil {
				owned[i] |= 1 << part
			}
		}
	}
	if site.Callee, site.Spare = fr.offerSpare(let, op, owned, args); site.Callee == nil {
		site.Callee = fr.consult(op.Func, owned, match{})
	}
	fr.Calls[let] = site
	for i, arg := range args {
		if arg != nil {
			fr.hand(arg, site.Callee, i)
		}
	}
	return fr.as(fr.receive(site.Callee, args), let.Var.Type)
}

// consult returns the context for a call. The caller is followed again if its summary changes.
func (fr *frame) consult(f *core.Func, owned []parts, spare match) *Context {
	callee := fr.context(f, owned, spare)
	for callee.settlesAt != nil && f != fr.Func {
		callee = callee.settlesAt
	}
	fr.solver.Read(&callee.fact)
	return callee
}

// hand does to an argument what the callee does to its parameter.
func (fr *frame) hand(arg *value, callee *Context, param int) {
	for part, h := range arg.parts {
		switch why := callee.lost[param][part]; {
		case why != nil && callee.owned[param].has(part):
			//rule:skip a callee takes nothing
			fr.take(h, nil, why)
		case why != nil:
			//rule:skip a callee keeps nothing that it borrows
			fr.loseAll(h, why)
		case fr.cycles[callee.Func] == fr.cycles[fr.Func]:
			// trmc may move a later reuse ahead of this call.
			//rule:skip a recursive call reads no dead cell
			fr.loseAll(h, fr.because(lent, nil))
		}
	}
}

func (fr *frame) receive(callee *Context, args []*value) *value {
	result := fr.unowned(compose.ResultType(callee.Func), nil)
	for part, out := range callee.result {
		h := &result.parts[part]
		if h.shared = out.shared; out.shared == nil {
			h.regions = []*region{newRegion()}
			for i, arg := range args {
				if out.takenFrom>>i&1 != 0 && arg != nil {
					h.regions[0].takenFrom |= arg.takenFrom()
				}
			}
		}
		for _, alias := range out.aliases {
			if arg := args[alias.param]; arg != nil {
				//rule:skip a result is no part of an argument
				fr.merge(h, arg.parts[alias.part])
			}
		}
	}
	return result
}

func (v *value) takenFrom() (params paramSet) {
	for _, h := range v.parts {
		for _, r := range h.regions {
			params |= r.takenFrom
		}
	}
	return params
}

// leave adds a returned value to the summary.
func (fr *frame) leave(v *value) {
	if v = fr.as(v, compose.ResultType(fr.Func)); v == nil {
		return
	}
	whys := fr.obstacles([]*value{v}, 0, nil)
	for part, out := range fr.result {
		whys[part] = cmp.Or(out.shared, whys[part]) // Owning it on this path alone is of no use.
	}
	for part, h := range fr.settle(v, whys, nil).parts {
		out := &fr.result[part]
		//rule:false every result is fresh
		if out.shared == nil && whys[part] != nil {
			out.shared, fr.grew = whys[part], true
		}
		for _, r := range h.regions {
			if whys[part] == nil && r.takenFrom&^out.takenFrom != 0 {
				out.takenFrom, fr.grew = out.takenFrom|r.takenFrom, true
			}
			if alias := (partOf{r.param, r.part}); r.param >= 0 && !slices.Contains(out.aliases, alias) {
				out.aliases, fr.grew = append(out.aliases, alias), true
			}
		}
	}
}

// mention notes a use of f that owns nothing: in a closure, or as a constant.
func (fr *frame) mention(f *core.Func) {
	if f.Body != nil {
		fr.mentions = append(fr.mentions, f)
	}
}

// giveUp leaves a function as it is, and assumes the worst of it.
func (fr *frame) giveUp() {
	fr.Plan = newPlan()
	compose.Uses(fr.Func, func(_ *core.Let, use compose.Use) { fr.mention(*use.Func) })
	why := &obstacle{kind: tooLarge, in: fr.Context, pos: fr.Func.Pos}
	worsen := func(slot **obstacle) { *slot, fr.grew = cmp.Or(*slot, why), fr.grew || *slot == nil }
	for _, lost := range fr.lost {
		for part := range lost {
			worsen(&lost[part])
		}
	}
	for part := range fr.result {
		worsen(&fr.result[part].shared)
	}
}
