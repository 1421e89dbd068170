package ownership

import (
	"fmt"
	"strings"

	"pawns/ir/core"
)

// numberVersions gives two contexts of a function one Version if their plans come to the
// same code. It starts from one version each, and splits until all calls agree.
func (a *Analysis) numberVersions() {
	var several [][]*Context
	listed := map[*core.Func]bool{}
	for _, c := range a.Contexts {
		if contexts := a.ContextsOf(c.Func); !listed[c.Func] && len(contexts) > 1 {
			listed[c.Func], several = true, append(several, contexts)
		}
	}
	for split := true; split; {
		split = false
		for _, contexts := range several {
			plans, numbers := make([]string, len(contexts)), map[string]int{}
			for i, c := range contexts {
				plans[i] = c.planText()
			}
			for i, c := range contexts {
				if _, seen := numbers[plans[i]]; !seen {
					numbers[plans[i]] = len(numbers)
				}
				split, c.Version = split || c.Version != numbers[plans[i]], numbers[plans[i]]
			}
		}
	}
}

// planText is the same for two contexts that need not be told apart.
func (c *Context) planText() string {
	var text strings.Builder
	fmt.Fprint(&text, c.Version)
	spares := map[*core.Var]int{nil: -1}
	id := func(v *core.Var) int {
		if number, isSpare := spares[v]; isSpare {
			return number
		}
		return v.ID
	}
	if c.spare.v != nil {
		spares[c.spare.v] = -2
		fmt.Fprintf(&text, "%p", c) // The spare cell has a type of its own.
	}
	for i, h := range c.Handoffs {
		spares[h.Param] = -3 - i
	}
	core.Walk(c.Func.Body, func(n core.Node) {
		text.WriteByte(';')
		switch n := n.(type) {
		case *core.Let:
			for _, field := range c.Forgets[n] {
				fmt.Fprint(&text, id(field.X), ".", field.Index, ",")
			}
			if reuse := c.Reuses[n]; reuse != nil {
				fmt.Fprint(&text, id(reuse.Cell))
			} else if site := c.Calls[n]; site != nil {
				fmt.Fprint(&text, site.Callee.Version, id(site.Spare))
			}
		case *core.Jump:
			for _, h := range c.Handoffs {
				if h.Label == n.Label {
					fmt.Fprint(&text, id(h.Cells[n]), ",")
				}
			}
		}
	})
	return text.String()
}
