package precision

import (
	"bytes"
	"cmp"
	"errors"
	"maps"
	"math"
	"slices"

	"pawns/driver"
	"pawns/ir/core"
	"pawns/ir/interp"
	"pawns/ir/source"
	"pawns/passes"
)

// tally is the cells that one run of an optimised program built.
type tally struct {
	outcome Outcome
	// total includes static cells. The optimiser moves cells between the heap and
	// elsewhere, so it says how far a run got in terms that all builds share.
	total  int
	bySite map[source.Pos]*Cells
}

// countCells optimises a program under each analysis, runs it, and sets that against a control
// without the passes that save cells. There are no tallies if the optimiser refuses the program.
func (p *Plan) countCells(program Program) (tallies []*tally, _ Outcome, _ error) {
	var compilers []*driver.Compiler
	for _, setup := range p.Setups {
		compilers = append(compilers, p.optimiser(setup))
	}
	// The rows that have the plan's pipeline share a control.
	controls, shared := make([]int, len(p.Setups)), -1
	for i, setup := range p.Setups {
		if controls[i] = shared; setup.Pipeline != nil || shared < 0 {
			control := p.optimiser(Setup{Pipeline: setup.Pipeline})
			control.Disabled = control.SavingPasses()
			controls[i], compilers = len(compilers), append(compilers, control)
		}
		if setup.Pipeline == nil {
			shared = controls[i]
		}
	}
	var builds []*driver.Result
	ending, fewest := Finished, math.MaxInt
	for _, compiler := range compilers {
		build, err := compiler.Prepare(program.Source)
		if errors.Is(err, driver.ErrRejected) {
			return nil, Rejected, nil
		} else if err != nil {
			return nil, "", err
		}
		t, err := p.tally(build, program, math.MaxInt)
		if err != nil {
			return nil, "", err
		}
		if ending != OutOfSteps {
			ending = t.outcome
		}
		builds, tallies, fewest = append(builds, build), append(tallies, t), min(fewest, t.total)
	}
	// Runs that are cut short get unequally far.
	for i := range tallies {
		if ending == OutOfSteps && tallies[i].total > fewest {
			var err error
			if tallies[i], err = p.tally(builds[i], program, fewest); err != nil {
				return nil, "", err
			}
		}
	}
	for i, control := range controls {
		tallies[i].setAgainst(tallies[control])
	}
	return tallies[:len(controls)], ending, nil
}

// optimiser compiles at -O2 whatever the verdict of the analysis, since another has accepted the program.
func (p *Plan) optimiser(setup Setup) *driver.Compiler {
	pipeline := slices.Clone(p.pipelineOf(setup))
	after := len(pipeline)
	for pipeline[after-1].Stage != passes.Analyse {
		after--
	}
	overrule := passes.Pass{Name: "overrule-checks", Stage: passes.Analyse, Run: func(u *passes.Unit) error {
		u.Diagnostics = source.Diagnostics{}
		return nil
	}}
	options := driver.Options{Level: 2, Analysis: setup.Analysis, ImportPath: p.ImportPath}
	return &driver.Compiler{Options: options, Pipeline: slices.Insert(pipeline, after, overrule)}
}

// tally runs a build, and counts its first cells up to a limit.
func (p *Plan) tally(build *driver.Result, program Program, limit int) (*tally, error) {
	t := &tally{outcome: Finished, bySite: map[source.Pos]*Cells{}}
	built := func(site source.Pos, where interp.Placement) {
		if t.total < limit {
			t.add(site, where)
		}
	}
	status, err := build.Interpret(interp.Options{Stdin: bytes.NewReader(program.Input), Steps: p.Steps, Built: built})
	if errors.Is(err, interp.ErrSteps) {
		t.outcome, err = OutOfSteps, nil
	} else if status != 0 {
		t.outcome = Failed
	}
	return t, err
}

func (t *tally) at(site source.Pos) *Cells {
	if t.bySite[site] == nil {
		t.bySite[site] = &Cells{}
	}
	return t.bySite[site]
}

func (t *tally) add(site source.Pos, where interp.Placement) {
	switch t.total++; where {
	case interp.OnHeap:
		t.at(site).CellsAllocated++
	case interp.Reused:
		t.at(site).CellsReused++
	case interp.OnStack:
		t.at(site).CellsOnStack++
	}
}

// setAgainst works out the savings. Those of one function may be at two sites, since each build has its own.
func (t *tally) setAgainst(control *tally) {
	for _, cells := range t.bySite {
		cells.AllocationsSaved = -cells.CellsAllocated
	}
	for site, cells := range control.bySite {
		t.at(site).AllocationsSaved += cells.CellsAllocated
	}
}

// landmark is a position that is known to be in a source function.
type landmark struct {
	pos      source.Pos
	function string
}

// comparePositions goes by the names of files, since each build reads its own.
func comparePositions(a, b source.Pos) int {
	return cmp.Or(cmp.Compare(a.FileName(), b.FileName()), a.Offset-b.Offset)
}

// compilersOwn stands for the function of a cell that has no place in the source.
const compilersOwn = "(compiler)"

// addCells gives each cell to the function in whose text it is built, wherever that was inlined.
func (s *survey) addCells(program *core.Program, tallies []*tally) {
	var landmarks []landmark
	for _, f := range program.Funcs {
		landmarks = append(landmarks, landmark{f.Pos, f.Source})
		if f.Body != nil {
			core.Walk(f.Body, func(n core.Node) { landmarks = append(landmarks, landmark{n.At().Pos, f.Source}) })
		}
	}
	slices.SortStableFunc(landmarks, func(a, b landmark) int { return comparePositions(a.pos, b.pos) })
	for analysis, t := range tallies {
		for _, site := range slices.SortedFunc(maps.Keys(t.bySite), comparePositions) {
			at, exact := slices.BinarySearchFunc(landmarks, site, func(l landmark, site source.Pos) int { return comparePositions(l.pos, site) })
			if !exact {
				at--
			}
			function := compilersOwn
			if at >= 0 && site.IsValid() && landmarks[at].pos.FileName() == site.FileName() {
				function = landmarks[at].function
			}
			addCounts(&s.rows(site, function)[analysis], &Row{Cells: t.bySite[site]})
		}
	}
	for _, function := range s.functions { // The others built none, which is a figure too.
		for analysis := range tallies {
			addCounts(&function.Domains[analysis], &Row{Cells: &Cells{}})
		}
	}
}
