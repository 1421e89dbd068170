package main

import (
	"bufio"
	"fmt"
	"os"
	"time"

	"pawns/driver"
	"pawns/driver/internal/report"
)

// report prints the diagnostics and timings of a compilation, and returns its error.
func (in *invocation) report(result *driver.Result, err error) error {
	stderr := bufio.NewWriter(os.Stderr)
	defer stderr.Flush()
	for _, d := range result.Diagnostics {
		if !in.json {
			stderr.WriteString(report.Text(d))
		} else if err := report.WriteJSON(os.Stdout, d); err != nil {
			return err
		}
	}
	if err == driver.ErrRejected && !result.Unit.Diagnostics.HasErrors() {
		stderr.WriteString("pawnsc: the program has warnings, and --deny-warnings is set\n")
	}
	if in.timePasses {
		total := driver.Timing{Pass: "total"}
		for _, timing := range result.Timings {
			total.Duration += timing.Duration
		}
		for _, timing := range append(result.Timings, total) {
			fmt.Fprintf(stderr, "%-24s %9.3f ms\n", timing.Pass, float64(timing.Duration)/float64(time.Millisecond))
		}
	}
	return err
}
