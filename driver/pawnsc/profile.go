package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"

	"github.com/spf13/pflag"

	"pawns/bench"
	"pawns/driver"
	"pawns/driver/internal/interrupt"
	"pawns/driver/internal/replay"
	"pawns/driver/profile"
	"pawns/ir/source"
)

// profileChoices are the flags of pawnsc profile. Its configurations are made as those of bench.
type profileChoices struct {
	benchChoices
	top int
}

func profileCommand() command {
	return command{"profile", "FILE... [-o OUT] [-- ARGS]", "run, and report time and allocation by function and line", []flagGroup{profileFlags}, runProfile}
}

// profileFlags are those of build, but with lists where bench has them.
func profileFlags(set *pflag.FlagSet, in *invocation) {
	p := &in.profile
	set.StringVarP(&in.output, "output", "o", "", "also write `FILE`, for go tool pprof")
	set.IntVar(&p.top, "top", 20, "list at most `N` functions and lines; 0 for all")
	set.BoolVar(&in.json, "json", false, "print the report as JSON, and the program's output on standard error")
	p.axes.declare(set)
	set.Lookup("backend").Usage = "these `BACKENDS` of c (the default) and llvm; two values, here or below, are compared"
	set.StringArrayVar(&p.configs, "config", nil, "one configuration, as some of the `FLAGS` from --backend on, in quotes; give two to compare them")
	building := pflag.NewFlagSet("build", pflag.ContinueOnError)
	building.SortFlags = false
	for _, declare := range []flagGroup{checkFlags, dumpFlags, toolFlags} {
		declare(building, in)
	}
	set.AddFlagSet(building)
}

func runProfile(in *invocation) error {
	if runtime.GOOS != "linux" {
		return errors.New("profile works only on Linux")
	}
	root, err := in.program()
	if err != nil {
		return err
	}
	configs, err := in.profileConfigs()
	if err != nil {
		return err
	}
	var runs []profile.Command
	for i, config := range configs {
		built, err := in.buildProfiled(root, config.Options, i > 0)
		if err != nil {
			return err
		}
		runs = append(runs, profile.Command{Built: built, CFiles: in.options.CFiles, Config: config.Name, Args: in.programArgs, Stdout: os.Stdout, Stderr: os.Stderr})
		if in.json || in.output == "-" {
			runs[i].Stdout = os.Stderr
		}
	}
	if err := in.checkProfileOutput(runs[0].Built); err != nil {
		return err
	}
	// The report is written inside the guard, after which an interrupt ends pawnsc.
	return interrupt.Guard(func(ctx context.Context) error {
		profiles, err := profileEach(ctx, runs)
		if len(profiles) == 0 {
			return err
		}
		return cmp.Or(in.deliverProfiles(profiles), err, explainEndings(profiles))
	})
}

func (in *invocation) profileConfigs() ([]bench.Config, error) {
	p := &in.profile
	if p.top < 0 {
		return nil, usagef("--top cannot be negative")
	} else if in.json && in.output == "-" {
		return nil, usagef("the JSON and the pprof file would both go to standard output; name a file with -o")
	}
	if len(p.axes.backends) == 0 {
		p.axes.backends = []string{string(driver.BackendC)}
	}
	in.options.Profile = true
	configs, err := p.configurations(in.options)
	var names []string
	for _, config := range configs {
		if names = append(names, config.Name); config.Options.Backend == driver.BackendInterp {
			return nil, usagef("the interpreter cannot be profiled: use --backend=c or --backend=llvm")
		}
	}
	if len(configs) > 2 {
		return nil, usagef("profile takes one configuration or two, and these flags make %d: %s", len(configs), strings.Join(names, ", "))
	}
	return configs, err
}

// buildProfiled links a program. If it does so again, it does not repeat the warnings.
func (in *invocation) buildProfiled(root *source.File, options driver.Options, again bool) (*driver.Result, error) {
	if !again {
		in.options = options
		return in.link(root)
	}
	result, err := compileAndLink(root, options)
	if err == nil {
		result.Diagnostics = nil
	}
	return result, in.report(result, err)
}

// checkProfileOutput finds a mistake before the run, and not after it.
func (in *invocation) checkProfileOutput(built *driver.Result) error {
	if in.output == "" || in.output == "-" {
		return nil
	}
	if isFolder(in.output) {
		return usagef("cannot write %s: it is a folder", in.output)
	} else if hasExtension(in.output, ".c", ".h") {
		return usagef("the profile would be written to %s, which is the name of a C file", in.output)
	}
	return checkReportPaths(append(in.inputsOf(built), stdinOperand), in.output, "")
}

// profileEach gives every run the same input, and stops after one that is interrupted.
func profileEach(ctx context.Context, runs []profile.Command) (profiles []*profile.Profile, err error) {
	input := replay.New(os.Stdin)
	for _, run := range runs {
		stdin, done := os.Stdin, func() {}
		if len(runs) > 1 {
			if stdin, done, err = input.Open(); err != nil {
				return profiles, err
			}
		}
		run.Stdin = stdin
		p, err := profile.Run(ctx, run)
		if done(); err != nil {
			return profiles, err
		}
		if profiles = append(profiles, p); p.Interrupted {
			break
		}
	}
	return profiles, nil
}

// deliverProfiles writes the file even if the report cannot be printed, and the other way round.
func (in *invocation) deliverProfiles(profiles []*profile.Profile) (err error) {
	if in.output != "" {
		var file bytes.Buffer
		if err = profile.WritePprof(&file, profiles...); err == nil {
			err = deliver(in.output, file.Bytes(), 0o666)
		}
	}
	var report interface{ Table(top int) string } = profiles[0]
	if len(profiles) == 2 {
		report = profile.Compare(profiles[0], profiles[1])
	}
	if in.json {
		return cmp.Or(err, json.NewEncoder(os.Stdout).Encode(report))
	} else if in.output == "-" {
		return err
	}
	_, unprinted := fmt.Print("\n", report.Table(in.profile.top))
	return cmp.Or(err, unprinted)
}

// explainEndings says which runs did not succeed, and returns the status of the first.
func explainEndings(profiles []*profile.Profile) (status error) {
	for _, p := range profiles {
		if p.Status != 0 || p.Interrupted {
			fmt.Fprintf(os.Stderr, "pawnsc: the program (%s) %v; the profile covers its run until then\n", p.Config, p.Ending)
			status = cmp.Or(status, error(programStatus(p.Status)))
		}
	}
	return status
}
