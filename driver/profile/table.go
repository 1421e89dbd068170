package profile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"pawns/driver/internal/report"
	"pawns/driver/table"
)

// fewSamples is the number below which a share of the time may be ten points out.
const fewSamples = 100

// Table is the report for people. Each of its lists has the top rows, or for 0 all.
func (p *Profile) Table(top int) string {
	functions := p.list(p.Functions, top, []string{"function", "defined at"}, func(Place) string { return "" })
	inSource := slices.DeleteFunc(slices.Clone(p.Lines), func(r Row) bool { return r.File == "" })
	return p.summary() + functions + p.list(inSource, top, []string{"function", "line"}, Place.text)
}

func (p *Profile) summary() string {
	text := fmt.Sprintf("%s (%s): %.3f s of CPU time, %s in the collector; %s cells of %s bytes in all\n", report.Printable(p.Program), p.Config,
		p.CPUTime.Seconds(), percent(p.Collector, p.Total.Time), grouped(p.Total.Cells), grouped(p.Total.Bytes))
	if p.Total.Samples < fewSamples {
		text += fmt.Sprintf("The times are rough: the run was so short that it has %s.\n", counted(p.Total.Samples, "sample"))
	}
	if missed := p.CPUTime - p.Total.Time; missed > p.CPUTime/10+50*time.Millisecond {
		text += fmt.Sprintf("No sample covers %.3f s, such as that of other threads and processes.\n", missed.Seconds())
	}
	return text
}

// list sets rows in columns, each with a remark after it.
func (p *Profile) list(rows []Row, top int, headings []string, remark func(Place) string) string {
	if len(rows) == 0 {
		return ""
	}
	shown := foremost(rows, top, func(r Row) float64 { return max(share(r.Time, p.Total.Time), share(r.Bytes, p.Total.Bytes)) })
	cells := [][]string{append(headings, "seconds", "time", "cells", "bytes")}
	for _, r := range shown {
		cells = append(cells, []string{r.Function, r.where(), seconds(r.Time), percent(r.Time, p.Total.Time), grouped(r.Cells), grouped(r.Bytes)})
	}
	lines := strings.Split(table.Align(2, cells), "\n")
	for i, r := range shown {
		lines[i+1] = strings.TrimRight(lines[i+1]+"  "+remark(r.Place), " ")
	}
	return "\n" + strings.Join(lines, "\n") + omitted(len(rows)-len(shown))
}

// foremost keeps the top rows by weight, in their order. So one that takes no time but allocates much is not lost.
func foremost[T comparable](rows []T, top int, weight func(T) float64) []T {
	if top <= 0 || len(rows) <= top {
		return rows
	}
	heaviest := slices.SortedStableFunc(slices.Values(rows), func(a, b T) int { return cmp.Compare(weight(b), weight(a)) })[:top]
	return slices.DeleteFunc(slices.Clone(rows), func(r T) bool { return !slices.Contains(heaviest, r) })
}

func omitted(rows int) string {
	if rows == 0 {
		return ""
	}
	return fmt.Sprintf("and %d more, which --top=0 shows\n", rows)
}

func (p Place) where() string {
	if p.Line == 0 {
		return report.Printable(p.File)
	}
	return fmt.Sprint(report.Printable(p.File), ":", p.Line)
}

// text is the start of the line.
func (p Place) text() string {
	const widest = 44
	if p.Line < 1 || p.Line > p.source.At(len(p.source.Text)).Line() { // as after a #line in C
		return ""
	}
	text := []rune(strings.Join(strings.Fields(p.source.LineText(p.Line)), " "))
	if len(text) > widest {
		text = append(text[:widest-3], []rune("...")...)
	}
	return report.Printable(string(text))
}

func share[N ~int64](part, whole N) float64 { return float64(part) / float64(max(whole, 1)) }

func percent(part, whole time.Duration) string { return fmt.Sprintf("%.1f%%", 100*share(part, whole)) }

func seconds(t time.Duration) string { return fmt.Sprintf("%.3f", t.Seconds()) }

// grouped puts commas between the thousands.
func grouped(n int64) string {
	if -1000 < n && n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), max(n%1000, -(n%1000)))
}

func counted(n int64, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprint(n, " ", noun, "s")
}
