package bench

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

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
		"minor", "major", "GC s", "alloc MB", "pawnsc s", "tools s", "code kB"}}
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
	const kB, MB = 1e3, 1e6
	if r.Failure != "" {
		return []string{"FAILED"}
	}
	spread, ratio, heap := "", figure("%.2f", r.VsBaseline), make([]string, 4)
	if i := r.CPUInterval; i != nil && r.CPUSeconds > 0 {
		spread = fmt.Sprintf("%.0f%%", 100*max(i.High-r.CPUSeconds, r.CPUSeconds-i.Low)/r.CPUSeconds)
		if r.PValue > 1-confidence {
			ratio = "~" + ratio
		}
	}
	if h := r.Heap; h != nil {
		heap = []string{fmt.Sprint(h.Minor), fmt.Sprint(h.Major), fmt.Sprintf("%.3f", h.GCSeconds), fmt.Sprintf("%.1f", float64(h.AllocatedBytes)/MB)}
	}
	return slices.Concat(
		[]string{fmt.Sprintf("%.3f", r.CPUSeconds), spread, ratio, figure("%.2f", r.VsPeers), figure("%.1f", float64(r.PeakBytes)/MB)},
		heap,
		[]string{figure("%.3f", r.PawnscSeconds), figure("%.2f", r.ToolSeconds), figure("%.1f", float64(r.CodeBytes)/kB)})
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

// align sets the first columns to the left and the rest to the right, and drops those with only a heading.
func align(left int, rows [][]string) string {
	widths := make([]int, len(rows[0]))
	for _, row := range rows[1:] {
		for i, cell := range row {
			if cell != "" {
				widths[i] = max(widths[i], utf8.RuneCountInString(cell), utf8.RuneCountInString(rows[0][i]))
			}
		}
	}
	var text strings.Builder
	for _, row := range rows {
		line := ""
		for i, cell := range row {
			if i < left {
				line += fmt.Sprintf("%-*s  ", widths[i], cell)
			} else if widths[i] > 0 {
				line += fmt.Sprintf("%*s  ", widths[i], cell)
			}
		}
		text.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return text.String()
}
