package sourceview

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"pawns/driver/internal/effects"
	"pawns/driver/internal/report"
	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/passes/sharing"
)

// note is what stands under a line, after one label.
type note struct {
	line  int
	label report.Item
	items []report.Item
}

func (n note) equals(other note) bool {
	return n.line == other.line && n.label == other.label && slices.Equal(n.items, other.items)
}

// step is the nodes of one statement that are reported under one line.
type step struct {
	statement *core.Statement
	line      int
	offset    int // of the first of them
	nodes     []core.Node
	spares    []effects.Spare
}

// annotator makes the notes of one function.
type annotator struct {
	*effects.Function
	atlas
	Options
	isLambda bool
}

func (a *annotator) wants(v *core.Var) bool {
	return len(a.Vars) == 0 || slices.ContainsFunc(a.Vars, func(name string) bool { return effects.IsCalled(v, name) })
}

func remark(line int, text string) note {
	return note{line, report.Item{Text: "note", Tone: report.Amber}, []report.Item{{Text: text, Tone: report.Amber}}}
}

// entry tells what the precondition allows. A lambda that is given nothing to share gets no note.
func (a *annotator) entry(line int) (notes []note) {
	if a.Obstacle != "" {
		return []note{remark(line, "not analysed: "+a.Obstacle)}
	}
	for _, t := range sharing.TooLargeIn(a.Result, a.Func) {
		notes = append(notes, remark(line, fmt.Sprintf("%s has over %d components under %s, so its domain is %s (see --max-components)",
			t.Type, a.Config.ComponentLimit(), a.Config.Folding().Name(), t.Substitute)))
	}
	g := &gain{fresh: map[pair]bool{}, atEntry: true}
	g.add(nil, a.Sets[sharing.Point{Block: a.Body}], a.wants)
	items := a.sharingItems(g)
	switch {
	case items == nil && (a.isLambda || len(a.Vars) > 0):
		return notes
	case a.isLambda:
		items = slices.Insert(items, 0, report.Item{Text: "of the lambda:", Tone: report.Faint})
	case items == nil:
		items = []report.Item{{Text: "nosharing", Tone: report.Cyan}}
	case sharing.Contract(a.Func).IsDefault():
		items = append(items, report.Item{Text: "(no sharing clause)", Tone: report.Faint})
	case g.isWithinVariables() && len(a.Vars) == 0:
		items = slices.Insert(items, 0, report.Item{Text: "nosharing, which allows", Tone: report.Faint})
	}
	return append(notes, note{line, report.Item{Text: "pre", Tone: report.Faint}, items})
}

// steps divides the nodes and the spare marks, in the order of the text.
func (a *annotator) steps() (steps []*step) {
	type key struct {
		statement *core.Statement
		line      int
	}
	known, straight := map[key]*step{}, map[*core.Statement]bool{}
	stepAt := func(s *core.Statement, pos source.Pos) *step {
		if _, decided := straight[s]; !decided {
			straight[s] = isStraight(a.Function, s)
		}
		at := key{s, pos.Line()}
		if straight[s] {
			at.line = s.Pos.File.At(s.End - 1).Line()
		}
		if known[at] == nil {
			known[at] = &step{statement: s, line: at.line, offset: pos.Offset}
			steps = append(steps, known[at])
		}
		return known[at]
	}
	core.Walk(a.Body, func(n core.Node) {
		if pos := effects.BindingPos(n); pos.IsValid() {
			s := stepAt(n.At().Statement, pos)
			s.nodes = append(s.nodes, n)
		}
	})
	for _, spare := range a.Spares() {
		if a.wants(spare.Var) {
			s := stepAt(spare.Node.At().Statement, spare.Pos)
			s.spares = append(s.spares, spare)
		}
	}
	slices.SortStableFunc(steps, func(a, b *step) int { return cmp.Or(a.line-b.line, a.offset-b.offset) })
	return steps
}

// isStraight reports whether a statement has no branches and no lambda, so that its notes can wait for its last line.
func isStraight(f *effects.Function, s *core.Statement) bool {
	return s != nil && s.End > s.Pos.Offset && !slices.ContainsFunc(f.Nodes(s), func(n core.Node) bool {
		switch n := n.(type) {
		case *core.Join, *core.Case:
			return true
		case *core.Let:
			closure, ok := n.Op.(*core.Partial)
			return ok && closure.Func.Source == f.Source && closure.Func.Name != f.Name || n.Var.Name != "" && n.Var.Pos.Line() > s.Pos.Line()
		}
		return false
	})
}

// body returns the notes of the statements.
func (a *annotator) body() (notes []note) {
	if a.Obstacle != "" {
		return nil
	}
	steps, reached := a.steps(), map[int]bool{}
	own, updating := make([][]note, len(steps)), map[int]int{}
	for i, s := range steps {
		reached[s.line] = reached[s.line] || s.nodes == nil || slices.ContainsFunc(s.nodes, func(n core.Node) bool { return a.Sets[a.Before[n]] != nil })
		if own[i] = a.updateNotes(s); own[i] != nil {
			updating[s.line]++
		}
	}
	for i, s := range steps {
		if !reached[s.line] && len(a.Vars) == 0 {
			reached[s.line], notes = true, append(notes, remark(s.line, "never reached"))
		}
		if own[i] != nil && (updating[s.line] > 1 || a.isLambda && s.line == a.Pos.Line()) {
			own[i][0].items = append(own[i][0].items, report.Item{Text: "in `" + excerpt(s) + "`", Tone: report.Faint})
		}
		notes = slices.Concat(notes, own[i], a.sharingNotes(s))
	}
	return notes
}

// excerpt tells a statement from the others on its line.
func excerpt(s *step) string {
	const longest = 60
	if s.statement == nil || s.statement.End <= s.statement.Pos.Offset {
		return "a statement"
	}
	return report.Shorten(strings.Join(strings.Fields(s.statement.Pos.File.Text[s.statement.Pos.Offset:s.statement.End]), " "), longest)
}

func labelled(line int, label string, items []report.Item) []note {
	if len(items) == 0 {
		return nil
	}
	return []note{{line, report.Item{Text: label, Tone: report.Faint}, items}}
}

func (a *annotator) sharingNotes(s *step) []note {
	g := &gain{fresh: map[pair]bool{}}
	var parted []report.Item
	for _, n := range s.nodes {
		stmt, ok := n.(core.Stmt)
		if !ok {
			continue
		}
		before, after := a.Sets[a.Before[n]], a.Sets[sharing.Point{Block: a.Before[n].Block, After: stmt}]
		switch n := n.(type) {
		case *core.Join:
			// Its branches have told the rest.
			isNew := func(v *core.Var) bool { return slices.Contains(n.Label.Params, v) && !effects.Rebinds(n, v) }
			before = without(after, isNew)
		case *core.Assign:
			parted = append(parted, a.partedItems(n.Ref, before, after)...)
		}
		g.add(before, after, a.wants)
	}
	return slices.Concat(labelled(s.line, "ends", parted), labelled(s.line, "shares", a.sharingItems(g)))
}

// without returns a set in which some variables have no places.
func without(set *sharing.Set, dropped func(*core.Var) bool) *sharing.Set {
	if set == nil {
		return nil
	}
	rest := &sharing.Set{Places: slices.Clone(set.Places), Aliases: set.Aliases}
	for i, place := range rest.Places {
		if dropped(place.Var) {
			rest.Places[i].Var = &core.Var{}
		}
	}
	return rest
}

// partedItems names the variables with which a ref shares nothing any more, once it is assigned.
func (a *annotator) partedItems(ref *core.Var, before, after *sharing.Set) []report.Item {
	if ref.Name == "" || before == nil || after == nil {
		return nil
	}
	var names []string
	still := partners(after, ref)
	for _, v := range partners(before, ref) {
		isLive := slices.ContainsFunc(after.Places, func(p sharing.Place) bool { return p.Var == v })
		if isLive && !slices.Contains(still, v) && (a.wants(v) || a.wants(ref)) {
			names = append(names, v.Name)
		}
	}
	if names == nil {
		return nil
	}
	return []report.Item{{Text: "the sharing of " + ref.Name + " with " + strings.Join(names, ", "), Tone: report.Cyan}}
}

func partners(set *sharing.Set, v *core.Var) (found []*core.Var) {
	for i, place := range set.Places {
		for _, j := range set.Aliases[i] {
			if other := set.Places[j].Var; place.Var == v && other != nil && other != v && other.Name != "" && !slices.Contains(found, other) {
				found = append(found, other)
			}
		}
	}
	return found
}

// longestSharing is how many characters of groups a note may have, unless variables were asked for. The rest it only names.
const longestSharing = 240

func (a *annotator) sharingItems(g *gain) (items []report.Item) {
	var rest []string
	room := longestSharing
	for _, members := range g.groups(a.atlas) {
		var places []string
		for _, place := range members {
			places = append(places, place.String())
		}
		text := "{" + strings.Join(places, ", ") + "}"
		if room -= len(text); room >= 0 || len(a.Vars) > 0 {
			items = append(items, report.Item{Text: text, Tone: report.Cyan})
			continue
		}
		for _, place := range members {
			if !slices.Contains(rest, place.Var.Name) {
				rest = append(rest, place.Var.Name)
			}
		}
	}
	if rest != nil {
		items = append(items, report.Item{Text: "more parts of " + strings.Join(rest, ", ") + " (--dump-var lists them)", Tone: report.Faint})
	}
	for _, place := range outlined(g.abstract, g.components) {
		items = append(items, report.Item{Text: "{" + place.String() + ", abstract}", Tone: report.Cyan})
	}
	return items
}

// outlined applies [outline] to the places of each variable.
func outlined(places []sharing.Place, all func(*core.Var) []string) (short []sharing.Place) {
	var vars []*core.Var
	listed := map[*core.Var][]string{}
	for _, place := range places {
		if listed[place.Var] == nil {
			vars = append(vars, place.Var)
		}
		listed[place.Var] = append(listed[place.Var], place.Component)
	}
	for _, v := range vars {
		for _, component := range outline(listed[v], all(v)) {
			short = append(short, sharing.Place{Var: v, Component: component})
		}
	}
	return short
}
