package alias

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
)

// callee is the function that a statement calls.
type callee struct {
	name    string
	known   *core.Func  // nil if it could be any function of its type
	covered []*core.Var // the variables that the ! on the call marks
}

func (c *callee) marks(v *core.Var) bool { return c != nil && slices.Contains(c.covered, v) }

func (fr *frame) callKnown(st *state, let *core.Let, op *core.Call) *state {
	last := fr.flowArguments(st, let, op.Type, op.Args)
	switch op.Func.Primitive {
	case core.Error, core.ExitProgram:
		return nil
	case core.ArrayNew:
		fr.fill(st, let, fr.bind(st, let.Var, field{}), element, op.Args[1])
	case core.ArrayNth:
		fr.read(st, let.Var, op.Args[0], element)
	case core.ArrayNthp:
		fr.pointAt(st, let.Var, op.Args[0], element)
	case core.ArraySet:
		fr.assign(st, let, fr.binding(op.Args[0]), op.Args[2], false)
		fr.bind(st, let.Var, field{})
	case core.ArraySize:
		fr.bind(st, let.Var, field{})
	default:
		result := fr.bind(st, let.Var, field{})
		fr.supply(st, let, &callee{name: op.Func.Source, known: op.Func}, last, nil, op.Args, result)
	}
	return st
}

// element is the field that stands for all the elements of an array.
var element = field{con: types.Array.Constructors[0]}

// supply gives the closure fn, or nil for a plain function, its arguments up to
// the arrow last. A constant has no arrow.
func (fr *frame) supply(st *state, n core.Node, c *callee, last *types.Arrow, fn *binding, args []*core.Var, result *binding) {
	inputs := fr.inputs(fn, args)
	if last != nil && onlyHolds(last, fn, len(args)) {
		for i, input := range inputs {
			fr.hold(st, result, input.position(i, len(inputs)), input.value)
		}
		shareWithin(st.matrix, result.value, func(int, int) bool { return false })
		return
	}
	var contract *types.Contract
	if last != nil && last.Completes() {
		contract = last.Contract
	}
	if c.known != nil && Contract(c.known) != contract {
		c.known = nil
	}
	s := fr.summary(reading{contract, fr.tightnessOf(c.known)})
	fr.dependOn(contract)

	actuals := append(s.actualsFor(inputs), actual{value: result.value, formal: resultFormal})
	for i, use := range contract.States() {
		if own := fr.fn.State(use.State); own != nil {
			cell := fr.binding(own.Var)
			if use.Access == types.WriteOnly {
				fr.renew(st, n, cell)
			}
			actuals = append(actuals, actual{value: cell.value, formal: firstStateFormal + i})
			c.covered = append(c.covered, own.Var)
		}
	}
	fr.call(st, n, c, s, actuals)
}

// actualsFor matches inputs with the parameters of the contract, from the last back.
func (s *summary) actualsFor(inputs []input) []actual {
	actuals := make([]actual, len(inputs), len(inputs)+2)
	for i, in := range inputs {
		actuals[i] = actual{in.value, hiddenFormal, in.held}
		if !in.hidden && !isDefault(s.contract) {
			actuals[i].formal = s.paramFormal(len(s.contract.Params) - (len(inputs) - i))
		}
	}
	return actuals
}

// call checks a call against its contract, and adds the sharing that it may make.
func (fr *frame) call(st *state, n core.Node, c *callee, s *summary, actuals []actual) {
	site := &callSite{frame: fr, st: st, Site: Site{n, c.name}, callee: c, actuals: actuals, nodes: nodesOf(actuals)}
	//rule:skip a state variable may be passed on
	site.checkEscapes(s)
	excess := site.checkPrecondition(s)

	var written []int
	for u := range site.in.writes.all() {
		if !site.formal(u).output {
			written = append(written, site.nodes[u])
		}
	}
	if len(written) > 0 {
		//rule:skip a call updates nothing
		fr.recordUpdate(st, n, c, written)
	}
	//rule:skip a call adds no sharing
	site.addPostcondition(excess)
}

// callSite is a call while it is being analysed.
type callSite struct {
	*frame
	Site
	st      *state
	callee  *callee
	actuals []actual
	nodes   []int // the frame's node for each of the instance's
	in      *instance
}

func (cs *callSite) actual(u int) actual { return cs.actuals[cs.in.actualOf[u]] }
func (cs *callSite) formal(u int) formal { return cs.in.formals[cs.actual(u).formal] }

// addPostcondition relates the paths that the call may create, to each other and to
// the cells that were there before. excess is the sharing among the actuals that
// the function was not checked with, and so may pass on without saying so.
func (cs *callSite) addPostcondition(excess []pair) {
	st, in := cs.st, cs.in
	created := cs.createdPaths()
	// reached returns the created paths that may end in a cell of node u.
	reached := func(u int) bitset {
		set := st.newSet()
		for v := range in.post.row(u).all() {
			set.addAll(created[v])
		}
		return set
	}
	targets := make([]bitset, len(created))
	for u, paths := range created {
		if paths == nil {
			continue
		}
		targets[u] = reached(u)
		for v := range in.post.row(u).all() {
			if v == abstractNode {
				targets[u].add(abstractNode)
			} else {
				targets[u].addAll(st.row(cs.nodes[v]))
			}
		}
	}
	for u, paths := range created {
		if paths != nil {
			st.link(paths, targets[u])
		}
	}
	for _, p := range excess {
		st.link(reached(p.a), reached(p.b))
	}
}

// createdPaths returns, for each node of the instance, the caller's nodes that may
// gain a path to its cells: those of the outputs, and those below any alias of a
// cell that the function may update.
func (cs *callSite) createdPaths() []bitset {
	st := cs.st
	created := make([]bitset, len(cs.nodes))
	add := func(u, node int) {
		if created[u] == nil {
			created[u] = st.newSet()
		}
		created[u].add(node)
	}
	for u := firstNode; u < len(cs.nodes); u++ {
		if cs.formal(u).output {
			add(u, cs.nodes[u])
			continue
		}
		if !cs.in.writes.has(u) {
			continue
		}
		act := cs.actual(u)
		component := cs.nodes[u] - act.base
		for node := range st.row(cs.nodes[u]).all() {
			owner := st.owners[node] // nil for a flag
			//rule:false a call extends no alias of its argument
			isAlias := node != cs.nodes[u]
			if owner != nil && (node == cs.nodes[u] || isAlias) {
				for _, p := range cs.walk(owner.at(node-owner.base), act.at(component)) {
					add(u-component+p.b, owner.base+p.a)
				}
			}
		}
	}
	return created
}
