package bench

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"pawns/bench/chart"
	"pawns/driver/table"
)

const kilobyte, megabyte = 1e3, 1e6

// Table returns the report as text: a row for each result, and then one for each configuration.
func (r *Report) Table() string {
	text := align(2, r.resultRows())
	if len(r.Programs) > 1 && len(r.Configs) > 1 {
		text += "\n" + align(1, r.summaryRows())
	}
	legend := "\nCPU is the median time, ± its 95% confidence interval; ~ marks no significant difference.\n"
	if r.Runs < RunsForInterval {
		legend = "\nCPU is the median time.\n"
	}
	if r.hasRivals() {
		legend += "vs peers is the ratio to the faster of OCaml and GHC.\n"
	}
	for _, note := range r.Notes {
		legend += "Note: " + note + ".\n"
	}
	return text + legend
}

func (r *Report) hasRivals() bool {
	return slices.ContainsFunc(r.Results, func(result *Result) bool { return result.VsPeers > 0 })
}

func (r *Report) resultRows() [][]string {
	rows := [][]string{{"program", "config", "CPU s", "±", "vs " + r.Baseline, "vs peers", "peak MB",
		"minor", "major", "GC s", "alloc MB", "saved MB", "pawnsc s", "tools s", "code kB"}}
	for i, result := range r.Results {
		row := []string{result.Program, result.Config}
		if i > 0 && r.Results[i-1].Program == result.Program {
			row[0] = ""
		}
		rows = append(rows, append(row, result.cells()...))
	}
	return rows
}

func (r *Result) cells() []string {
	if r.Failure != "" {
		return []string{"FAILED"}
	}
	spread, ratio, heap := "", figure("%.2f", r.VsBaseline), make([]string, 5)
	if i := r.CPUInterval; i != nil && r.CPUSeconds > 0 {
		spread = fmt.Sprintf("%.0f%%", 100*max(i.High-r.CPUSeconds, r.CPUSeconds-i.Low)/r.CPUSeconds)
		if r.PValue > 1-confidence {
			ratio = "~" + ratio
		}
	}
	if h := r.Heap; h != nil {
		heap = []string{fmt.Sprint(h.Minor), fmt.Sprint(h.Major), fmt.Sprintf("%.3f", h.GCSeconds), megabytes(&h.AllocatedBytes), megabytes(r.SavedBytes)}
	}
	return slices.Concat(
		[]string{fmt.Sprintf("%.3f", r.CPUSeconds), spread, ratio, figure("%.2f", r.VsPeers), figure("%.1f", float64(r.PeakBytes)/megabyte)},
		heap,
		[]string{figure("%.3f", r.PawnscSeconds), figure("%.2f", r.ToolSeconds), figure("%.1f", float64(r.CodeBytes)/kilobyte)})
}

func (r *Report) summaryRows() [][]string {
	rows := [][]string{{"config", "geomean vs " + r.Baseline, "worst", "on", "geomean vs peers", "worst", "on"}}
	for _, summary := range r.Summaries {
		row := []string{summary.Config}
		for _, ratios := range []Ratios{summary.VsBaseline, summary.VsPeers} {
			mean := figure("%.2f", ratios.Geomean)
			if ratios.Count > 0 && ratios.Count < len(r.Programs) {
				mean = fmt.Sprintf("(%d of %d) %s", ratios.Count, len(r.Programs), mean)
			}
			row = append(row, mean, figure("%.2f", ratios.Worst), ratios.WorstProgram)
		}
		if summary.Config == r.Baseline {
			row[2], row[3] = "", ""
		}
		rows = append(rows, row)
	}
	return rows
}

// figure leaves blank a figure that does not apply.
func figure(format string, value float64) string {
	if value == 0 {
		return ""
	}
	return fmt.Sprintf(format, value)
}

// megabytes is blank for no figure, and 0 only for no bytes at all.
func megabytes(bytes *int64) string {
	switch {
	case bytes == nil:
		return ""
	case *bytes == 0:
		return "0"
	case *bytes < megabyte:
		return fmt.Sprintf("%.3f", float64(*bytes)/megabyte)
	}
	return fmt.Sprintf("%.1f", float64(*bytes)/megabyte)
}

// align drops the columns that have only a heading.
func align(left int, rows [][]string) string {
	for i := range rows[0] {
		if !slices.ContainsFunc(rows[1:], func(row []string) bool { return i < len(row) && row[i] != "" }) {
			rows[0][i] = ""
		}
	}
	return table.Align(left, rows)
}

// GoFormat returns the report in the Go benchmark format, a line for each run.
// `benchstat -col /config` sets the configurations side by side.
func (r *Report) GoFormat() string {
	var text strings.Builder
	fmt.Fprintf(&text, "goos: %s\ngoarch: %s\n", r.OS, r.Arch)
	for _, result := range r.Results {
		for i, sample := range result.Samples {
			fmt.Fprintf(&text, "BenchmarkPawns/program=%s/config=%s 1 %g sec/op %d peak-RSS-bytes",
				namePart(result.Program), namePart(result.Config), sample.CPUSeconds, sample.PeakBytes)
			if i == 0 {
				text.WriteString(result.measuredOnce())
			}
			text.WriteString("\n")
		}
	}
	return text.String()
}

// namePart makes a name fit to be one part of a benchmark's. There any space ends the name, a slash
// starts another part, and a dash with digits at the end is read as GOMAXPROCS.
func namePart(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.IsControl(r) || r == '/' {
			return '_'
		}
		return r
	}, name)
	if stem := strings.TrimRight(name, "0123456789"); stem != name && strings.HasSuffix(stem, "-") {
		return stem[:len(stem)-1] + "_" + name[len(stem):]
	}
	return name
}

// measuredOnce has the figures that would look more certain than they are if each run repeated them.
func (r *Result) measuredOnce() string {
	text := fmt.Sprintf(" %g compile-sec", r.PawnscSeconds+r.ToolSeconds) + figure(" %.0f code-bytes", float64(r.CodeBytes))
	if h := r.Heap; h != nil {
		text += fmt.Sprintf(" %d B/op %d collections/op %g gc-sec/op", h.AllocatedBytes, h.Minor+h.Major, h.GCSeconds)
	}
	if r.SavedBytes != nil {
		text += fmt.Sprintf(" %d saved-B/op", *r.SavedBytes)
	}
	return text
}

// Chart draws CPU time as a ratio: to the faster of OCaml and GHC if they were
// measured and the baseline is the default one, and otherwise to the baseline.
func (r *Report) Chart() chart.Bars {
	against, ratioOf := r.Baseline, vsBaseline
	if r.hasRivals() && r.Baseline == r.Configs[0] {
		against, ratioOf = "the faster of OCaml and GHC", vsPeers
	}
	bars := chart.Bars{Title: "CPU time relative to " + against + " (shorter is faster)", Series: r.Configs, Mark: 1, Limit: 4}
	for _, program := range r.Programs {
		group := chart.Group{Label: program}
		for _, result := range r.Results {
			if ratio := ratioOf(result); result.Program == program && ratio > 0 {
				bar := chart.Bar{Series: slices.Index(r.Configs, result.Config), Value: ratio}
				if i := result.CPUInterval; i != nil {
					bar.Low, bar.High = ratio*i.Low/result.CPUSeconds, ratio*i.High/result.CPUSeconds
				}
				group.Bars = append(group.Bars, bar)
			}
		}
		bars.Groups = append(bars.Groups, group)
	}
	if len(r.Programs) > 1 {
		means := chart.Group{Label: "geometric mean"}
		for i, config := range r.Configs {
			if ratios := r.ratios(config, ratioOf); ratios.Count > 0 {
				means.Bars = append(means.Bars, chart.Bar{Series: i, Value: ratios.Geomean})
			}
		}
		bars.Groups = append(bars.Groups, means)
	}
	return bars
}
