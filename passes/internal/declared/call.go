package declared

import (
	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/internal/aliasset"
	"pawns/passes/internal/bitset"
	"pawns/passes/internal/contract"
	"pawns/passes/internal/layout"
	"pawns/passes/sharing"
)

// callee is the function that a statement calls.
type callee struct {
	name    string
	known   *core.Func  // nil if it could be any function of its type
	covered []*core.Var // the variables that the ! on the call marks
}

func (fr *frame) callKnown(st *state, let *core.Let, op *core.Call) *state {
	fr.checkInstance(let, op.Func, op.Type)
	last := fr.flowArguments(st, let, op.Type, op.Args)
	switch op.Func.Primitive {
	case core.Error, core.ExitProgram:
		return nil
	case core.ArrayNew:
		fr.fill(st, let, fr.bind(st, let.Var, layout.Field{}), element, op.Args[1])
	case core.ArrayNth:
		fr.read(st, let.Var, op.Args[0], element)
	case core.ArrayNthp:
		fr.pointAt(st, let.Var, op.Args[0], element)
	case core.ArraySet:
		fr.assign(st, let, fr.binding(op.Args[0]), op.Args[2], false)
		fr.bind(st, let.Var, layout.Field{})
	case core.ArraySize:
		fr.bind(st, let.Var, layout.Field{})
	default:
		result := fr.bind(st, let.Var, layout.Field{})
		fr.supply(st, let, &callee{name: op.Func.Source, known: op.Func}, last, nil, op.Args, result)
		if isStage(last) {
			result.known = op.Func
		}
	}
	return st
}

// element is the field that stands for all the elements of an array.
var element = layout.Field{Con: types.Array.Constructors[0]}

// supply gives the closure fn, or nil for a plain function, its arguments up to
// the arrow last. A constant has no arrow.
func (fr *frame) supply(st *state, n core.Node, c *callee, last *types.Arrow, fn *binding, args []*core.Var, result *binding) {
	inputs := fr.inputs(fn, args)
	if last != nil && onlyHolds(last, fn, len(args)) {
		if fn == nil || len(args) >= fn.lacks { // A stage may run.
			//rule:skip a stage may get a state variable
			fr.checkEscapes(st, sharing.Escape{Site: sharing.Site{Node: n, Callee: c.name}, Early: true}, nil, contract.NodesOf(actualsFor(fr.summaryAt(nil), inputs, 0)))
		}
		for i, input := range inputs {
			fr.hold(st, result, input.position(i, len(inputs)), input.Value)
		}
		contract.ShareWithin(st.Matrix, result.Value, func(int, int) bool { return false })
		return
	}
	var applied *types.Contract
	if last != nil && last.Completes() {
		applied = last.Contract
	}
	untyped := fr.untypedFormals(applied, c.known)
	if c.known != nil && sharing.Contract(c.known) != applied {
		c.known = nil
	}
	s := fr.summary(applied, fr.separationOf(c.known))
	fr.dependOn(applied)

	actuals := append(actualsFor(s, inputs, untyped), contract.Actual{Value: result.Value, Formal: contract.ResultFormal})
	for i, use := range applied.States() {
		if own := fr.fn.State(use.State); own != nil {
			cell := fr.binding(own.Var)
			if use.Access == types.WriteOnly {
				fr.renew(st, n, cell)
			}
			actuals = append(actuals, contract.Actual{Value: cell.Value, Formal: contract.FirstStateFormal + i})
			c.covered = append(c.covered, own.Var)
		}
	}
	fr.call(st, n, c, s, actuals)
}

// actualsFor matches inputs with the parameters of the contract, from the last back.
// So many of its first parameters are untyped.
func actualsFor(s *contract.Summary, inputs []input, untyped int) []contract.Actual {
	actuals := make([]contract.Actual, len(inputs), len(inputs)+2)
	for i, in := range inputs {
		actuals[i] = contract.Actual{Value: in.Value, Formal: contract.HiddenFormal, Held: in.held}
		if !in.hidden && !s.Contract.IsDefault() {
			param := len(s.Contract.Params) - (len(inputs) - i)
			actuals[i].Formal, actuals[i].Untyped = s.ParamFormal(param), param < untyped
		}
	}
	return actuals
}

// call checks a call against its contract, and adds the sharing that it may make.
func (fr *frame) call(st *state, n core.Node, c *callee, s *contract.Summary, actuals []contract.Actual) {
	site := &callSite{frame: fr, st: st, Site: sharing.Site{Node: n, Callee: c.name}, callee: c, actuals: actuals, nodes: contract.NodesOf(actuals)}
	//rule:skip a state variable may be passed on
	fr.checkEscapes(st, sharing.Escape{Site: site.Site}, s.Contract, site.nodes)
	excess := site.checkPrecondition(s)

	var written []int
	for u := range site.in.Writes.All() {
		if !site.formal(u).Output {
			written = append(written, site.nodes[u])
		}
	}
	if len(written) > 0 {
		//rule:skip a call updates nothing
		fr.recordUpdate(st, n, c, written, true)
	}
	//rule:skip a call adds no sharing
	site.addPostcondition(excess)
}

// callSite is a call while it is being analysed.
type callSite struct {
	*frame
	sharing.Site
	st      *state
	callee  *callee
	actuals []contract.Actual
	nodes   []int // the frame's node for each of the instance's
	in      *contract.Instance
	assumed []layout.Pair // what its summary has beyond the precondition
}

func (cs *callSite) actual(u int) contract.Actual { return cs.actuals[cs.in.ActualOf[u]] }
func (cs *callSite) formal(u int) contract.Formal { return cs.in.Formals[cs.actual(u).Formal] }

// addPostcondition relates the paths that the call may create, to each other and to
// the cells that were there before. excess is the sharing among the actuals that
// the function was not checked with, and so may pass on without saying so.
func (cs *callSite) addPostcondition(excess []layout.Pair) {
	st, in := cs.st, cs.in
	created := cs.createdPaths()
	// reached returns the created paths that may end in a cell of node u.
	reached := func(u int) bitset.Set {
		set := st.NewSet()
		for v := range in.Post.Row(u).All() {
			set.AddAll(created[v])
		}
		return set
	}
	targets := make([]bitset.Set, len(created))
	for u, paths := range created {
		if paths == nil {
			continue
		}
		targets[u] = reached(u)
		for v := range in.Post.Row(u).All() {
			if v == aliasset.AbstractNode {
				targets[u].Add(aliasset.AbstractNode)
			} else {
				targets[u].AddAll(st.Row(cs.nodes[v]))
			}
		}
	}
	for u, paths := range created {
		if paths != nil {
			st.Link(paths, targets[u])
		}
	}
	for _, p := range excess {
		st.Link(reached(p.A), reached(p.B))
	}
}

// createdPaths returns, for each node of the instance, the caller's nodes that may
// gain a path to its cells: those of the outputs, and those below any alias of a
// cell that the function may update.
func (cs *callSite) createdPaths() []bitset.Set {
	st := cs.st
	created := make([]bitset.Set, len(cs.nodes))
	add := func(u, node int) {
		if created[u] == nil {
			created[u] = st.NewSet()
		}
		created[u].Add(node)
	}
	for u := aliasset.FirstNode; u < len(cs.nodes); u++ {
		if cs.formal(u).Output {
			add(u, cs.nodes[u])
			continue
		}
		if !cs.in.Writes.Has(u) {
			continue
		}
		act := cs.actual(u)
		component := cs.nodes[u] - act.Base
		for node := range st.Row(cs.nodes[u]).All() {
			owner := st.owners[node] // nil for a flag
			//rule:false a call extends no alias of its argument
			isAlias := node != cs.nodes[u]
			if owner != nil && (node == cs.nodes[u] || isAlias) {
				for _, p := range cs.Walk(owner.At(node-owner.Base), act.At(component)) {
					add(u-component+p.B, owner.Base+p.A)
				}
			}
		}
	}
	return created
}
