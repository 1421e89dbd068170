package precision

import "cmp"

// column is one of the whole numbers of Counts. Totals, the table and CSV all read this list.
type column struct {
	key          string // as in JSON
	group, label string // the two lines of its heading
	of           func(*Counts) *int
	rare         bool // the table leaves it out while it is zero
	last         bool // CSV has it after the cells, so that the other fields keep their places
}

func columns() []column {
	return []column{
		{key: "components", label: "components", of: func(c *Counts) *int { return &c.Components }},
		{key: "pairs_native", group: "pairs", label: "native", of: func(c *Counts) *int { return &c.PairsNative }},
		{key: "pairs_predicted", group: "pairs", label: "predicted", of: func(c *Counts) *int { return &c.PairsPredicted }},
		{key: "pairs_reached", group: "pairs", label: "reached", of: func(c *Counts) *int { return &c.PairsReached }},
		{key: "pairs_observed", group: "pairs", label: "observed", of: func(c *Counts) *int { return &c.PairsObserved }},
		{key: "pairs_missed", group: "pairs", label: "missed", of: func(c *Counts) *int { return &c.PairsMissed }},
		{key: "pairs_missed_in_rejected", group: "missed in", label: "rejected", of: func(c *Counts) *int { return &c.PairsMissedRejected }, rare: true},
		{key: "marks_required", group: "marks", label: "required", of: func(c *Counts) *int { return &c.MarksRequired }},
		{key: "marks_unneeded", group: "marks", label: "unneeded", of: func(c *Counts) *int { return &c.MarksUnneeded }},
		{key: "marks_unreached", group: "marks", label: "unreached", of: func(c *Counts) *int { return &c.MarksUnreached }},
		{key: "errors", label: "errors", of: func(c *Counts) *int { return &c.Errors }},
		{key: "types_too_large", group: "types", label: "too large", of: func(c *Counts) *int { return &c.TypesTooLarge }, rare: true, last: true},
	}
}

// cellColumn is a column of Cells.
type cellColumn struct {
	key, group, label string
	of                func(*Cells) *int
}

func cellColumns() []cellColumn {
	return []cellColumn{
		{"cells_allocated", "cells", "allocated", func(c *Cells) *int { return &c.CellsAllocated }},
		{"cells_reused", "cells", "reused", func(c *Cells) *int { return &c.CellsReused }},
		{"cells_on_stack", "cells", "on stack", func(c *Cells) *int { return &c.CellsOnStack }},
		{"allocations_saved", "allocations", "saved", func(c *Cells) *int { return &c.AllocationsSaved }},
	}
}

func addRows(totals, rows []Row) {
	for i := range rows {
		addCounts(&totals[i], &rows[i])
	}
}

func addCounts(total, row *Row) {
	for _, column := range columns() {
		*column.of(&total.Counts) += *column.of(&row.Counts)
	}
	total.Seconds += row.Seconds
	if row.Cells == nil {
		return
	}
	total.Cells = cmp.Or(total.Cells, &Cells{})
	for _, column := range cellColumns() {
		*column.of(total.Cells) += *column.of(row.Cells)
	}
}
