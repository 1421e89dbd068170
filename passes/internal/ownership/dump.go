package ownership

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/compose"
)

// Dump prints Core with the summary of each context at the start of its function, and
// its plan under the calls and constructors. A variable alone stands for its own cell.
func (a *Analysis) Dump(p *core.Program, keep func(string) bool) string {
	var names map[*core.Var]string
	return core.Print(p, core.PrintOptions{Language: core.Stateless().Name, Keep: keep, Optimised: true,
		After: func(f *core.Func, n core.Node, b *core.Block) (lines []string) {
			if b == nil {
				names, lines = core.Names(f), a.tooLargeLines(f)
			}
			for i, c := range a.ContextsOf(f) {
				if let, ok := n.(*core.Let); b == nil {
					lines = append(lines, fmt.Sprintf("context %d, version %d", i+1, c.Version+1))
					lines = append(lines, a.summaryLines(c, names)...)
				} else if text := a.decision(c, let, names); ok && text != "" {
					lines = append(lines, fmt.Sprintf("%d: %s", i+1, text))
				}
			}
			return lines
		}})
}

// tooLargeLines names the types of f that have more parts than a shape can hold.
func (a *Analysis) tooLargeLines(f *core.Func) (lines []string) {
	vars := slices.Clone(f.Params)
	core.Walk(f.Body, func(n core.Node) { vars = append(vars, core.Bound(n)...) })
	for _, v := range vars {
		if substitute := a.shapes.of(v.Type).substitute; substitute != "" {
			if line := fmt.Sprintf("%s has over %d parts, so its domain is %s", types.Erased(v.Type), mostParts, substitute); !slices.Contains(lines, line) {
				lines = append(lines, line)
			}
		}
	}
	return lines
}

func (a *Analysis) summaryLines(c *Context, names map[*core.Var]string) (lines []string) {
	add := func(heading string, items []string) {
		if len(items) > 0 {
			lines = append(lines, "  "+heading+" "+strings.Join(items, ", "))
		}
	}
	paramPart := func(p partOf) string {
		param := c.Func.Params[p.param]
		return partName(names[param], a.shapes.of(param.Type), p.part)
	}
	groups := map[[2]bool][]string{}
	for param, lost := range c.lost {
		for part, why := range lost {
			key := [2]bool{c.owned[param].has(part), why != nil}
			groups[key] = append(groups[key], paramPart(partOf{param, part}))
		}
	}
	add("owns and consumes", groups[[2]bool{true, true}])
	add("owns and only reads", groups[[2]bool{true, false}])
	add("borrows", groups[[2]bool{false, false}])
	add("borrows and lets escape", groups[[2]bool{false, true}])
	if c.spare.v != nil {
		add("gets a spare", []string{c.spare.con.Name})
	}
	for part, out := range c.result {
		result := partName("result", a.shapes.of(compose.ResultType(c.Func)), part)
		var sources []string
		if out.shared != nil {
			for _, alias := range out.aliases {
				sources = append(sources, paramPart(alias))
			}
			add(result+" may be shared:", []string{cmp.Or(strings.Join(sources, ", "), out.shared.cause().String())})
			continue
		}
		for i, param := range c.Func.Params {
			if out.takenFrom>>i&1 != 0 {
				sources = append(sources, "or taken from "+names[param])
			}
		}
		add(result, append([]string{"is fresh"}, sources...))
	}
	return lines
}

func partName(variable string, s *shape, part int) string {
	if part == top {
		return variable
	}
	return variable + "." + s.names[part]
}

func (a *Analysis) decision(c *Context, let *core.Let, names map[*core.Var]string) string {
	name := func(v *core.Var) string { return cmp.Or(names[v], "a spare cell") }
	if reuse := c.Reuses[let]; reuse != nil {
		return "reuses " + name(reuse.Cell)
	}
	if m, missed := c.misses[let]; missed && !m.literal {
		return "allocates: " + m.String()
	}
	site := c.Calls[let]
	if site == nil || len(a.ContextsOf(site.Callee.Func)) == 1 {
		return ""
	}
	text := fmt.Sprintf("calls context %d", 1+slices.Index(a.ContextsOf(site.Callee.Func), site.Callee))
	if site.Spare != nil {
		text += ", with " + name(site.Spare) + " to spare"
	}
	return text
}
