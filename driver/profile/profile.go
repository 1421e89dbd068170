package profile

import (
	"cmp"
	"slices"
	"time"

	"pawns/ir/source"
)

// Profile is what one run cost. Its JSON is the report of pawnsc profile --json.
type Profile struct {
	Program string `json:"program"`
	Config  string `json:"config"`
	Ending
	CPUTime   time.Duration `json:"cpu_ns"`       // as the system counts it, with what no sample covers
	Collector time.Duration `json:"collector_ns"` // a part of Total
	Total     Cost          `json:"total"`        // the sum of Functions, and of Lines
	Functions []Row         `json:"functions"`    // the dearest first
	Lines     []Row         `json:"lines"`

	events []event
}

// Cost is sampled CPU time, and counted allocation.
type Cost struct {
	Time    time.Duration `json:"time_ns"`
	Samples int64         `json:"samples"`
	Cells   int64         `json:"cells"`
	Bytes   int64         `json:"bytes"`
}

func (c Cost) plus(more Cost) Cost {
	return Cost{c.Time + more.Time, c.Samples + more.Samples, c.Cells + more.Cells, c.Bytes + more.Bytes}
}

// Place is a line, and the function in whose text it stands. The rows "(collector)",
// "(allocator)" and "(other)" have no file. A whole function has the line where it starts, if that is known.
type Place struct {
	Function string `json:"function"`
	File     string `json:"file,omitempty"`
	Line     int    `json:"line,omitempty"`

	source *source.File
	start  int // the line of Function
}

// function is the same for all the lines of one, in any build.
func (p Place) function() Place { return Place{Function: p.Function, File: p.File, Line: p.start} }

func (p Place) compare(q Place) int {
	return cmp.Or(cmp.Compare(p.File, q.File), p.Line-q.Line, cmp.Compare(p.Function, q.Function))
}

// Row is the cost of a function or a line, without that of the functions that it calls.
type Row struct {
	Place
	Cost
}

func (p *Profile) summarise(events []event) {
	functions, lines := map[Place]Cost{}, map[Place]Cost{}
	for _, e := range events {
		line := e.stack[0]
		lines[line], functions[line.function()] = lines[line].plus(e.Cost), functions[line.function()].plus(e.Cost)
		p.Total = p.Total.plus(e.Cost)
	}
	p.events, p.Functions, p.Lines = events, rowsOf(functions), rowsOf(lines)
	p.Collector = functions[Place{Function: collectorRow}].Time
}

func rowsOf(costs map[Place]Cost) []Row {
	rows := make([]Row, 0, len(costs))
	for place, cost := range costs {
		rows = append(rows, Row{place, cost})
	}
	slices.SortFunc(rows, func(a, b Row) int {
		return cmp.Or(cmp.Compare(b.Time, a.Time), cmp.Compare(b.Bytes, a.Bytes), a.compare(b.Place))
	})
	return rows
}
