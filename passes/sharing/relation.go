package sharing

import (
	"slices"

	"pawns/ir/core"
	"pawns/ir/types"
	"pawns/passes/analysis"
)

// Relation says whether two places of f may have a cell in common at a point. Asked about one
// place twice, it says whether that has cells. It hears only of places whose types let them share.
type Relation func(f *core.Func, at Point, a, b Place) bool

// Sets spells out a relation as the alias sets of f.
func (r Relation) Sets(f *core.Func, layout func(types.Type) Layout) map[Point]*Set {
	sets := map[Point]*Set{}
	if f.Body == nil {
		return sets
	}
	for at, vars := range LiveVariables(f) {
		parts := slices.DeleteFunc(partsOf(vars, layout), func(p part) bool { return !r(f, at, p.Place, p.Place) })
		set := &Set{Aliases: make([][]int, len(parts))}
		for i, a := range parts {
			set.Places = append(set.Places, a.Place)
			for j, b := range parts[:i] {
				if r.holds(f, at, a, b) {
					set.Aliases[i], set.Aliases[j] = append(set.Aliases[i], j), append(set.Aliases[j], i)
				}
			}
			set.Aliases[i] = append(set.Aliases[i], i)
		}
		sets[at] = set
	}
	return sets
}

// part is a place, with where it lies in its variable's layout.
type part struct {
	Place
	layout    Layout
	component int
}

func partsOf(vars []*core.Var, layoutOf func(types.Type) Layout) (parts []part) {
	for _, v := range vars {
		layout := layoutOf(v.Type)
		for i, name := range layout.Components() {
			parts = append(parts, part{Place{v, name}, layout, i})
		}
	}
	return parts
}

func (r Relation) holds(f *core.Func, at Point, a, b part) bool {
	return a.layout.CanShare(a.component, b.layout, b.component) && r(f, at, a.Place, b.Place)
}

// Analysis makes a whole analysis of a relation, which is the short way to write an engine. The
// relation gives the alias sets, and so decides which variables each update may change. What a
// statement writes, and whether contracts are kept, are as [Input.Declared] finds.
func (r Relation) Analysis(in Input) (Analysis, error) {
	declared, err := in.Declared()
	return &related{r, in.Layout, declared, map[*core.Func]*Findings{}}, err
}

type related struct {
	relation Relation
	layout   func(types.Type) Layout
	declared Analysis
	findings map[*core.Func]*Findings
}

func (a *related) Layout(t types.Type) Layout { return a.layout(t) }
func (a *related) Marks(f *core.Func) []Mark  { return a.Findings(f).Marks() }

func (a *related) Sets(f *core.Func, _ ...[2]Place) map[Point]*Set {
	return a.relation.Sets(f, a.layout)
}

func (a *related) Findings(f *core.Func) *Findings {
	declared := a.declared.Findings(f)
	if declared == nil || len(declared.Updates) == 0 {
		return declared
	}
	if a.findings[f] == nil {
		found, live, before, deaths := *declared, LiveVariables(f), Before(f), analysis.DeathsOf(f)
		found.Updates = slices.Clone(found.Updates)
		for i, u := range found.Updates {
			a.findChanges(f, &found.Updates[i], before[u.Node], without(live[before[u.Node]], deaths.After[u.Node]))
		}
		a.findings[f] = &found
	}
	return a.findings[f]
}

func (a *related) findChanges(f *core.Func, u *Update, at Point, live []*core.Var) {
	// No mark mends these, so no relation can.
	u.Changes = slices.DeleteFunc(slices.Clone(u.Changes), func(c Change) bool { return c.Fault < PartOfAbstract })
	parts := partsOf(live, a.layout)
	for _, place := range u.Written {
		layout := a.layout(place.Var.Type)
		via := part{place, layout, slices.Index(layout.Components(), place.Component)}
		for _, p := range parts {
			if !a.relation.holds(f, at, via, p) {
				continue
			}
			change := Change{Place: p.Place, Via: place}
			if !u.IsMarked(p.Var, p.layout, p.component) {
				change.Fault = Unmarked
			} else if spec, mutable := Mutable(f, p.Var); !mutable || spec != nil && !p.layout.Covers(spec, p.component) {
				change.Fault = Immutable
			}
			u.Add(change)
		}
	}
}
