package precision

import (
	"fmt"
	"slices"

	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/passes/oracle"
	"pawns/passes/sharing"
)

// place is a component of a variable in the basis.
type place struct {
	sharing.Place
	layout    sharing.Layout
	component int
}

// projection reads the alias sets that one analysis has for a function in terms of the basis.
type projection struct {
	result sharing.Result
	sets   map[sharing.Point]*sharing.Set
	// overlaps has, for each component of a variable in the basis, those in the analysis's domain.
	overlaps map[*core.Var][][]sharing.Place
}

func newProjection(result sharing.Result, f *core.Func) *projection {
	return &projection{result, result.Sets(f), map[*core.Var][][]sharing.Place{}}
}

func (p *projection) own(basis place) []sharing.Place {
	v := basis.Var
	if p.overlaps[v] == nil {
		layout := p.result.Layout(v.Type)
		names := layout.Components()
		for _, components := range basis.layout.Overlaps(layout) {
			var places []sharing.Place
			for _, c := range components {
				places = append(places, sharing.Place{Var: v, Component: names[c]})
			}
			p.overlaps[v] = append(p.overlaps[v], places)
		}
	}
	return p.overlaps[v][basis.component]
}

// at returns a test for whether the analysis lets two of the places share at a point.
// It is quick while the first place stays the same.
func (p *projection) at(point sharing.Point, places []place) func(a, b int) bool {
	set := p.sets[point]
	if set == nil {
		return func(int, int) bool { return false }
	}
	index := map[sharing.Place]int{}
	for i, place := range set.Places {
		index[place] = i
	}
	abstract, hasAbstract := index[sharing.Place{}]
	own, isAbstract := make([][]int, len(places)), make([]bool, len(places))
	for a, place := range places {
		for _, part := range p.own(place) {
			if i, ok := index[part]; ok {
				own[a], isAbstract[a] = append(own[a], i), isAbstract[a] || hasAbstract && set.Has(i, abstract)
			}
		}
	}
	aliases, current := make([]bool, len(set.Places)), -1
	return func(a, b int) bool {
		if a != current {
			current = a
			clear(aliases)
			for _, i := range own[a] {
				for _, j := range set.Aliases[i] {
					aliases[j] = true
				}
			}
		}
		return isAbstract[a] && isAbstract[b] || slices.ContainsFunc(own[b], func(j int) bool { return aliases[j] })
	}
}

// pairCounter counts the pairs of one function.
type pairCounter struct {
	*survey
	fn       *core.Func
	rows     []Row
	onBasis  *projection
	analyses []*projection
	told     map[difference]bool
}

// difference is two variables, and the analyses that alone let some of their parts share.
type difference struct {
	a, b  *core.Var
	under string
}

func (s *survey) countPairs(f *core.Func, rows []Row) {
	basis := s.basis.Unit.Sharing()
	c := pairCounter{survey: s, fn: f, rows: rows, onBasis: newProjection(basis, f), told: map[difference]bool{}}
	for _, run := range s.runs {
		c.analyses = append(c.analyses, newProjection(run.Unit.Sharing(), f))
	}
	live, placesOf := oracle.Points(basis, f), map[*core.Var][]place{}
	for _, point := range pointsInOrder(f.Body) {
		vars, examined := live[point]
		if !examined {
			continue
		}
		var places []place
		for _, v := range vars {
			if _, known := placesOf[v]; !known {
				placesOf[v] = c.components(v)
			}
			places = append(places, placesOf[v]...)
		}
		c.countAt(point, places)
	}
}

// components counts those of a variable in each analysis, and returns those in the basis.
func (c *pairCounter) components(v *core.Var) (places []place) {
	for i, analysis := range c.analyses {
		c.rows[i].Components += len(analysis.result.Layout(v.Type).Components())
	}
	layout := c.onBasis.result.Layout(v.Type)
	for i, name := range layout.Components() {
		places = append(places, place{sharing.Place{Var: v, Component: name}, layout, i})
	}
	return places
}

func (c *pairCounter) countAt(point sharing.Point, places []place) {
	var seen map[[2]sharing.Place]bool
	if observed := c.basis.Observed[c.fn]; observed != nil {
		seen = observed.Pairs[point]
	}
	withinContract := c.onBasis.at(point, places)
	var predicts []func(a, b int) bool
	for i, analysis := range c.analyses {
		predicts = append(predicts, analysis.at(point, places))
		c.rows[i].PairsNative += nativePairs(analysis.sets[point])
	}
	var under []int
	for a, x := range places {
		for b := a; b < len(places); b++ {
			y := places[b]
			if !x.layout.CanShare(x.component, y.layout, y.component) {
				continue
			}
			isObserved := seen != nil && withinContract(a, b) && (seen[[2]sharing.Place{x.Place, y.Place}] || seen[[2]sharing.Place{y.Place, x.Place}])
			under = under[:0]
			for i := range c.rows {
				row := &c.rows[i]
				if isObserved {
					row.PairsObserved++
				}
				if predicts[i](a, b) {
					under = append(under, i)
					if row.PairsPredicted++; seen != nil {
						row.PairsReached++
					}
				}
			}
			if len(under) > 0 && len(under) < len(c.rows) {
				c.tell(point, x, y, under)
			}
		}
	}
}

// tell notes a difference between named variables where it first shows; later points inherit it.
func (c *pairCounter) tell(point sharing.Point, x, y place, under []int) {
	if x.Var.Name == "" || y.Var.Name == "" {
		return
	}
	var key []byte
	for _, analysis := range under {
		key = append(key, byte(analysis>>8), byte(analysis))
	}
	if d := (difference{x.Var, y.Var, string(key)}); !c.told[d] {
		c.told[d] = true
		text := fmt.Sprintf("%s.[%s] may alias %s.[%s]", x.Var.Name, x.Component, y.Var.Name, y.Component)
		if x.Place == y.Place {
			text = fmt.Sprintf("%s.[%s] may have cells", x.Var.Name, x.Component)
		}
		c.claims.add(claim{c.position(point), c.fn.Source, PairKind, text}, under...)
	}
}

func (c *pairCounter) position(point sharing.Point) source.Pos {
	switch {
	case point.After != nil:
		return statementOf(point.After)
	case point.Block == c.fn.Body:
		return c.fn.Pos
	case len(point.Block.Stmts) > 0:
		return statementOf(point.Block.Stmts[0])
	}
	return statementOf(point.Block.Exit)
}

// nativePairs leaves out the pairs with abstract, which no run can show.
func nativePairs(set *sharing.Set) (count int) {
	if set == nil {
		return 0
	}
	for i, aliases := range set.Aliases {
		for _, j := range aliases {
			if j >= i && set.Places[i].Var != nil && set.Places[j].Var != nil {
				count++
			}
		}
	}
	return count
}

// pointsInOrder lists each point after those that lead to it.
func pointsInOrder(body *core.Block) (points []sharing.Point) {
	var visit func(*core.Block)
	visit = func(b *core.Block) {
		points = append(points, sharing.Point{Block: b})
		for _, stmt := range b.Stmts {
			stmt.Blocks(visit)
			points = append(points, sharing.Point{Block: b, After: stmt})
		}
		b.Exit.Blocks(visit)
	}
	visit(body)
	return points
}
