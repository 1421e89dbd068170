package bench

import (
	"fmt"
	"slices"
	"strings"

	"pawns/bench/chart"
)

// GoFormat returns the report in the Go benchmark format, a line for each run.
// `benchstat -col /config` sets the configurations side by side.
func (r *Report) GoFormat() string {
	var text strings.Builder
	fmt.Fprintf(&text, "goos: %s\ngoarch: %s\n", r.OS, r.Arch)
	word := strings.NewReplacer(" ", "_", "\t", "_", "/", "_").Replace
	for _, result := range r.Results {
		for i, sample := range result.Samples {
			fmt.Fprintf(&text, "BenchmarkPawns/program=%s/config=%s 1 %g sec/op %d peak-RSS-bytes",
				word(result.Program), word(result.Config), sample.CPUSeconds, sample.PeakBytes)
			if i == 0 {
				text.WriteString(result.measuredOnce())
			}
			text.WriteString("\n")
		}
	}
	return text.String()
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
