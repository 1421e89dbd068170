package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"pawns/bench"
	"pawns/driver"
	"pawns/driver/internal/cache"
	"pawns/driver/internal/interrupt"
	"pawns/driver/internal/suggest"
	"pawns/driver/internal/toolchain"
	"pawns/passes"
)

func benchCommand() command {
	return command{"bench", "[FILE|NAME...]", "compare the back ends, on your programs or the bundled ones", []flagGroup{benchFlags}, runBench}
}

func runBench(in *invocation) error {
	suite, err := bench.Suite()
	if err != nil {
		return err
	}
	if in.bench.list {
		_, err := fmt.Println(strings.Join(programNames(suite), "\n"))
		return err
	}
	plan, err := in.benchPlan(suite)
	if err != nil {
		return err
	}
	progress := &progressLine{inPlace: isColourful(os.Stderr)}
	plan.Progress = progress.show
	var report *bench.Report
	err = interrupt.Guard(func(ctx context.Context) (err error) {
		defer progress.clear()
		report, err = plan.Run(ctx)
		return err
	})
	if failed, ok := errors.AsType[*bench.BuildError](err); ok {
		return in.report(failed.Result, err)
	} else if err != nil {
		return err
	}
	if err := in.deliverBench(report); err != nil {
		return err
	}
	for _, result := range report.Failures() {
		fmt.Fprintf(os.Stderr, "pawnsc: %s, %s: %s\n", result.Program, result.Config, result.Failure)
		err = programStatus(rejected)
	}
	return err
}

func (in *invocation) benchPlan(suite []bench.Program) (plan bench.Plan, err error) {
	b := &in.bench
	plan = b.plan
	switch {
	case plan.Runs < 1:
		return plan, usagef("--runs must be at least 1")
	case plan.Timeout < 0:
		return plan, usagef("--timeout cannot be negative")
	case in.json && b.usesStdout():
		return plan, usagef("two reports cannot go to the same place")
	}
	if plan.Programs, err = in.benchPrograms(suite); err != nil {
		return plan, err
	}
	if err := checkReportPaths(in.operands, b.goFormat, b.svg); err != nil {
		return plan, err
	}
	if plan.Configs, err = b.configurations(in.options); err != nil {
		return plan, err
	}
	if plan.Store, err = cache.Open(""); err != nil {
		return plan, err
	}
	plan.Pawnsc, err = os.Executable()
	return plan, err
}

func (b *benchChoices) usesStdout() bool { return b.goFormat == "-" || b.svg == "-" }

func programNames(programs []bench.Program) (names []string) {
	for _, program := range programs {
		names = append(names, program.Name)
	}
	return names
}

// benchPrograms takes each operand as a bundled program's name, or else as a file.
func (in *invocation) benchPrograms(suite []bench.Program) (programs []bench.Program, err error) {
	if len(in.operands) == 0 {
		return suite, nil
	}
	names, files := programNames(suite), *in
	files.operands = nil
	for _, operand := range in.operands {
		if i := slices.Index(names, operand); i >= 0 {
			programs = append(programs, suite[i])
		} else if operand == stdinOperand {
			return nil, usagef("bench needs files, and cannot read a program from standard input")
		} else if _, err := os.Stat(operand); err != nil && !strings.ContainsAny(operand, "./") {
			return nil, usagef("%q is neither a file nor a bundled program%s\n`pawnsc bench --list` names those", operand, suggest.Hint(operand, names))
		} else {
			files.operands = append(files.operands, operand)
		}
	}
	if len(files.operands) == 0 {
		return programs, nil
	}
	paths, cFiles, err := files.inputs()
	if err != nil {
		return nil, err
	}
	in.options.CFiles = cFiles
	for _, path := range paths {
		file, err := in.readSource(path)
		if err != nil {
			return nil, err
		}
		program, err := bench.Load(file)
		if err != nil {
			return nil, usageError{err}
		}
		if slices.Contains(cFiles, strings.TrimSuffix(path, filepath.Ext(path))+".c") {
			delete(program.Twins, "gcc") // That file is part of the program.
		}
		programs = append(programs, program)
	}
	return programs, nil
}

func (in *invocation) deliverBench(report *bench.Report) (err error) {
	if in.json {
		err = json.NewEncoder(os.Stdout).Encode(report)
	} else if !in.bench.usesStdout() {
		_, err = fmt.Print(report.Table())
	}
	return errors.Join(err, writeReport(in.bench.goFormat, report.GoFormat()), writeReport(in.bench.svg, report.Chart().SVG()))
}

// checkReportPaths finds a mistake before the runs, and not after them.
func checkReportPaths(operands []string, first, second string) error {
	if first != "" && second != "" && isSamePath(first, second) {
		return usagef("two reports cannot go to the same place")
	}
	inputs := slices.Clone(operands)
	for _, operand := range operands {
		for _, companion := range []string{".in", ".out", ".c", ".ml", ".hs"} {
			inputs = append(inputs, strings.TrimSuffix(operand, filepath.Ext(operand))+companion)
		}
	}
	for _, path := range []string{first, second} {
		if _, err := os.Stat(filepath.Dir(path)); err != nil {
			return usagef("cannot write %s: %v", path, errors.Unwrap(err))
		}
		if err := refuseOverwrite(path, inputs); err != nil {
			return err
		}
	}
	return nil
}

// writeReport puts text in a file, on standard output for "-", or nowhere for "".
func writeReport(path, text string) error {
	if path == "" {
		return nil
	}
	return deliver(path, []byte(text), 0o666)
}

// progressLine shows steps on standard error: each over the last on a terminal,
// and elsewhere a line for each phase.
type progressLine struct {
	inPlace bool
	phase   string
}

func (p *progressLine) show(step string) {
	if p.inPlace {
		fmt.Fprintf(os.Stderr, "\r\x1b[K%.79s", step)
	} else if phase, _, _ := strings.Cut(step, ":"); phase != p.phase {
		p.phase = phase
		if !strings.HasPrefix(phase, "building") {
			step = phase
		}
		fmt.Fprintln(os.Stderr, step)
	}
}

func (p *progressLine) clear() {
	if p.inPlace {
		p.show("")
	}
}

// benchChoices are the flags of pawnsc bench.
type benchChoices struct {
	plan          bench.Plan
	axes          benchAxes
	configs       []string
	list          bool
	goFormat, svg string
}

// benchAxes are the flags that make configurations, on the command line or inside a --config.
type benchAxes struct {
	backends, gcs, ccs, domains, disabled, without []string
	levels                                         []int
	cflags, llvm                                   string
}

// declare keeps the present values as defaults.
func (a *benchAxes) declare(set *pflag.FlagSet) {
	set.StringSliceVar(&a.backends, "backend", a.backends, "these `BACKENDS` of c, llvm and interp (default c, and llvm if it is installed)")
	set.IntSliceVarP(&a.levels, "optimise", "O", a.levels, "these `LEVELS` of 0, 1 and 2 (default 2)")
	set.StringSliceVar(&a.gcs, "gc", a.gcs, "these `COLLECTORS` of pawns (the default) and boehm")
	set.StringSliceVar(&a.ccs, "cc", a.ccs, "these C `COMPILERS` (default $CC, or else cc, gcc or clang)")
	set.StringSliceVar(&a.domains, "domain", a.domains, "these sharing `DOMAINS` of types, folded, paths (the default) and unfolded")
	set.StringSliceVar(&a.disabled, "disable-pass", a.disabled, "skip these optional `PASSES` throughout")
	set.StringSliceVar(&a.without, "without", a.without, "also skip each of these `PASSES` in turn; P+Q is both at once, and all is every optional one")
	set.StringVar(&a.cflags, "cflags", a.cflags, "further `FLAGS` for the C compiler")
	set.StringVar(&a.llvm, "llvm", a.llvm, "`WHICH` LLVM: a version, a folder or a clang")
}

func benchFlags(set *pflag.FlagSet, in *invocation) {
	b := &in.bench
	b.axes.declare(set)
	set.StringArrayVar(&b.configs, "config", nil, "one configuration, as some of the `FLAGS` above in quotes; repeat it for others")
	set.BoolVar(&b.plan.Peers, "peers", false, "also measure the twins in C, OCaml and Haskell")
	set.StringVar(&b.plan.Baseline, "baseline", "", "give ratios to this `CONFIG` or peer, named as in the table (default the first)")
	set.IntVar(&b.plan.Runs, "runs", bench.RunsForInterval, "time each executable `N` times")
	set.DurationVar(&b.plan.Timeout, "timeout", time.Minute, "give up on a run after this `TIME`; 0 for never")
	set.BoolVar(&in.json, "json", false, "print the report as JSON, and no table")
	set.StringVar(&b.goFormat, "benchfmt", "", "write the Go benchmark format to `FILE`, or - for standard output")
	set.StringVar(&b.svg, "svg", "", "write a chart to `FILE`, or - for standard output")
	set.BoolVar(&b.list, "list", false, "name the bundled programs, and run nothing")
	importFlag(set, in)
	set.Var(&in.syntax, "syntax", "read the files in this `NOTATION`, paper or classic (default: recognise it)")
}

// configurations gives the product of the flags, or else that of each --config laid over them.
func (b *benchChoices) configurations(base driver.Options) (all []bench.Config, err error) {
	if len(b.configs) == 0 {
		if len(b.axes.backends) == 0 {
			b.axes.backends = installedBackends(b.axes.llvm)
		}
		return b.axes.product(base)
	}
	for _, text := range b.configs {
		axes, set := b.axes, pflag.NewFlagSet("config", pflag.ContinueOnError)
		axes.declare(set)
		flags, operands, _, err := splitArguments(strings.Fields(text), set)
		if err == nil && len(operands) > 0 {
			err = fmt.Errorf("%s is not a flag; write, say, --config='--backend=llvm -O1'", operands[0])
		}
		if err == nil {
			err = set.Parse(flags)
		}
		if err != nil {
			return nil, usagef("in --config=%q: %v", text, err)
		}
		configs, err := axes.product(base)
		if err != nil {
			return nil, err
		}
		all = append(all, configs...)
	}
	return all, nil
}

func installedBackends(llvm string) []string {
	if _, err := toolchain.FindLLVM(llvm); err != nil && llvm == "" {
		fmt.Fprintln(os.Stderr, "pawnsc: the back end llvm is skipped:", err)
		return []string{string(driver.BackendC)}
	}
	return []string{string(driver.BackendC), string(driver.BackendLLVM)}
}

func (a *benchAxes) product(base driver.Options) ([]bench.Config, error) {
	base.Level, base.Disabled, base.CFlags, base.LLVM = 2, a.disabled, strings.Fields(a.cflags), a.llvm
	axes := bench.Axes{Levels: a.levels, CCs: a.ccs}
	for _, name := range a.backends {
		if _, err := backendNamed(name); err != nil {
			return nil, usagef("there is no back end %q: %v", name, err)
		}
		axes.Backends = append(axes.Backends, driver.Backend(name))
	}
	for _, name := range a.gcs {
		if _, err := collectorNamed(name); err != nil {
			return nil, usagef("there is no collector %q: %v", name, err)
		}
		axes.GCs = append(axes.GCs, driver.GC(name))
	}
	for _, name := range a.domains {
		domain, err := domainNamed(name)
		if err != nil {
			return nil, usagef("there is no domain %q: %v", name, err)
		}
		axes.Domains = append(axes.Domains, domain)
	}
	for _, level := range a.levels {
		if err := checkLevel(level); err != nil {
			return nil, err
		}
	}
	for _, group := range a.without {
		if group != "all" {
			axes.Without = append(axes.Without, strings.Split(group, "+"))
			continue
		}
		for _, pass := range passes.Pipeline() {
			if pass.Optional && !slices.Contains(a.disabled, pass.Name) {
				axes.Without = append(axes.Without, []string{pass.Name})
			}
		}
	}
	return axes.Configs(base), nil
}
