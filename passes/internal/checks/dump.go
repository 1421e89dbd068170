package checks

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/passes/analysis"
	"pawns/passes/sharing"
)

// DumpSharing prints Core with the source line above its statements. Under each it has what that
// writes, the marks that it needs, and the alias set, a group of places that all alias to a line.
func DumpSharing(p *core.Program, result sharing.Result, config sharing.Config, keep func(string) bool) string {
	var sets map[sharing.Point]*sharing.Set
	var names map[*core.Var]string
	var updates map[core.Node][]string
	var line int // the last that was quoted
	name := func(v *core.Var) string { return names[v] }
	return core.Print(p, core.PrintOptions{Keep: keep, Before: func(_ *core.Func, n core.Node) []string {
		at := n.At()
		// A program that was read from a dump has no source, and its statements have no end.
		if _, isJump := n.(*core.Jump); isJump || at.Statement == nil || at.Statement.End == 0 || !at.Pos.IsValid() || at.Pos.Line() == line {
			return nil
		}
		line = at.Pos.Line()
		return []string{fmt.Sprintf("line %d: %s", line, quoteLine(at.Pos))}
	}, After: func(f *core.Func, n core.Node, b *core.Block) []string {
		if b == nil {
			sets, names, line = result.Sets(f), core.Names(f), 0
			updates = updateLines(result, f, name)
			return tooLargeLines(sharing.TooLargeIn(result, f), config)
		}
		stmt, _ := n.(core.Stmt)
		set := sets[sharing.Point{Block: b, After: stmt}]
		if set == nil {
			return append(updates[n], "not reached")
		}
		return append(updates[n], groupLines(set, name)...)
	}})
}

// quoteLine returns the start of the line of pos, with nothing that would end a comment or steer a terminal.
func quoteLine(pos source.Pos) string {
	const longest = 160
	text := []rune(strings.Join(strings.FieldsFunc(pos.File.LineText(pos.Line()), func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) }), " "))
	if len(text) > longest {
		return string(text[:longest]) + " ..."
	}
	return string(text)
}

// updateLines says of each node of f what it writes, and which marks it needs.
func updateLines(result sharing.Result, f *core.Func, name func(*core.Var) string) map[core.Node][]string {
	lines := map[core.Node][]string{}
	found, ok := result.(sharing.Analysis)
	if !ok {
		return lines
	}
	for _, u := range sharing.Updates(found, f) {
		if len(u.Written) > 0 {
			lines[u.Node] = append(lines[u.Node], "writes "+spellPlaces(u.Written, name))
		}
		marks := ""
		for _, c := range u.Changes {
			if !slices.Contains(u.Covered, c.Place.Var) {
				marks += " !" + name(c.Place.Var)
			}
		}
		if marks != "" {
			lines[u.Node] = append(lines[u.Node], "needs"+marks)
		}
	}
	return lines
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
		lines = append(lines, "{"+spellPlaces(group, name)+"}")
	}
	if lines == nil {
		return []string{"{}"}
	}
	return lines
}

func spellPlaces(places []sharing.Place, name func(*core.Var) string) string {
	words := make([]string, len(places))
	for i, place := range places {
		if place.Var != nil {
			place.Var = &core.Var{Name: name(place.Var)} // as the dump spells it
		}
		words[i] = place.String()
	}
	return strings.Join(words, ", ")
}
