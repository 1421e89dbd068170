package passes

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/low"
	"pawns/ir/surface"
	"pawns/passes/compose"
)

// Counter is a number of things of one kind.
type Counter struct {
	Name  string // in the plural, such as "calls inlined"
	Value int
}

// Count adds to a counter of the pass that is running. --stats prints it on that pass's line.
func (u *Unit) Count(name string, n int) { u.counters = counted(u.counters, name, n) }

// TakeCounters returns what has been counted since it was last called, in the order of first counting.
func (u *Unit) TakeCounters() []Counter {
	taken := u.counters
	u.counters = nil
	return taken
}

func counted(counters []Counter, name string, n int) []Counter {
	i := slices.IndexFunc(counters, func(c Counter) bool { return c.Name == name })
	if i < 0 {
		return append(counters, Counter{name, n})
	}
	counters[i].Value += n
	return counters
}

// Census is the size of a program, and how many it has of the things that passes add and remove.
type Census struct {
	Size  Counter // bytes of text, nodes of a tree, or instructions of Low
	Parts []Counter
}

// Census counts the program of a family. All is 0 if the unit has none.
func (u *Unit) Census(family Family) (c Census) {
	switch family {
	case Text:
		if c.Size.Name = "bytes"; u.Root != nil {
			c.Size.Value = len(u.Root.Text)
		}
	case Surface:
		c.ofSurface(u.Surface)
	case Core:
		c.ofCore(u.Core)
	case Low:
		c.ofLow(u.Low)
	case Target:
		c.Size = Counter{"bytes", len(u.Output)}
	}
	return c
}

func (c *Census) add(name string) { c.Parts = counted(c.Parts, name, 1) }

func (c *Census) ofSurface(p *surface.Program) {
	if c.Size.Name = "nodes"; p == nil {
		return
	}
	for _, m := range p.Modules {
		c.Parts = counted(c.Parts, "functions", len(m.Funcs))
		for _, d := range m.Decls() {
			c.Size.Value += surface.Size(d)
		}
	}
}

func (c *Census) ofCore(p *core.Program) {
	if c.Size.Name = "nodes"; p == nil {
		return
	}
	for _, f := range compose.Bodies(p) {
		c.add("functions")
		core.Walk(f.Body, func(n core.Node) {
			if c.Size.Value++; kindOf(n) != "" {
				c.add(kindOf(n))
			}
		})
	}
}

func kindOf(n core.Node) string {
	switch n := n.(type) {
	case *core.Case:
		return "cases"
	case *core.Loop:
		return "loops"
	case *core.Assign:
		return map[core.AssignKind]string{core.Update: "stores", core.Fill: "holes", core.Relink: "holes"}[n.Kind]
	case *core.Let:
		return kindOfOp(n)
	}
	return ""
}

func kindOfOp(let *core.Let) string {
	switch op := let.Op.(type) {
	case *core.Call:
		return "calls"
	case *core.Apply, *core.Enter:
		return "unknown calls"
	case *core.Field, *core.Deref:
		return "loads"
	case *core.Prim:
		return "operations"
	case *core.Reuse:
		return "" // reuse-cells counts them.
	case *core.Partial:
		if len(op.Args) > 0 {
			return "heap cells"
		}
	}
	operands := 0
	let.Operands(func(**core.Var) { operands++ })
	if storage := core.StorageOf(let.Op); storage != nil && operands > 0 {
		return map[core.Storage]string{core.Heap: "heap cells", core.Static: "static cells", core.Stack: "stack cells"}[*storage]
	}
	return ""
}

func (c *Census) ofLow(p *low.Program) {
	if c.Size.Name = "instructions"; p == nil {
		return
	}
	for _, f := range p.Funcs {
		c.add("functions")
		c.Parts = counted(c.Parts, "blocks", len(f.Blocks))
		for _, b := range f.Blocks {
			c.Size.Value += len(b.Instrs) + 1
		}
	}
}
