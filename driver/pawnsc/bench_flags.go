package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"pawns/bench"
	"pawns/driver"
	"pawns/driver/internal/toolchain"
	"pawns/passes"
)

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
	backends, gcs, ccs, disabled, without []string
	levels                                []int
	cflags, llvm                          string
}

// declare keeps the present values as defaults.
func (a *benchAxes) declare(set *pflag.FlagSet) {
	set.StringSliceVar(&a.backends, "backend", a.backends, "these `BACKENDS` of c, llvm and interp (default c, and llvm if it is installed)")
	set.IntSliceVarP(&a.levels, "optimise", "O", a.levels, "these `LEVELS` of 0, 1 and 2 (default 2)")
	set.StringSliceVar(&a.gcs, "gc", a.gcs, "these `COLLECTORS` of pawns (the default) and boehm")
	set.StringSliceVar(&a.ccs, "cc", a.ccs, "these C `COMPILERS` (default $CC, or else cc, gcc or clang)")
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
	set.StringArrayVarP(&in.options.ImportPath, "import-path", "I", nil, "also look for modules in `DIR`")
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
		if err := new(backendFlag).Set(name); err != nil {
			return nil, usagef("there is no back end %q: %v", name, err)
		}
		axes.Backends = append(axes.Backends, driver.Backend(name))
	}
	for _, name := range a.gcs {
		if err := new(gcFlag).Set(name); err != nil {
			return nil, usagef("there is no collector %q: %v", name, err)
		}
		axes.GCs = append(axes.GCs, driver.GC(name))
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
