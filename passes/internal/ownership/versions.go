package ownership

import (
	"fmt"
	"strings"

	"pawns/ir/core"
	"pawns/passes/compose"
	"pawns/passes/internal/growth"
)

// mostComparisons is how often the plans of one function are compared, before they are taken to differ.
const mostComparisons = 32

// numberVersions gives two contexts of a function one Version if their plans come to the
// same code. It starts from one version each, and splits until all calls agree.
func (a *Analysis) numberVersions() {
	var pending []*core.Func
	isPending, comparisons := map[*core.Func]bool{}, map[*core.Func]int{}
	add := func(f *core.Func) {
		if !isPending[f] && comparisons[f] <= mostComparisons && len(a.ContextsOf(f)) > 1 {
			isPending[f], pending = true, append(pending, f)
		}
	}
	for _, c := range a.Contexts {
		add(c.Func)
	}
	for f := range compose.Drain(&pending) {
		isPending[f], comparisons[f] = false, comparisons[f]+1
		contexts := a.ContextsOf(f)
		if !split(contexts, comparisons[f] > mostComparisons) {
			continue
		}
		for _, c := range contexts {
			for _, site := range c.sites {
				add(site.caller.Func)
			}
		}
	}
}

// split numbers the contexts of one function by their plans, or else all apart. It reports whether a number changed.
func split(contexts []*Context, allApart bool) (changed bool) {
	plans, numbers := make([]string, len(contexts)), map[string]int{}
	for i, c := range contexts {
		if plans[i] = c.planText(); allApart {
			plans[i] = fmt.Sprint(i)
		}
	}
	for i, c := range contexts {
		if _, seen := numbers[plans[i]]; !seen {
			numbers[plans[i]] = len(numbers)
		}
		changed, c.Version = changed || c.Version != numbers[plans[i]], numbers[plans[i]]
	}
	return changed
}

// copiesTooMuch reports whether the versions, beyond one of each function, overrun the usual budget.
func (a *Analysis) copiesTooMuch(p *core.Program) bool {
	budget := growth.NewBudget(p.Funcs, growth.Usual)
	for _, f := range compose.Bodies(p) {
		copies := 0
		for _, c := range a.ContextsOf(f) {
			copies = max(copies, c.Version)
		}
		if copies > 0 && !budget.Afford(copies*a.functions[f].size) {
			return true
		}
	}
	return false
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
