package precision

// column is one of the whole numbers of Counts. Totals, the table and CSV all read this list.
type column struct {
	key          string // as in JSON
	group, label string // the two lines of its heading
	of           func(*Counts) *int
	rare         bool // the table leaves it out while it is zero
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
	}
}

func addRows(totals, rows []Row) {
	for i := range rows {
		for _, column := range columns() {
			*column.of(&totals[i].Counts) += *column.of(&rows[i].Counts)
		}
		totals[i].Seconds += rows[i].Seconds
	}
}
