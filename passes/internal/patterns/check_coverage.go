package patterns

// check-coverage warns of a case that can miss, and shows a value that it misses:
//
//	case xs of Nil -> a; Cons x Nil -> b    =>    no alternative for Cons _ (Cons _ _)

import (
	"slices"
	"strconv"
	"strings"

	"pawns/ir/source"
	"pawns/ir/surface"
	"pawns/ir/types"
)

// coverageFuel bounds the rows visited for one case: the question is NP-hard.
const coverageFuel = 2_000_000

// CheckCoverage changes nothing.
func CheckCoverage(p *surface.Program, diagnostics *source.Diagnostics) {
	cs := constructors(p.Constructors())
	for _, f := range surface.Each(bodies(p)) {
		surface.Walk(f.Body, func(e surface.Expr) bool {
			if n, ok := e.(*surface.Case); ok {
				if problem := cs.gap(n); problem != "" {
					d := diagnostics.Add(n.Pos, source.IncompleteCase, f.Source, problem)
					d.Help = "a value that matches no alternative stops the program; `_` matches anything"
				}
			}
			return true
		})
	}
}

// gap says what n misses, or returns "".
func (cs constructors) gap(n *surface.Case) string {
	whole, rows := cs.matrix(n)
	s := search{fuel: coverageFuel, missed: map[*place]head{}}
	switch {
	case !s.misses(rows):
		return ""
	case s.fuel < 0:
		return "this case is too intricate to tell whether it can miss"
	}
	var text strings.Builder
	s.describe(&text, whole, n.Pos.Notation())
	return "this case has no alternative for `" + text.String() + "`"
}

// search looks for a value that no row matches.
type search struct {
	fuel   int
	missed map[*place]head
}

func (s *search) misses(rows []row) bool {
	if len(rows) == 0 {
		return true
	}
	// The row that is nearest to matching settles a branch soonest.
	nearest := slices.MinFunc(rows, func(a, b row) int { return len(a.tests) - len(b.tests) })
	if len(nearest.tests) == 0 {
		return false
	}
	at := nearest.tests[0].at
	parts := splitAt(at, rows, &s.fuel)
	if s.fuel -= len(rows) / testsPerStep; s.fuel < 0 {
		return true
	}
	try := func(h head, rest []row) bool {
		found := s.misses(rest)
		if found {
			s.missed[at] = h
		}
		return found
	}
	if h, ok := parts.unwanted(); ok {
		return try(h, parts.others)
	}
	return slices.ContainsFunc(parts.heads, func(h head) bool { return try(h, parts.given[h]) })
}

func (s *search) describe(text *strings.Builder, at *place, notation source.Notation) {
	h, known := s.missed[at]
	switch {
	case !known:
		text.WriteString("_")
	case h.con == nil:
		text.WriteString(strconv.FormatInt(h.value, 10))
	default:
		before, gap, between, after := "", " ", " ", ""
		switch {
		case len(h.con.Fields) == 0:
		case notation == source.Classic:
			gap, between, after = "(", ", ", ")"
		case at.parent != nil:
			before, after = "(", ")"
		}
		text.WriteString(before + types.FormatConstructor(h.con, notation))
		for i := range h.con.Fields {
			text.WriteString(gap)
			s.describe(text, at.fields[step{h.con, i}], notation)
			gap = between
		}
		text.WriteString(after)
	}
}
