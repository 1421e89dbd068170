package bench

import (
	"fmt"
	"math"
	"runtime"
	"slices"

	"golang.org/x/perf/benchmath"
)

// Report is what a [Plan] measured. A figure that does not apply is zero, and absent from the JSON.
type Report struct {
	OS           string            `json:"os"`
	Arch         string            `json:"arch"`
	Runs         int               `json:"runs"`
	Programs     []string          `json:"programs"`
	Configs      []string          `json:"configs"` // the peers last
	Baseline     string            `json:"baseline"`
	PeerVersions map[string]string `json:"peer_versions,omitempty"`
	Results      []*Result         `json:"results"`   // by program, then by configuration
	Summaries    []Summary         `json:"summaries"` // one for each of Configs
	Notes        []string          `json:"notes,omitempty"`
}

// Result is one program under one configuration or peer.
type Result struct {
	Program string `json:"program"`
	Config  string `json:"config"`
	Peer    bool   `json:"peer,omitzero"`
	Failure string `json:"failure,omitzero"` // why there are no Samples

	Samples     []Sample  `json:"samples,omitempty"`
	CPUSeconds  float64   `json:"cpu_seconds,omitzero"`  // the median
	CPUInterval *Interval `json:"cpu_interval,omitzero"` // of the median, at 95%; needs [RunsForInterval] runs
	PeakBytes   int64     `json:"peak_bytes,omitzero"`   // the largest of any run
	VsBaseline  float64   `json:"vs_baseline,omitzero"`  // CPUSeconds over the baseline's
	PValue      float64   `json:"p_value,omitzero"`      // of the Mann-Whitney test against the baseline
	VsPeers     float64   `json:"vs_peers,omitzero"`     // CPUSeconds over that of the faster of OCaml and GHC
	Heap        *Heap     `json:"heap,omitzero"`
	// SavedBytes is how much more the same configuration allocates without reuse-cells and stack-allocate.
	SavedBytes *int64 `json:"saved_bytes,omitzero"`

	PawnscSeconds float64 `json:"pawnsc_seconds,omitzero"` // compile time in the passes
	ToolSeconds   float64 `json:"tool_seconds,omitzero"`   // and in the C compiler, LLVM or the peer's compiler
	CodeBytes     int64   `json:"code_bytes,omitzero"`     // machine code, with the runtime
}

// Sample is one timed run.
type Sample struct {
	CPUSeconds float64 `json:"cpu_seconds"` // user and system
	PeakBytes  int64   `json:"peak_bytes"`  // resident
}

// Interval is a confidence interval.
type Interval struct {
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// Heap is the collector's own account of one run.
type Heap struct {
	Minor          int64   `json:"minor_collections"`
	Major          int64   `json:"major_collections"`
	GCSeconds      float64 `json:"gc_seconds"`
	AllocatedBytes int64   `json:"allocated_bytes"`
}

// Summary is one configuration or peer over all the programs.
type Summary struct {
	Config     string `json:"config"`
	VsBaseline Ratios `json:"vs_baseline,omitzero"`
	VsPeers    Ratios `json:"vs_peers,omitzero"`
}

// Ratios sums up one ratio over the programs that have it.
type Ratios struct {
	Count        int     `json:"count"`
	Geomean      float64 `json:"geomean"`
	Worst        float64 `json:"worst"`
	WorstProgram string  `json:"worst_program"`
}

const confidence = 0.95

// RunsForInterval is the fewest runs that bound a median with 95% confidence.
const RunsForInterval = 6

func newReport(runs int) *Report {
	return &Report{OS: runtime.GOOS, Arch: runtime.GOARCH, Runs: runs, PeerVersions: map[string]string{}}
}

func (r *Report) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

// Failures returns the results that have a Failure.
func (r *Report) Failures() []*Result {
	return slices.DeleteFunc(slices.Clone(r.Results), func(result *Result) bool { return result.Failure == "" })
}

func (r *Report) measured() []*Result {
	return slices.DeleteFunc(slices.Clone(r.Results), func(result *Result) bool { return len(result.Samples) == 0 })
}

// summarise works out every figure that follows from the samples.
func (r *Report) summarise() {
	baselines, fasterRival := map[string]*Result{}, map[string]float64{}
	for _, result := range r.measured() {
		result.summarise()
		if result.Config == r.Baseline {
			baselines[result.Program] = result
		}
		if best, known := fasterRival[result.Program]; isRival(result.Config) && (!known || result.CPUSeconds < best) {
			fasterRival[result.Program] = result.CPUSeconds
		}
	}
	for _, result := range r.measured() {
		if baseline := baselines[result.Program]; baseline != nil && baseline.CPUSeconds > 0 {
			result.VsBaseline = result.CPUSeconds / baseline.CPUSeconds
			if result != baseline {
				result.PValue = benchmath.AssumeNothing.Compare(baseline.times(), result.times()).P
			}
		}
		if best := fasterRival[result.Program]; best > 0 {
			result.VsPeers = result.CPUSeconds / best
		}
	}
	for _, config := range r.Configs {
		r.Summaries = append(r.Summaries, Summary{config, r.ratios(config, vsBaseline), r.ratios(config, vsPeers)})
	}
	if r.Runs < RunsForInterval {
		r.note("a confidence interval needs at least %d runs", RunsForInterval)
	}
}

func vsBaseline(r *Result) float64 { return r.VsBaseline }
func vsPeers(r *Result) float64    { return r.VsPeers }

func (r *Report) ratios(config string, ratioOf func(*Result) float64) (all Ratios) {
	var logs float64
	for _, result := range r.Results {
		if ratio := ratioOf(result); result.Config == config && ratio > 0 {
			all.Count, logs = all.Count+1, logs+math.Log(ratio)
			all.Geomean = math.Exp(logs / float64(all.Count))
			if ratio > all.Worst {
				all.Worst, all.WorstProgram = ratio, result.Program
			}
		}
	}
	return all
}

func (r *Result) times() *benchmath.Sample {
	var seconds []float64
	for _, sample := range r.Samples {
		seconds = append(seconds, sample.CPUSeconds)
	}
	return benchmath.NewSample(seconds, &benchmath.DefaultThresholds)
}

func (r *Result) summarise() {
	summary := benchmath.AssumeNothing.Summary(r.times(), confidence)
	r.CPUSeconds = summary.Center
	if !math.IsInf(summary.Lo, 0) && !math.IsInf(summary.Hi, 0) {
		r.CPUInterval = &Interval{summary.Lo, summary.Hi}
	}
	for _, sample := range r.Samples {
		r.PeakBytes = max(r.PeakBytes, sample.PeakBytes)
	}
}
