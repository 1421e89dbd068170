package precision

import (
	"slices"
	"time"

	"pawns/driver"
	"pawns/ir/core"
	"pawns/ir/source"
	"pawns/passes/oracle"
	"pawns/passes/sharing"
)

// survey counts one program.
type survey struct {
	report  *Report
	program string
	basis   *driver.Watched   // its run is the one that all are measured against
	runs    []*driver.Watched // by analysis

	functions []Function
	claims    claims
}

// count returns the program's totals, and adds its disagreements and faults to the report.
func (s *survey) count(program *core.Program, tallies []*tally) []Row {
	for _, f := range program.Funcs {
		if f.Body != nil && !f.Pos.IsBundled() {
			rows := s.rows(f.Pos, f.Source)
			s.countPairs(f, rows)
			s.countMarks(f, rows)
			s.countTooLarge(f, rows)
		}
	}
	for i, run := range s.runs {
		s.countErrors(i, run)
		s.countFaults(i, run)
	}
	s.addCells(program, tallies)
	s.report.Disagreements = append(s.report.Disagreements, s.claims.disagreements(s.report.names())...)

	// A file's functions stay together, in the order in which the files were met.
	firstOf := map[string]int{}
	for i, f := range slices.Backward(s.functions) {
		firstOf[f.File] = i
	}
	slices.SortStableFunc(s.functions, func(a, b Function) int { return firstOf[a.File] - firstOf[b.File] })

	totals := s.report.emptyRows()
	for _, function := range s.functions {
		addRows(totals, function.Domains)
	}
	for i, run := range s.runs {
		totals[i].Seconds = 0 // The whole check is more than its functions.
		for _, timing := range run.Timings {
			totals[i].Seconds += timing.Duration.Seconds()
		}
	}
	return totals
}

// rows returns the counts of the source function of that name in the file of pos.
func (s *survey) rows(pos source.Pos, name string) []Row {
	file := pos.FileName()
	i := slices.IndexFunc(s.functions, func(f Function) bool { return f.Name == name && f.File == file })
	if i < 0 {
		f := Function{s.program, file, name, s.report.emptyRows(), pos.IsBundled() || name == compilersOwn}
		i, s.functions = len(s.functions), append(s.functions, f)
	}
	return s.functions[i].Domains
}

func (s *survey) countTooLarge(f *core.Func, rows []Row) {
	add := func(run *driver.Watched, row *Row) {
		for _, t := range sharing.TooLargeIn(run.Unit.Sharing(), f) {
			if found := (TooLarge{s.program, row.Name, t}); !slices.Contains(s.report.TooLarge, found) {
				s.report.TooLarge, row.TypesTooLarge = append(s.report.TooLarge, found), row.TypesTooLarge+1
			}
		}
	}
	add(s.basis, &Row{})
	for i, run := range s.runs {
		add(run, &rows[i])
	}
}

func (s *survey) countErrors(analysis int, run *driver.Watched) {
	for _, d := range run.Diagnostics {
		if !d.Code.IsWarning() {
			s.rows(d.Pos, d.Function)[analysis].Errors++
			s.claims.add(claim{d.Pos, d.Function, ErrorKind, "error[" + string(d.Code) + "]: " + d.Message}, analysis)
		}
	}
}

// countFaults reads the analysis's own run, so no miss is hidden by the change of basis.
func (s *survey) countFaults(analysis int, run *driver.Watched) {
	for _, fault := range run.Faults {
		if run.Accepted {
			s.report.Faults = append(s.report.Faults, fault.String()+" (under "+s.report.Domains[analysis].Name+")")
		}
		if fault.Kind != oracle.MissedAlias {
			continue
		}
		if row := &s.rows(fault.Pos, fault.Function)[analysis]; run.Accepted {
			row.PairsMissed++
		} else {
			row.PairsMissedRejected++
		}
	}
}

// mark is a variable at a statement of the source, which may be several of Core.
type mark struct {
	statement source.Pos
	v         *core.Var
}

func statementOf(n core.Node) source.Pos {
	if statement := n.At().Statement; statement != nil {
		return statement.Pos
	}
	return n.At().Pos
}

func (s *survey) countMarks(f *core.Func, rows []Row) {
	needed, completed := map[mark]bool{}, map[core.Node]bool{}
	if seen := s.basis.Observed[f]; seen != nil {
		for stmt, places := range seen.Changed {
			for place := range places {
				needed[mark{statementOf(stmt), place.Var}] = true
			}
		}
		for at := range seen.Pairs {
			completed[at.After] = true
		}
	}
	for i, run := range s.runs {
		start := time.Now()
		required := run.Unit.Sharing().Marks(f)
		rows[i].Seconds += time.Since(start).Seconds()
		reached := map[mark]bool{}
		for _, r := range required {
			m := mark{statementOf(r.Node), r.Var}
			reached[m] = reached[m] || completed[r.Node]
		}
		for m, isReached := range reached {
			rows[i].MarksRequired++
			remark := ", and a run needed it"
			if !needed[m] {
				rows[i].MarksUnneeded++
				if remark = ", and no run needed it"; !isReached {
					rows[i].MarksUnreached++
					remark = ""
				}
			}
			s.claims.add(claim{m.statement, f.Source, MarkKind, "`" + nameOf(m.v) + "` must be marked" + remark}, i)
		}
	}
}
