package interp

import (
	"fmt"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/ir/types"
)

// compiler turns the functions that main can reach into code. A new statement
// or exit of Core needs a case in this file, and a new op one in ops.go.
type compiler struct {
	*machine
	codes   map[*core.Func]*code
	pending []*code
	refusal *Refusal
	objects map[*types.Constructor]*object // without cells
	states  map[*types.State]int
	statics []Value // a ref to each state variable, as main finds it

	code   *code // being written
	labels map[*core.Label]*label
}

func newCompiler(m *machine, p *core.Program) *compiler {
	c := &compiler{machine: m, codes: map[*core.Func]*code{}, objects: map[*types.Constructor]*object{},
		states: map[*types.State]int{}, labels: map[*core.Label]*label{}}
	m.unset = Value{object: &object{header: &header{kind: Unset}}}
	m.unit = c.bare(types.Unit.Constructors[0])
	m.no, m.yes = c.bare(types.Bool.Constructors[0]), c.bare(types.Bool.Constructors[1])
	for _, s := range p.States {
		c.state(s)
	}
	return c
}

// bare returns a constructor with no cells.
func (c *compiler) bare(con *types.Constructor) Value {
	if c.objects[con] == nil {
		c.objects[con] = &object{header: &header{kind: Data, con: con}}
	}
	return Value{int64(con.Index), c.objects[con]}
}

func (c *compiler) state(s *types.State) int {
	if _, ok := c.states[s]; !ok {
		contents := c.unset
		if types.Is(s.Type.Parts()[0], types.World) {
			contents = Value{}
		}
		c.states[s], c.statics = len(c.statics), append(c.statics, newRef(contents))
	}
	return c.states[s]
}

func (c *compiler) reachable(main *core.Func) (*code, error) {
	if main == nil {
		return nil, &Refusal{}
	}
	start := c.codeOf(main, main.Pos)
	for ; len(c.pending) > 0 && c.refusal == nil; c.pending = c.pending[1:] {
		c.function(c.pending[0])
	}
	if c.refusal != nil {
		return nil, c.refusal
	}
	return start, nil
}

// codeOf returns the code of f, which may not be written yet. A primitive has
// code for each use, so that a failure names that position.
func (c *compiler) codeOf(f *core.Func, use source.Pos) *code {
	if f.Primitive != "" {
		params := upTo(len(f.Params))
		body := []instr{{op: opCompute, compute: c.operator(f.Primitive, params, use)}, {op: opReturn}}
		return &code{fn: f, params: params, slots: len(params), instrs: body}
	}
	if f.Body == nil && c.refusal == nil {
		c.refusal = &Refusal{f, use}
	}
	if c.codes[f] == nil {
		c.codes[f] = &code{fn: f, params: slotsOf(f.Params), slots: f.VarCount()}
		c.pending = append(c.pending, c.codes[f])
	}
	return c.codes[f]
}

func slotsOf(vars []*core.Var) []int {
	slots := make([]int, len(vars))
	for i, v := range vars {
		slots[i] = v.ID
	}
	return slots
}

func (c *compiler) function(into *code) {
	c.code = into
	into.watched = c.Watcher != nil && c.Watcher.Watches(into.fn)
	for _, own := range into.fn.States {
		into.states = append(into.states, stateSlot{own.Var.ID, c.state(own.State), own.Access})
	}
	c.watch(Watcher.Enter)
	c.block(into.fn.Body)
	into.markTailCalls()
}

func (c *compiler) emit(in instr) { c.code.instrs = append(c.code.instrs, in) }
func (c *compiler) here() int     { return len(c.code.instrs) }

func (c *compiler) watch(event func(Watcher, Frame) error) {
	if c.code.watched {
		c.emit(instr{op: opWatch, event: event})
	}
}

func (c *compiler) block(b *core.Block) {
	c.watch(func(w Watcher, f Frame) error { return w.Reach(f, b, nil) })
	for _, stmt := range b.Stmts {
		c.node(stmt)
		c.watch(func(w Watcher, f Frame) error { return w.Reach(f, b, stmt) })
	}
	c.node(b.Exit)
}

func (c *compiler) node(n core.Node) {
	switch n := n.(type) {
	case *core.Let:
		in := c.counted(n, c.op(n))
		if core.OnStack(n.Op) {
			in = c.onStack(in.compute, n.Pos)
		}
		if in.to = n.Var.ID; in.op == opCompute {
			n.Operands(func(x **core.Var) { in.args = append(in.args, (*x).ID) })
		}
		if c.emit(in); c.Live != nil && mayBuild(n.Op) {
			c.emit(instr{op: opCensus, from: in.to})
		}
	case *core.Assign:
		if n.Kind == core.Linked {
			c.emit(checkLink(n))
		}
		c.emit(instr{op: opAssign, to: n.Ref.ID, from: n.Value.ID})
	case *core.Init:
		c.emit(instr{op: opAssign, to: n.State.ID, from: n.Value.ID})
	case *core.Join:
		after := c.label(n.Label)
		c.block(n.Body)
		after.pc = c.here()
	case *core.Loop:
		start := c.label(n.Label)
		c.emit(instr{op: opJump, target: start, args: slotsOf(n.Args)})
		start.pc = c.here()
		c.block(n.Body)
	case *core.Jump:
		c.emit(instr{op: opJump, target: c.labels[n.Label], args: slotsOf(n.Args)})
	case *core.Return:
		c.watch(func(w Watcher, f Frame) error { return w.Leave(f, n) })
		c.emit(instr{op: opReturn, from: n.Value.ID})
	case *core.Case:
		c.choice(n)
	case *core.Miss:
		c.miss(n.Pos)
	default:
		panic(fmt.Sprintf("%s: cannot interpret %T", c.code.name(), n))
	}
}

func (c *compiler) label(l *core.Label) *label {
	c.labels[l] = &label{params: slotsOf(l.Params)}
	return c.labels[l]
}

func (c *compiler) choice(n *core.Case) {
	alts, otherwise := make([]alternative, len(n.Alts)), &label{}
	c.emit(instr{op: opCase, from: n.Scrutinee.ID, alts: alts, target: otherwise})
	for i, alt := range n.Alts {
		alts[i] = alternative{alt.Int, c.here()}
		if alt.Con != nil {
			alts[i].n = int64(alt.Con.Index)
		}
		c.block(alt.Body)
	}
	otherwise.pc = c.here()
	switch {
	case n.Default != nil:
		c.block(n.Default)
	case len(alts) == 1:
		otherwise.pc = alts[0].pc // A ref or an array has no constructor index.
	default:
		c.miss(n.Pos)
	}
}

func (c *compiler) miss(pos source.Pos) {
	c.emit(instr{op: opMiss, compute: func([]Value) Value { panic(failure(pos, "no case matches")) }})
}
