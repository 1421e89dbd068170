package profile

import (
	"io"
	"strings"

	pprof "github.com/google/pprof/profile"
)

// WritePprof writes profiles as one file for go tool pprof. Each sample has the label config.
func WritePprof(w io.Writer, profiles ...*Profile) error {
	cpu := &pprof.ValueType{Type: "cpu", Unit: "nanoseconds"}
	out := &pprofFile{functions: map[Place]*pprof.Function{}, locations: map[Place]*pprof.Location{}, Profile: &pprof.Profile{
		SampleType:        []*pprof.ValueType{{Type: "samples", Unit: "count"}, cpu, {Type: "alloc_objects", Unit: "count"}, {Type: "alloc_space", Unit: "bytes"}},
		DefaultSampleType: cpu.Type, PeriodType: cpu,
		// These say that pprof need not look for the executable.
		Mapping: []*pprof.Mapping{{ID: 1, HasFunctions: true, HasFilenames: true, HasLineNumbers: true, HasInlineFrames: true}},
	}}
	var total Cost
	for _, p := range profiles {
		total, out.Mapping[0].File = total.plus(p.Total), p.Program
		for _, e := range p.events {
			s := &pprof.Sample{Value: []int64{e.Samples, int64(e.Time), e.Cells, e.Bytes}, Label: map[string][]string{"config": {p.Config}}}
			for _, place := range e.stack {
				s.Location = append(s.Location, out.location(place))
			}
			out.Sample = append(out.Sample, s)
		}
	}
	out.Period = int64(total.Time) / max(total.Samples, 1)
	return out.Compact().Write(w)
}

type pprofFile struct {
	*pprof.Profile
	functions map[Place]*pprof.Function
	locations map[Place]*pprof.Location
}

func (f *pprofFile) location(line Place) *pprof.Location {
	whole := line.function()
	if f.functions[whole] == nil {
		// pprof takes what stands in round brackets for the parameters of C++, and drops it.
		name := strings.NewReplacer("(", "[", ")", "]").Replace(whole.Function)
		f.functions[whole] = &pprof.Function{ID: uint64(len(f.Function) + 1), Name: name, Filename: whole.File, StartLine: int64(whole.Line)}
		f.Function = append(f.Function, f.functions[whole])
	}
	if f.locations[line] == nil {
		f.locations[line] = &pprof.Location{
			ID: uint64(len(f.Location) + 1), Mapping: f.Mapping[0], Line: []pprof.Line{{Function: f.functions[whole], Line: int64(line.Line)}},
		}
		f.Location = append(f.Location, f.locations[line])
	}
	return f.locations[line]
}
