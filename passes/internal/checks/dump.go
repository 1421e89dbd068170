package checks

import (
	"fmt"
	"slices"
	"strings"

	"pawns/ir/core"
	"pawns/passes/analysis"
	"pawns/passes/sharing"
)

// DumpSharing prints Core with the alias set after each statement, a group of
// places that all alias to a line.
func DumpSharing(p *core.Program, result sharing.Result, config sharing.Config, keep func(string) bool) string {
	var sets map[sharing.Point]*sharing.Set
	var names map[*core.Var]string
	return core.Print(p, core.PrintOptions{Keep: keep, After: func(f *core.Func, n core.Node, b *core.Block) []string {
		if b == nil {
			sets, names = result.Sets(f), core.Names(f)
			return tooLargeLines(sharing.TooLargeIn(result, f), config)
		}
		stmt, _ := n.(core.Stmt)
		set := sets[sharing.Point{Block: b, After: stmt}]
		if set == nil {
			return []string{"not reached"}
		}
		return groupLines(set, func(v *core.Var) string { return names[v] })
	}})
}

func tooLargeLines(found []sharing.TooLarge, config sharing.Config) (lines []string) {
	for _, t := range found {
		lines = append(lines, fmt.Sprintf("%s has over %d components under %s, so its domain is %s (see --max-components)",
			t.Type, config.ComponentLimit(), config.Folding().Name(), t.Substitute))
	}
	return lines
}

// DumpConditions prints Core with the alias sets that each contract compiles to.
func DumpConditions(p *core.Program, conditions func(*core.Func) (pre, post *sharing.Set), keep func(string) bool) string {
	return core.Print(p, core.PrintOptions{Keep: keep, After: func(f *core.Func, _ core.Node, b *core.Block) []string {
		if b != nil {
			return nil
		}
		pre, post := conditions(f)
		if pre == nil {
			return []string{"the default sharing"}
		}
		formal := func(v *core.Var) string { return v.Name }
		return slices.Concat([]string{"pre"}, groupLines(pre, formal), []string{"pre and post"}, groupLines(post, formal))
	}})
}

// DumpLiveness prints Core with the variables that die at each point.
func DumpLiveness(p *core.Program, deaths map[*core.Func]*analysis.Deaths, keep func(string) bool) string {
	var names map[*core.Var]string
	return core.Print(p, core.PrintOptions{Keep: keep, After: func(f *core.Func, n core.Node, b *core.Block) []string {
		if b == nil {
			names = core.Names(f)
			return nil
		}
		dead := deaths[f].After[n]
		if n == nil {
			dead = deaths[f].OnEntry[b]
		}
		if len(dead) == 0 {
			return nil
		}
		line := "dead:"
		for _, v := range dead {
			line += " " + names[v]
		}
		return []string{line}
	}})
}

func groupLines(set *sharing.Set, name func(*core.Var) string) []string {
	var lines []string
	for _, group := range set.Groups() {
		places := make([]string, len(group))
		for i, place := range group {
			if place.Var != nil {
				place.Var = &core.Var{Name: name(place.Var)} // as the dump spells it
			}
			places[i] = place.String()
		}
		lines = append(lines, "{"+strings.Join(places, ", ")+"}")
	}
	if lines == nil {
		return []string{"{}"}
	}
	return lines
}
