package main

import (
	"bufio"
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"pawns/driver"
	"pawns/driver/internal/report"
	"pawns/ir/limits"
	"pawns/ir/source"
	"pawns/passes"
)

// report prints the diagnostics and timings of a compilation, writes its page, and returns its error.
func (in *invocation) report(result *driver.Result, err error) error {
	stderr := bufio.NewWriter(os.Stderr)
	defer stderr.Flush()
	colour, seen := isColourful(os.Stderr), map[string]bool{}
	shown, omitted := report.Thin(result.Diagnostics)
	for _, d := range shown {
		if in.json {
			if err := report.WriteJSON(os.Stdout, d); err != nil {
				return err
			}
		} else if !seen[d.String()] { // The copies that a renaming makes repeat an error.
			seen[d.String()], in.shown = true, append(in.shown, d)
			stderr.WriteString(report.Text(d, colour) + "\n")
		}
	}
	if omitted > 0 {
		fmt.Fprintf(stderr, "pawnsc: %d more diagnostics are left out, on lines that already have %d\n", omitted, limits.Shown)
	}
	if err == driver.ErrRejected && !result.Unit.Diagnostics.HasErrors() {
		stderr.WriteString("pawnsc: the program has warnings, and --deny-warnings is set\n")
	}
	if limit := in.options.PassLimit; limit != nil && len(result.Timings) > 0 {
		printPassLimit(stderr, *limit, driver.New(in.options).OptionalPasses())
	}
	printStatistics(stderr, result.Statistics)
	if in.timePasses {
		total := driver.Timing{Pass: "total"}
		for _, timing := range result.Timings {
			total.Duration += timing.Duration
		}
		for _, timing := range append(result.Timings, total) {
			fmt.Fprintf(stderr, "%-24s %9.3f ms\n", timing.Pass, float64(timing.Duration)/float64(time.Millisecond))
		}
	}
	if in.explainReuse && err == nil {
		stderr.Flush()
		err = in.printAllocations(result.Unit.Root)
	}
	return cmp.Or(in.writePage(result, err), err)
}

// reportOnly is report for diagnostics that no compilation made.
func (in *invocation) reportOnly(diagnostics []*source.Diagnostic, err error) error {
	unit := &passes.Unit{Diagnostics: source.Diagnostics{List: diagnostics}}
	return in.report(&driver.Result{Unit: unit, Diagnostics: diagnostics}, err)
}

func isColourful(stream *os.File) bool {
	return isTerminal(stream) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
}

// advise says once, after all the errors, which commands can help with them.
func (in *invocation) advise() {
	first := slices.IndexFunc(in.shown, func(d *source.Diagnostic) bool { return !d.Code.IsWarning() })
	if first < 0 {
		return
	}
	fmt.Fprintf(os.Stderr, "For more about an error, run `pawnsc explain %s`.\n", in.shown[first].Code)
	if i := slices.IndexFunc(in.shown, report.IsMissingMark); i >= 0 {
		fmt.Fprintf(os.Stderr, "To insert the missing marks, run `pawnsc fix %s`.\n", shellWord(in.shown[i].Pos.File.Name))
	}
}

// shellWord spells the name of a file as an operand to type.
func shellWord(name string) string {
	if name == stdinName {
		return stdinOperand
	} else if strings.HasPrefix(name, "-") {
		name = "./" + name
	}
	if strings.ContainsAny(name, " \t\n'\"`\\$&;|<>()[]{}*?!#~") {
		name = "'" + strings.ReplaceAll(name, "'", `'\''`) + "'"
	}
	return report.Printable(name)
}
