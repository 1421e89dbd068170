package sourceview

import (
	"slices"
	"strings"

	"pawns/driver/internal/effects"
	"pawns/driver/internal/report"
	"pawns/ir/core"
	"pawns/passes/sharing"
)

// updateNotes tell what a step writes, the marks that it needs, and those that it does not.
func (a *annotator) updateNotes(s *step) []note {
	var written []sharing.Place
	var needs []effects.Need
	for _, n := range s.nodes {
		changesWanted := false
		for _, need := range a.Needs(n) {
			if !a.wants(need.Place.Var) && (need.Direct || !a.wants(need.Via.Var)) {
				continue
			}
			changesWanted = true
			if i := slices.IndexFunc(needs, func(old effects.Need) bool { return old.Place.Var == need.Place.Var }); i >= 0 && need.Fault > needs[i].Fault {
				needs[i] = need
			} else if i < 0 && need.Status != effects.Covered {
				needs = append(needs, need)
			}
		}
		for _, place := range a.Written(n) {
			if changesWanted || a.wants(place.Var) {
				written = append(written, place)
			}
		}
	}
	var writes []report.Item
	for _, place := range outlined(written, func(v *core.Var) []string { return a.Result.Layout(v.Type).Components() }) {
		writes = append(writes, report.Item{Text: a.Spell(place), Tone: report.Pink})
	}
	if writes != nil && slices.ContainsFunc(s.nodes, a.WritesAbstract) {
		writes = append(writes, report.Item{Text: "(may be abstract)", Tone: report.Red})
	}
	var needed, spare reasons
	for _, need := range needs {
		if objection := need.Objection(); objection != "" {
			needed.add(a.NameOf(need.Place.Var), objection+": "+a.Reason(need), report.Red)
		} else {
			needed.add(a.NameOf(need.Place.Var), a.Reason(need), report.Green)
		}
	}
	for _, mark := range s.spares {
		spare.add(mark.Var.Name, mark.Reason, report.Amber)
	}
	return slices.Concat(labelled(s.line, "writes", writes), labelled(s.line, "needs", needed.items()), labelled(s.line, "spare", spare.items()))
}

// reasons keeps together the marks that have one reason.
type reasons []reason

type reason struct {
	marks []string
	text  string
	tone  report.Tone
}

func (all *reasons) add(name, text string, tone report.Tone) {
	i := slices.IndexFunc(*all, func(r reason) bool { return r.text == text })
	if i < 0 {
		i, *all = len(*all), append(*all, reason{text: text, tone: tone})
	}
	if r := &(*all)[i]; !slices.Contains(r.marks, "!"+name) {
		r.marks = append(r.marks, "!"+name)
	}
}

func (all reasons) items() (items []report.Item) {
	for _, r := range all {
		items = append(items, report.Item{Text: strings.Join(r.marks, " ") + " (" + r.text + ")", Tone: r.tone})
	}
	return items
}
