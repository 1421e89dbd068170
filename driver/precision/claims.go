package precision

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"pawns/ir/core"
	"pawns/ir/source"
)

// claim is something that an analysis says of a statement.
type claim struct {
	pos      source.Pos
	function string
	kind     Kind
	text     string
}

// claims has the analyses that make each claim, by number.
type claims map[claim][]int

func (c *claims) add(what claim, analyses ...int) {
	if *c == nil {
		*c = claims{}
	}
	(*c)[what] = append((*c)[what], analyses...)
}

// disagreements returns the claims that not all the named analyses make, in source order.
func (c claims) disagreements(names []string) (all []Disagreement) {
	order := func(a, b claim) int {
		return cmp.Or(comparePositions(a.pos, b.pos), cmp.Compare(a.kind, b.kind), cmp.Compare(a.text, b.text), cmp.Compare(a.function, b.function))
	}
	for _, what := range slices.SortedFunc(maps.Keys(c), order) {
		d := Disagreement{File: what.pos.FileName(), Function: what.function, Kind: what.kind, Claim: what.text}
		if what.pos.IsValid() {
			d.Line, d.Column = what.pos.Line(), what.pos.Column()
		}
		for i, name := range names {
			if slices.Contains(c[what], i) {
				d.Under = append(d.Under, name)
			} else {
				d.NotUnder = append(d.NotUnder, name)
			}
		}
		if len(d.NotUnder) > 0 {
			all = append(all, d)
		}
	}
	return all
}

// nameOf calls a temporary by the position of its value.
func nameOf(v *core.Var) string {
	if v.Name != "" || !v.Pos.IsValid() {
		return cmp.Or(v.Name, "_")
	}
	return fmt.Sprintf("(%d:%d)", v.Pos.Line(), v.Pos.Column())
}
