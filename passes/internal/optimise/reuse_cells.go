package optimise

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/fault"
	"pawns/ir/types"
	"pawns/passes/compose"
	"pawns/passes/internal/heap"
	"pawns/passes/internal/ownership"
)

// ReuseCells builds in the dead cells that the ownership analysis chose. A function
// gets a version for each of its plans, such as one that owns a tree and one that borrows it.
//
//	case t of Node -> ... Node l2 t.Node.2 t.Node.3  =>  ... %reuse t Node as Node l2 %kept %kept
func ReuseCells(p *core.Program, a *ownership.Analysis) {
	r := &reuser{versions: map[version]*core.Func{}, reused: map[*types.Constructor][]types.Type{}, dead: map[*core.Let][]core.Forget{}}
	ownedStatics := map[*core.Let]bool{}
	for _, c := range a.Contexts {
		for _, reuse := range c.Reuses {
			if !slices.ContainsFunc(r.reused[reuse.Was], func(t types.Type) bool { return types.Equal(t, reuse.Cell.Type) }) {
				r.reused[reuse.Was] = append(r.reused[reuse.Was], reuse.Cell.Type)
			}
		}
		for let := range c.OwnedStatics {
			ownedStatics[let] = true
		}
	}
	var edits []func()
	names := compose.NewVersions(p)
	for _, f := range compose.Bodies(p) {
		r.moveStaticsToHeap(f, ownedStatics)
		for _, c := range a.ContextsOf(f) {
			if key := (version{f, c.Version}); r.versions[key] == nil {
				copier := unchanged(f)
				if c.Version > 0 {
					copier = compose.NewCopier(names.Add(f))
					copier.Func(f)
				}
				copies := pairNodes(f, copier.Into)
				r.versions[key], edits = copier.Into, append(edits, func() { r.follow(c, copier, copies) })
			}
		}
	}
	for _, edit := range edits {
		edit()
	}
	// Only now does each version have its type.
	for _, redirect := range r.redirects {
		redirect()
	}
	//rule:skip a waiting cell forgets nothing
	forgetFields(p, r.dead)
}

type version struct {
	f      *core.Func
	number int
}

type reuser struct {
	versions  map[version]*core.Func
	reused    map[*types.Constructor][]types.Type // the kinds of cell that are overwritten somewhere
	dead      map[*core.Let][]core.Forget         // the fields that may be cleared before a call
	redirects []func()
}

// unchanged returns a copier for which the variables of f stand for themselves.
func unchanged(f *core.Func) *compose.Copier {
	copier := compose.NewCopier(f)
	keep := func(vars []*core.Var) {
		for _, v := range vars {
			copier.Vars[v] = v
		}
	}
	keep(f.Params)
	core.Walk(f.Body, func(n core.Node) { keep(core.Bound(n)) })
	return copier
}

// pairNodes lists each node of f with its copy.
func pairNodes(f, copied *core.Func) (pairs [][2]core.Node) {
	core.Walk(f.Body, func(n core.Node) { pairs = append(pairs, [2]core.Node{n}) })
	next := 0
	core.Walk(copied.Body, func(n core.Node) { pairs[next][1], next = n, next+1 })
	return pairs
}

// follow changes a copy of a function as the plan of c says.
func (r *reuser) follow(c *ownership.Context, copier *compose.Copier, copies [][2]core.Node) {
	defer fault.In(c.Func.Name)
	if spare := c.SpareParam(); spare != nil {
		result := compose.ResultType(copier.Into)
		copier.Into.Params = append(slices.Clip(copier.Into.Params), copier.Var(spare))
		compose.Retype(copier.Into, result)
	}
	for _, pair := range copies {
		switch original := pair[0].(type) {
		case *core.Let:
			r.followLet(c, copier, original, pair[1].(*core.Let))
		case *core.Join:
			for _, h := range c.Handoffs {
				if label := pair[1].(*core.Join).Label; h.Label == original.Label {
					label.Params = append(slices.Clip(label.Params), copier.Var(h.Param))
				}
			}
		case *core.Jump:
			for _, h := range c.Handoffs {
				if jump := pair[1].(*core.Jump); h.Label == original.Label {
					jump.Args = append(slices.Clip(jump.Args), copier.Var(h.Cells[original]))
				}
			}
		}
	}
}

func (r *reuser) followLet(c *ownership.Context, copier *compose.Copier, original, let *core.Let) {
	if planned := c.Reuses[original]; planned != nil {
		reuse := *planned
		reuse.Args = slices.Clone(reuse.Args)
		reuse.Operands(func(v **core.Var) { *v = copier.Var(*v) })
		let.Op = &reuse
	}
	for _, field := range c.Forgets[original] {
		field.X = copier.Var(field.X)
		r.dead[let] = append(r.dead[let], field)
	}
	site := c.Calls[original]
	if site == nil {
		return
	}
	call := let.Op.(*core.Call)
	call.Func = r.versions[version{site.Callee.Func, site.Callee.Version}]
	if site.Spare != nil {
		args := append(slices.Clip(call.Args), copier.Var(site.Spare))
		r.redirects = append(r.redirects, func() { compose.UseIn(call).Redirect(call.Func, args) })
	}
}

// moveStaticsToHeap puts back on the heap the constant data that may come to be overwritten.
func (r *reuser) moveStaticsToHeap(f *core.Func, ownedStatics map[*core.Let]bool) {
	var statics []*core.Let
	compose.Ops(f, func(let *core.Let, op *core.Construct) {
		if op.Storage == core.Static {
			statics = append(statics, let)
		}
	})
	owned, onHeap := map[*core.Var]bool{}, map[*core.Var]bool{}
	for _, let := range slices.Backward(statics) {
		if owned[let.Var] = owned[let.Var] || ownedStatics[let]; owned[let.Var] {
			let.Operands(func(v **core.Var) { owned[*v] = true })
		}
	}
	for _, let := range statics {
		op := let.Op.(*core.Construct)
		mayBeReused := slices.ContainsFunc(r.reused[op.Con], func(t types.Type) bool {
			if types.Equal(t, let.Var.Type) {
				return true
			}
			//rule:false constant data is overwritten at its own type
			return heap.MayBeOneCell(op.Con, t, let.Var.Type)
		})
		if owned[let.Var] && mayBeReused || slices.ContainsFunc(op.Args, func(arg *core.Var) bool { return onHeap[arg] }) {
			op.Storage, onHeap[let.Var] = core.Heap, true
		}
	}
}
