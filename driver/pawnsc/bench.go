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

	"pawns/bench"
	"pawns/driver/internal/atomicfile"
	"pawns/driver/internal/cache"
	"pawns/driver/internal/interrupt"
	"pawns/driver/internal/suggest"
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
func writeReport(path, text string) (err error) {
	if path == "-" {
		_, err = fmt.Print(text)
	} else if path != "" {
		if err := atomicfile.Write(path, []byte(text), 0o666); err != nil {
			return usageError{err}
		}
	}
	return err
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
