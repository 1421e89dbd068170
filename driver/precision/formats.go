package precision

import (
	"encoding/csv"
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"pawns/driver/table"
)

// JSON returns the report as one object, on one line.
func (r *Report) JSON() string {
	text, _ := json.Marshal(r) // Every field has a form in JSON.
	return string(text) + "\n"
}

// CSV returns a record for each analysis; or, if the report has Functions, for each of those and each analysis.
func (r *Report) CSV() string {
	split := slices.IndexFunc(columns(), func(c column) bool { return c.last })
	first, last := columns()[:split], columns()[split:]
	heading := []string{"name"}
	for _, column := range first {
		heading = append(heading, column.key)
	}
	heading = append(heading, "seconds")
	for _, column := range cellColumns() {
		heading = append(heading, column.key)
	}
	for _, column := range last {
		heading = append(heading, column.key)
	}
	records := [][]string{heading}
	add := func(rows []Row, labels ...string) {
		for _, row := range rows {
			records = append(records, slices.Concat(labels, []string{row.Name}, row.countFigures(first, 6), row.cellFigures(), row.wholeFigures(last)))
		}
	}
	if len(r.Functions) == 0 {
		add(r.Domains)
	} else {
		records[0] = append([]string{"program", "file", "function"}, heading...)
	}
	for _, f := range r.Functions {
		add(f.Domains, f.Program, f.File, f.Name)
	}
	var text strings.Builder
	csv.NewWriter(&text).WriteAll(records) // A Builder does not fail.
	return text.String()
}

func (r Row) wholeFigures(shown []column) (figures []string) {
	for _, column := range shown {
		figures = append(figures, strconv.Itoa(*column.of(&r.Counts)))
	}
	return figures
}

func (r Row) countFigures(shown []column, decimals int) []string {
	return append(r.wholeFigures(shown), strconv.FormatFloat(r.Seconds, 'f', decimals, 64))
}

// cellFigures are blank for a row without Cells.
func (r Row) cellFigures() []string {
	figures := make([]string, len(cellColumns()))
	for i, column := range cellColumns() {
		if r.Cells != nil {
			figures[i] = strconv.Itoa(*column.of(r.Cells))
		}
	}
	return figures
}

// Table returns the report as text: the totals, the functions if it has them, how
// the figures came about, and the disagreements.
func (r *Report) Table() string {
	shown := slices.DeleteFunc(columns(), func(c column) bool {
		return c.rare && !slices.ContainsFunc(r.Domains, func(row Row) bool { return *c.of(&row.Counts) != 0 })
	})
	totals := []Function{{Domains: r.Domains}}
	text := countLayout(shown, 3).table("", totals)
	if len(r.Domains) > 0 && r.Domains[0].Cells != nil {
		text += "\n" + cellLayout().table("", totals)
	}
	for rest := r.Functions; len(rest) > 0; {
		first := rest[0]
		end := slices.IndexFunc(rest, func(f Function) bool { return f.File != first.File || f.Program != first.Program })
		if end < 0 {
			end = len(rest)
		}
		if text += "\n" + first.File; first.File == "" {
			text += first.Program
		} else if first.File != first.Program {
			text += ", in " + first.Program
		}
		text, rest = text+"\n"+functionTables(rest[:end], shown), rest[end:]
	}
	return text + "\n" + r.method() + r.disagreements()
}

// functionTables gives the counts of the functions that were analysed, and the cells of those that built any.
func functionTables(functions []Function, shown []column) string {
	analysed := slices.DeleteFunc(slices.Clone(functions), func(f Function) bool { return f.cellsOnly })
	building := slices.DeleteFunc(slices.Clone(functions), func(f Function) bool {
		return !slices.ContainsFunc(f.Domains, func(row Row) bool { return row.Cells != nil && *row.Cells != Cells{} })
	})
	var tables []string
	if len(analysed) > 0 {
		tables = append(tables, countLayout(shown, 5).table("function", analysed))
	}
	if len(building) > 0 {
		tables = append(tables, cellLayout().table("function", building))
	}
	return strings.Join(tables, "\n")
}

// layout is the figures of a table, under a heading of two lines.
type layout struct {
	upper, lower []string
	figures      func(Row) []string
}

func countLayout(shown []column, decimals int) (l layout) {
	for _, column := range shown {
		l.upper, l.lower = append(l.upper, column.group), append(l.lower, column.label)
	}
	return layout{append(l.upper, ""), append(l.lower, "seconds"), func(row Row) []string { return row.countFigures(shown, decimals) }}
}

func cellLayout() (l layout) {
	for _, column := range cellColumns() {
		l.upper, l.lower = append(l.upper, column.group), append(l.lower, column.label)
	}
	return layout{l.upper, l.lower, Row.cellFigures}
}

// table has the rows of each function, whose name stands under the label.
func (l layout) table(label string, functions []Function) string {
	records := [][]string{append([]string{"", ""}, l.upper...), append([]string{label, "domain"}, l.lower...)}
	for _, f := range functions {
		name := f.Name
		for _, row := range f.Domains {
			records, name = append(records, append([]string{name, row.Name}, l.figures(row)...)), ""
		}
	}
	return table.Align(2, records)
}
