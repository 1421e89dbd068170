package precision

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode/utf8"
)

// JSON returns the report as one object, on one line.
func (r *Report) JSON() string {
	text, _ := json.Marshal(r) // Every field has a form in JSON.
	return string(text) + "\n"
}

// CSV returns a record for each analysis; or, if the report has Functions, for each of those and each analysis.
func (r *Report) CSV() string {
	heading := []string{"name"}
	for _, column := range columns() {
		heading = append(heading, column.key)
	}
	records := [][]string{append(heading, "seconds")}
	if len(r.Functions) == 0 {
		records = append(records, cells(nil, r.Domains, columns(), 6)...)
	} else {
		records[0] = append([]string{"program", "file", "function"}, records[0]...)
	}
	for _, f := range r.Functions {
		records = append(records, cells([]string{f.Program, f.File, f.Name}, f.Domains, columns(), 6)...)
	}
	var text strings.Builder
	csv.NewWriter(&text).WriteAll(records) // A Builder does not fail.
	return text.String()
}

// cells returns a record for each row, which starts with the labels.
func cells(labels []string, rows []Row, shown []column, decimals int) (records [][]string) {
	for _, row := range rows {
		record := append(slices.Clone(labels), row.Name)
		for _, column := range shown {
			record = append(record, strconv.Itoa(*column.of(&row.Counts)))
		}
		records = append(records, append(record, strconv.FormatFloat(row.Seconds, 'f', decimals, 64)))
	}
	return records
}

// Table returns the report as text: the totals, the functions if it has them, how
// the figures came about, and the disagreements.
func (r *Report) Table() string {
	shown := slices.DeleteFunc(columns(), func(c column) bool {
		return c.rare && !slices.ContainsFunc(r.Domains, func(row Row) bool { return *c.of(&row.Counts) != 0 })
	})
	text := align([]string{"domain"}, shown, cells(nil, r.Domains, shown, 3))
	for rest := r.Functions; len(rest) > 0; {
		first := rest[0]
		var records [][]string
		for ; len(rest) > 0 && rest[0].File == first.File && rest[0].Program == first.Program; rest = rest[1:] {
			rows := cells([]string{""}, rest[0].Domains, shown, 5)
			rows[0][0] = rest[0].Name
			records = append(records, rows...)
		}
		if text += "\n" + first.File; first.File != first.Program {
			text += ", in " + first.Program
		}
		text += "\n" + align([]string{"function", "domain"}, shown, records)
	}
	return text + "\n" + r.method() + r.disagreements()
}

// align sets the labels to the left and the figures to the right, under a heading of two lines.
func align(labels []string, shown []column, records [][]string) string {
	upper, lower := make([]string, len(labels)), slices.Clone(labels)
	for _, column := range shown {
		upper, lower = append(upper, column.group), append(lower, column.label)
	}
	records = append([][]string{append(upper, ""), append(lower, "seconds")}, records...)
	widths := make([]int, len(labels))
	for _, record := range records {
		for i := range widths {
			widths[i] = max(widths[i], utf8.RuneCountInString(record[i]))
		}
	}
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 0, ' ', tabwriter.AlignRight)
	for _, record := range records {
		for i, width := range widths {
			record[i] = fmt.Sprintf("%-*s", width, record[i])
		}
		fmt.Fprintln(table, strings.Join(record, "\t  ")+"\t")
	}
	table.Flush()
	first, rest, _ := strings.Cut(text.String(), "\n")
	return strings.TrimRight(first, " ") + "\n" + rest
}

func (r *Report) method() string {
	text := fmt.Sprintf("Pairs other than native and missed are counted in the components of %s, so they compare across rows.\n", r.Basis)
	text += fmt.Sprintf("Each run had a budget of %d steps, and its oracle one of %d.\n", r.Steps, r.Work)
	for _, note := range []struct {
		outcome Outcome
		text    string
	}{
		{Finished, "Watched to the end"},
		{Failed, "Watched until it failed"},
		{OutOfSteps, "Watched until the steps ran out"},
		{OutOfWork, "Watched until the oracle's budget ran out"},
		{Unsafe, "Stopped at a value of the wrong shape"},
		{NoMain, "Analysed only, for lack of a main"},
		{NeedsC, "Analysed only, since main can reach C"},
		{Invalid, "Left out, for errors that come before the analysis"},
	} {
		var names []string
		for _, file := range r.Files {
			if file.Outcome == note.outcome {
				names = append(names, cmp.Or(file.Reason, file.Name))
			}
		}
		switch {
		case len(names) == 1:
			text += note.text + ": " + names[0] + "\n"
		case len(names) > 1 && note.outcome == Finished:
			text += fmt.Sprintf("%s: %d programs\n", note.text, len(names))
		case len(names) > 1:
			text += note.text + ":\n    " + strings.Join(names, "\n    ") + "\n"
		}
	}
	return text
}

// maxPairsListed keeps the many disagreements on pairs from burying the few that decide a verdict.
const maxPairsListed = 10

func (r *Report) disagreements() string {
	if len(r.Domains) < 2 || r.IsEmpty() {
		return ""
	} else if len(r.Disagreements) == 0 {
		return "\nThe analyses agree on every error, mark and pair of named variables.\n"
	}
	var text strings.Builder
	for _, kind := range []Kind{ErrorKind, MarkKind, PairKind} {
		list := slices.DeleteFunc(slices.Clone(r.Disagreements), func(d Disagreement) bool { return d.Kind != kind })
		if len(list) > 0 {
			fmt.Fprintf(&text, "\nStatements on which the analyses disagree about %ss:\n", kind)
		}
		for i, d := range list {
			if kind == PairKind && i == maxPairsListed && len(r.Functions) == 0 {
				fmt.Fprintf(&text, "... and %d more, which --by-function and --json list\n", len(list)-i)
				break
			}
			fmt.Fprintf(&text, "%s:%d:%d: in `%s`, %s\n    under %s; not under %s\n",
				d.File, d.Line, d.Column, d.Function, d.Claim, strings.Join(d.Under, ", "), strings.Join(d.NotUnder, ", "))
		}
	}
	return text.String()
}
