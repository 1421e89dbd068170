package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"pawns/driver"
	"pawns/driver/internal/interrupt"
	"pawns/testsuite/fuzz"
)

type fuzzChoices struct {
	fuzz.Plan
	flags *pflag.FlagSet
	// lists has, for each flag that chooses routes, the values that it was given.
	lists map[string][]string
	// shared has the other flags of build that were given, as they could be typed again.
	shared []string
}

const defaultPrograms = 200

func fuzzCommand() command {
	return command{"fuzz", "", "test the compiler on generated programs", []flagGroup{fuzzFlags}, fuzzCompiler}
}

func fuzzFlags(set *pflag.FlagSet, in *invocation) {
	f := &in.fuzz
	f.flags, f.lists = set, map[string][]string{}
	countFlag(set, &f.Programs, "programs", fmt.Sprintf("try `N` programs (default %d, or with --time any number)", defaultPrograms))
	durationFlag(set, &f.Time, "time", "start no program after this `DURATION`, such as 5m")
	set.Int64Var(&f.Seed, "seed", 0, "the `SEED` of the first program; each of the others has the next (default: a random one)")
	countFlag(set, &f.Faults, "faults", "stop after `N` faulty programs (default 1)")
	set.StringSliceVar(&f.Profiles, "profiles", nil, "generate only these `KINDS` of program: "+strings.Join(fuzz.Profiles(), ", "))
	set.StringVarP(&in.output, "output", "o", "", "write reduced programs in this `FOLDER` (default: the current one)")
	set.BoolVar(&in.json, "json", false, "print the result as JSON")
	for _, flag := range flagsOf(in, checkFlags, toolFlags) {
		switch name := flag.Name; {
		case strings.HasPrefix(name, "dump-"), slices.Contains([]string{"import-path", "syntax", "json", "deny-warnings", "time-passes", "stats"}, name):
			continue // These are about reading one program, or showing what becomes of it.
		case slices.Contains(routeFlags(), name):
			flag.Value, flag.Usage = listValue{flag.Value, name, f.lists}, flag.Usage+"; or a list"
		default:
			flag.Value = echoedValue{flag.Value, name, &f.shared}
		}
		set.AddFlag(flag)
	}
}

// routeFlags names those that take a list. Each combination of their values is a route.
func routeFlags() []string { return []string{"backend", "optimise", "gc", "cc", "llvm"} }

// listValue lets a flag take several values, with commas between them.
type listValue struct {
	pflag.Value
	name  string
	lists map[string][]string
}

func (v listValue) Set(list string) error {
	for value := range strings.SplitSeq(list, ",") {
		if err := v.Value.Set(value); err != nil {
			return err
		}
		v.lists[v.name] = append(v.lists[v.name], value)
	}
	return nil
}

// echoedValue notes how a flag was given.
type echoedValue struct {
	pflag.Value
	name  string
	words *[]string
}

func (v echoedValue) Set(value string) error {
	word := "--" + v.name
	if v.Type() != "bool" || value != "true" {
		word += shellWord("=" + value)
	}
	*v.words = append(*v.words, word)
	return v.Value.Set(value)
}

func countFlag(set *pflag.FlagSet, count *int, name, usage string) {
	set.Func(name, usage, func(text string) (err error) {
		if *count, err = strconv.Atoi(text); err != nil || *count < 1 {
			return errors.New("it must be a number from 1 up")
		}
		return nil
	})
}

// fuzzRoutes returns a compiler for each combination of the listed values.
func (in *invocation) fuzzRoutes() (routes []*driver.Compiler, err error) {
	combinations := []driver.Options{in.options}
	for _, name := range routeFlags() {
		if len(in.fuzz.lists[name]) == 0 {
			continue
		}
		var more []driver.Options
		for _, options := range combinations {
			for _, value := range in.fuzz.lists[name] {
				in.options = options
				err = cmp.Or(err, in.fuzz.flags.Lookup(name).Value.(listValue).Value.Set(value), checkLevel(in.options.Level))
				more = append(more, in.options)
			}
		}
		combinations = more
	}
	for _, options := range combinations {
		if !slices.ContainsFunc(routes, func(c *driver.Compiler) bool { return routeWords(c.Options) == routeWords(options) }) {
			routes = append(routes, driver.New(options))
		}
	}
	return routes, err
}

// routeWords spells the flags that choose a route.
func routeWords(o driver.Options) string {
	words := fmt.Sprintf("--backend=%s -O%d", cmp.Or(o.Backend, driver.BackendC), o.Level)
	for _, flag := range [][2]string{{"gc", string(o.GC)}, {"cc", o.CC}, {"llvm", o.LLVM}} {
		if flag[1] != "" && o.Backend != driver.BackendInterp && (flag[0] != "llvm" || o.Backend == driver.BackendLLVM) {
			words += " --" + flag[0] + "=" + shellWord(flag[1])
		}
	}
	return words
}

func fuzzCompiler(in *invocation) (err error) {
	plan, status := &in.fuzz.Plan, newStatusLine()
	if len(in.operands) > 0 {
		return usagef("fuzz makes its own programs, and takes no %s; see `pawnsc help fuzz`", shellWord(in.operands[0]))
	} else if in.output != "" && !isFolder(in.output) {
		return usagef("there is no folder %s to write reduced programs in", in.output)
	}
	if in.mustFallBack() {
		status.say("no C compiler found, so testing only on the interpreter (install gcc or clang, or pass --backend=interp)")
		in.options.Backend = driver.BackendInterp
	}
	if plan.Routes, err = in.fuzzRoutes(); err != nil {
		return err
	}
	if plan.Programs == 0 && plan.Time == 0 {
		plan.Programs = defaultPrograms
	}
	if !in.fuzz.flags.Changed("seed") {
		plan.Seed = rand.Int64N(1e9)
		status.say("--seed=%d repeats this run", plan.Seed)
	}
	start := time.Now()
	plan.Progress = func(r fuzz.Report) {
		status.show("%s, %d faulty, %v%s", counted(r.Generated, "program"), len(r.Findings), time.Since(start).Round(time.Second), latestFinding(r))
	}
	return interrupt.Guard(func(ctx context.Context) error {
		report, err := plan.Run(ctx)
		if status.clear(); ctx.Err() != nil {
			status.say("interrupted, so this is the result so far")
		} else if err != nil && report.Generated == 0 {
			return err
		}
		if err = cmp.Or(in.printFuzzReport(report, time.Since(start)), err); err == nil && len(report.Findings) > 0 {
			return programStatus(toolFault)
		}
		return err
	})
}

// latestFinding gives the size of the program that is being reduced, or is next to be.
func latestFinding(r fuzz.Report) string {
	if i := slices.IndexFunc(r.Findings, func(f *fuzz.Finding) bool { return !f.Reduced }); i >= 0 {
		return fmt.Sprintf("; seed %d is at %s", r.Findings[i].Seed, counted(lineCount(r.Findings[i].Program), "line"))
	}
	return ""
}
