package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"

	"pawns/bench"
	"pawns/driver"
	"pawns/ir/source"
)

// The programs that are timed. Each inserts 30,000 equal keys into a search tree.
const (
	updating = "insert-equal"
	copying  = "insert-pure"
	wasteful = "wasteful"
)

// timedTables sets the papers' figures for speed beside ours, and says where ours were taken.
func (l lab) timedTables(ctx context.Context) (string, error) {
	if l.timedRuns == 0 {
		return "", errKept
	}
	programs, err := l.timedPrograms()
	if err != nil {
		return "", err
	}
	plain := bench.NewConfig(driver.Options{Level: 0, GC: driver.BoehmGC})
	defaults := bench.NewConfig(driver.Options{Level: 2})
	noReuse := bench.NewConfig(driver.Options{Level: 2, Disabled: driver.New(driver.Options{}).SavingPasses()})
	plan := bench.Plan{Programs: programs, Configs: []bench.Config{plain, noReuse, defaults}, Peers: true, Runs: l.timedRuns, Progress: l.progress}
	report, err := plan.Run(ctx)
	if err != nil {
		return "", err
	}
	if failures := report.Failures(); len(failures) > 0 {
		return "", fmt.Errorf("%s under %s: %s", failures[0].Program, failures[0].Config, failures[0].Failure)
	}

	rows := [][]string{{"measure", "the papers", "`--gc=boehm -O0`", "without reuse", "our defaults"}}
	compare := func(what, papers string, seconds func(config string) (over, under float64)) {
		rows = append(rows, []string{what, papers, ratio(seconds(plain.Name)), ratio(seconds(noReuse.Name)), ratio(seconds(defaults.Name))})
	}
	result := func(program, config string) bench.Result {
		at := slices.IndexFunc(report.Results, func(r *bench.Result) bool { return r.Program == program && r.Config == config })
		if at < 0 {
			return bench.Result{} // a peer that is not installed
		}
		return *report.Results[at]
	}
	overUpdate := func(program string) func(string) (float64, float64) {
		return func(config string) (float64, float64) {
			return result(program, config).CPUSeconds, result(updating, config).CPUSeconds
		}
	}
	peerOverUpdate := func(peer string) func(string) (float64, float64) {
		return func(config string) (float64, float64) {
			return result(updating, peer).CPUSeconds, result(updating, config).CPUSeconds
		}
	}
	compare("pure insertion to update", "about 20 (Overview 2, Introduction 12); over 20 (Sharing 1, 2.1)", overUpdate(copying))
	rows = append(rows, []string{"bytes that pure insertion allocates", "no figure"})
	for _, config := range plan.Configs {
		rows[len(rows)-1] = append(rows[len(rows)-1], fmt.Sprintf("%.1f MB", float64(result(copying, config.Name).Heap.AllocatedBytes)/1e6))
	}
	compare("update with a needless allocation to update", "much the same as the row above (Introduction 12)", overUpdate(wasteful))
	compare("update in C to update in Pawns", "1 or more (Overview 1); 1 (Sharing 2.1); about 2 (Introduction 12)", peerOverUpdate("gcc"))
	compare("update in Haskell to update in Pawns", "3 to 4 (Sharing 8)", peerOverUpdate("ghc"))
	compare("compiling Pawns to C, to compiling that C", "under 1 (Sharing 8)", func(config string) (float64, float64) {
		return result(updating, config).PawnscSeconds, result(updating, config).ToolSeconds
	})
	compare("both steps to compiling the Haskell", "under 0.5 (Sharing 8)", func(config string) (float64, float64) {
		ours := result(updating, config)
		return ours.PawnscSeconds + ours.ToolSeconds, result(updating, "ghc").ToolSeconds
	})
	return markdownTable(rows) + "\n" + machine(report), nil
}

func ratio(over, under float64) string {
	if over == 0 || under == 0 {
		return "not measured"
	}
	return fmt.Sprintf("**%.2f** (%.3f s / %.3f s)", over/under, over, under)
}

func (l lab) timedPrograms() ([]bench.Program, error) {
	suite, err := bench.Suite()
	if err != nil {
		return nil, err
	}
	programs := slices.DeleteFunc(suite, func(p bench.Program) bool { return p.Name != updating && p.Name != copying })
	for i := range programs {
		if programs[i].Name == copying {
			programs[i].Twins = nil // no claim is about them, and they are slow
		}
	}
	path := filepath.Join(l.folder, "introduction", wasteful+".pawns")
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	program, err := bench.Load(source.NewFile(path, string(text)))
	return append(programs, program), err
}

func machine(report *bench.Report) string {
	processor := "an unknown processor"
	cpuInfo, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	if model := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(cpuInfo); model != nil {
		processor = string(model[1])
	}
	text := fmt.Sprintf("Machine: %d cores of %s, %s/%s", runtime.NumCPU(), processor, report.OS, report.Arch)
	for _, peer := range []string{"gcc", "ghc"} {
		if version := report.PeerVersions[peer]; version != "" {
			text += "; " + version
		}
	}
	return fmt.Sprintf("%s. Timed runs of each program: %d.\n", text, report.Runs)
}
