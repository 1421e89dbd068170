package driver

import (
	"slices"

	"pawns/ir/core"
	"pawns/passes"
	"pawns/passes/compose"
)

// fingerprint tells whether a pass has changed Core at all. Results are keyed by
// pointers, so a copy that prints the same is a change too.
type fingerprint struct {
	text  string
	nodes []core.Node
	vars  []*core.Var
}

func fingerprintOf(p *core.Program) *fingerprint {
	taken := &fingerprint{text: core.Print(p, core.PrintOptions{})}
	for _, f := range compose.Bodies(p) {
		core.Walk(f.Body, func(n core.Node) {
			taken.nodes, taken.vars = append(taken.nodes, n), append(taken.vars, core.Bound(n)...)
		})
	}
	return taken
}

// claimChecker checks what passes say that they preserve.
type claimChecker struct {
	unit *passes.Unit
	last *fingerprint // of the program as it is, or nil
}

// before must precede each pass that runs.
func (c *claimChecker) before(pass passes.Pass) {
	if len(pass.Preserves) == 0 || c.unit.Core == nil {
		c.last = nil
	} else if c.last == nil {
		c.last = fingerprintOf(c.unit.Core)
	}
}

// after computes the preserved results anew, unless the program is as it was.
func (c *claimChecker) after() error {
	old := c.last
	if old == nil {
		return nil
	}
	if c.last = fingerprintOf(c.unit.Core); old.text == c.last.text && slices.Equal(old.nodes, c.last.nodes) && slices.Equal(old.vars, c.last.vars) {
		return nil
	}
	return c.unit.Analyses().Verify()
}
