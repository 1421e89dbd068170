package heap

import (
	"pawns/ir/core"
	"pawns/passes/analysis"
	"pawns/passes/compose"
)

// Collecting has the functions in which the collector may run.
type Collecting map[*core.Func]bool

// FindCollecting follows the calls of p back from each allocation.
func FindCollecting(p *core.Program) Collecting {
	c, callers := Collecting{}, analysis.CallsOf(p).Callers
	var found []*core.Func
	for _, f := range compose.Bodies(p) {
		compose.Ops(f, func(_ *core.Let, op core.Op) {
			if c.During(op) {
				found = append(found, f)
			}
		})
	}
	for ; len(found) > 0; found = found[1:] {
		if f := found[0]; !c[f] {
			c[f], found = true, append(found, callers[f]...)
		}
	}
	return c
}

// During reports whether the collector may run during op.
func (c Collecting) During(op core.Op) bool {
	switch op := op.(type) {
	case *core.Partial:
		return len(op.Args) > 0
	case *core.Prim:
		info, _ := op.Operator.Info()
		return info.Allocates
	}
	storage := core.StorageOf(op)
	return c.InCall(op) || storage != nil && *storage == core.Heap
}

// InCall reports whether op is a call in which the collector may run. Unlike a single
// allocation, that may go on for any time, and go to any depth.
func (c Collecting) InCall(op core.Op) bool {
	switch op := op.(type) {
	case *core.Call:
		return op.Func.Body == nil || c[op.Func]
	case *core.Apply, *core.Enter:
		return true
	}
	return false
}
