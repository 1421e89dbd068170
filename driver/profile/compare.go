package profile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"pawns/driver/table"
)

// Comparison is two runs of one program. Its JSON is the report of pawnsc profile --json for two configurations.
type Comparison struct {
	Profiles    [2]*Profile  `json:"profiles"`
	Differences []Difference `json:"differences"` // the largest in time first
}

// Difference is what a function cost in each run.
type Difference struct {
	Place
	Costs [2]Cost `json:"costs"`
}

func (d Difference) time() time.Duration { return d.Costs[1].Time - d.Costs[0].Time }
func (d Difference) bytes() int64        { return d.Costs[1].Bytes - d.Costs[0].Bytes }

// withinChance reports whether the times differ by under two standard errors, where each sample is a chance event.
func (d Difference) withinChance() bool {
	both := d.Costs[0].plus(d.Costs[1])
	return float64(d.time().Abs()) < 2*float64(both.Time)/math.Sqrt(float64(max(both.Samples, 1)))
}

// Compare lists the functions whose costs differ.
func Compare(first, second *Profile) *Comparison {
	c, costs := &Comparison{[2]*Profile{first, second}, []Difference{}}, map[Place][2]Cost{}
	for i, p := range c.Profiles {
		for _, row := range p.Functions {
			pair := costs[row.Place]
			pair[i] = row.Cost
			costs[row.Place] = pair
		}
	}
	for place, pair := range costs {
		if pair[0] != pair[1] {
			c.Differences = append(c.Differences, Difference{place, pair})
		}
	}
	slices.SortFunc(c.Differences, func(a, b Difference) int {
		return cmp.Or(cmp.Compare(b.time().Abs(), a.time().Abs()), cmp.Compare(magnitude(b.bytes()), magnitude(a.bytes())), a.compare(b.Place))
	})
	return c
}

func magnitude(n int64) int64 { return max(n, -n) }

// Table is the report for people, with the top differences, or for 0 all.
func (c *Comparison) Table(top int) string {
	first, second := c.Profiles[0], c.Profiles[1]
	text, both := first.summary()+second.summary()+"\n", first.Total.plus(second.Total)
	if len(c.Differences) == 0 {
		return text + "No function differs.\n"
	}
	shown := foremost(c.Differences, top, func(d Difference) float64 {
		return max(share(d.time().Abs(), both.Time), share(magnitude(d.bytes()), both.Bytes))
	})
	cells := [][]string{{"function", "defined at", first.Config, second.Config, "seconds", "cells", "bytes"}}
	for _, d := range shown {
		change := fmt.Sprintf("%+.3f", d.time().Seconds())
		if d.withinChance() {
			change = "~" + change
		}
		cells = append(cells, []string{d.Function, d.where(), seconds(d.Costs[0].Time), seconds(d.Costs[1].Time), change,
			signed(d.Costs[1].Cells - d.Costs[0].Cells), signed(d.bytes())})
	}
	return text + table.Align(2, cells) + omitted(len(c.Differences)-len(shown)) +
		fmt.Sprintf("\nThe last three columns are %s minus %s. A ~ marks a time that chance could explain.\n", second.Config, first.Config)
}

func signed(n int64) string {
	if n > 0 {
		return "+" + grouped(n)
	}
	return grouped(n)
}
