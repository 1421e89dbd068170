package bench

import (
	"math"
	"strings"
	"testing"

	"golang.org/x/perf/benchfmt"
)

// sampleReport has two programs, with OCaml the faster peer on one and GHC on the other.
func sampleReport() *Report {
	r := newReport(RunsForInterval)
	r.Programs, r.Configs, r.Baseline = []string{"a b", "z"}, []string{"c", "gcc", "ocaml", "ghc"}, "c"
	for i, medians := range [][]float64{{1, 0.1, 2, 4}, {8, 0.1, 8, 1}} {
		for j, median := range medians {
			result := &Result{Program: r.Programs[i], Config: r.Configs[j], Heap: &Heap{Minor: 2, Major: 1}}
			for _, factor := range []float64{1.2, 1, 0.9, 1, 1, 1} {
				result.Samples = append(result.Samples, Sample{median * factor, int64(1e6 * factor)})
			}
			r.Results = append(r.Results, result)
		}
	}
	r.summarise()
	return r
}

func TestRatios(t *testing.T) {
	r := sampleReport()
	if got := r.Summaries[0].VsPeers; math.Abs(got.Geomean-2) > 1e-9 || got.Worst != 8 || got.WorstProgram != "z" {
		t.Errorf("against the peers: %+v", got)
	}
	if got := r.Results[2]; got.VsBaseline != 2 || *got.CPUInterval != (Interval{1.8, 2.4}) || got.PeakBytes != 1.2e6 {
		t.Errorf("OCaml: %+v", got)
	}
	if table := r.Table(); strings.Count(table, " 20% ") != 8 || strings.Count(table, "~1.00") != 1 {
		t.Errorf("the table is\n%s", table)
	}
	if groups := r.Chart().Groups; len(groups) != 3 || groups[0].Bars[0].Value != 0.5 || groups[0].Bars[0].High != 0.6 {
		t.Errorf("the chart has %+v", groups)
	}
}

func TestGoFormatReadsBack(t *testing.T) {
	r := sampleReport()
	reader := benchfmt.NewReader(strings.NewReader(r.GoFormat()), "report")
	for _, result := range r.Results {
		for _, sample := range result.Samples {
			reader.Scan()
			read, ok := reader.Result().(*benchfmt.Result)
			if !ok {
				t.Fatal(reader.Result())
			}
			_, keys := read.Name.Parts()
			if seconds, _ := read.Value("sec/op"); seconds != sample.CPUSeconds || len(keys) != 2 || string(keys[1]) != "/config="+result.Config {
				t.Errorf("read %s %v for %s %v", read.Name, read.Values, result.Config, sample)
			}
		}
	}
}

func TestGoFormatKeepsOddNamesWhole(t *testing.T) {
	for name, want := range map[string]string{"c:gcc-12": "c:gcc_12", "llvm:clang-14": "llvm:clang_14", "a\u00a0b\u2003c\nd/e": "a_b_c_d_e", "c:-O2": "c:-O2", "-1": "_1"} {
		r := sampleReport()
		r.Results[0].Program, r.Results[0].Config = name, name
		reader := benchfmt.NewReader(strings.NewReader(r.GoFormat()), "report")
		reader.Scan()
		read, ok := reader.Result().(*benchfmt.Result)
		if !ok {
			t.Fatal(reader.Result())
		}
		if _, keys := read.Name.Parts(); len(keys) != 2 || string(keys[0]) != "/program="+want || string(keys[1]) != "/config="+want {
			t.Errorf("%q is read as %q", name, keys)
		}
	}
}
