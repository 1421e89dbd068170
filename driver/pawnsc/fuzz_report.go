package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"pawns/driver"
	"pawns/testsuite/fuzz"
)

// fuzzSummary is the result of fuzz, as --json gives it.
type fuzzSummary struct {
	Seed      int64       `json:"seed"`
	Routes    []string    `json:"routes"`
	Generated int         `json:"generated"`
	Accepted  int         `json:"accepted"`
	Compared  int         `json:"compared"`
	Faults    []fuzzFault `json:"faults"`
}

type fuzzFault struct {
	Seed     int64  `json:"seed"`
	Profile  string `json:"profile"`
	Message  string `json:"message"`
	Pass     string `json:"pass"`
	Evidence string `json:"evidence"`
	Program  string `json:"program"`
	Reduced  bool   `json:"reduced"`
	File     string `json:"file,omitempty"`
	Command  string `json:"command,omitempty"`
}

// printFuzzReport saves each faulty program, or prints it if that fails, and then sums up.
func (in *invocation) printFuzzReport(report fuzz.Report, elapsed time.Duration) error {
	summary := fuzzSummary{in.fuzz.Seed, nil, report.Generated, report.Accepted, report.Compared, []fuzzFault{}}
	for _, route := range in.fuzz.Routes {
		summary.Routes = append(summary.Routes, routeWords(route.Options))
	}
	var text strings.Builder
	for _, f := range report.Findings {
		fault := fuzzFault{Seed: f.Seed, Profile: f.Profile, Message: f.Fault.Error(), Pass: f.Pass, Evidence: f.Evidence, Program: f.Program.Text, Reduced: f.Reduced}
		description, state := f.String(), "the reduced program"
		if !f.Reduced {
			state = "the program, which is not fully reduced,"
		}
		if path, err := saveNew(filepath.Join(in.output, fmt.Sprint("fuzz-", f.Seed)), f.Program.Text); err != nil {
			description += fmt.Sprintf("\n%s could not be saved (%v):\n%s", state, err, strings.TrimSuffix(f.Program.Text, "\n"))
		} else {
			fault.File, fault.Command, fault.Message = path, in.commandToShow(f)+" "+shellWord(path), strings.ReplaceAll(fault.Message, f.Program.Name, path)
			description = strings.ReplaceAll(description, f.Program.Name, path)
			description += fmt.Sprintf("\n%s has %s, and is in %s\nto see the fault: %s", state, counted(lineCount(f.Program), "line"), path, fault.Command)
		}
		summary.Faults = append(summary.Faults, fault)
		text.WriteString(strings.ReplaceAll(description, "\n", "\n    ") + "\n")
	}
	if in.json {
		return json.NewEncoder(os.Stdout).Encode(summary)
	}
	fmt.Fprintf(&text, "routes: %s\n%s from seed %d in %v: %d ran under the oracle, %d along the routes, %d faulty\n", strings.Join(summary.Routes, ", "),
		counted(report.Generated, "program"), summary.Seed, elapsed.Round(100*time.Millisecond), report.Accepted, report.Compared, len(report.Findings))
	_, err := fmt.Print(text.String())
	return err
}

// commandToShow spells the command that shows a fault, less its file.
func (in *invocation) commandToShow(f *fuzz.Finding) string {
	options := f.Route.Options
	options.Backend = f.Backend
	words := []string{"pawnsc run", routeWords(options)}
	if f.Watched {
		words[1] = "--watch"
	}
	if errors.As(f.Fault, new(*driver.Fault)) && !options.VerifyEach {
		words = append(words, "--verify-each")
	}
	return strings.Join(slices.Concat(words, in.fuzz.shared), " ")
}

// saveNew writes a program under a name that no file has yet, and returns that.
func saveNew(stem, text string) (string, error) {
	for n, path := 2, stem+".pawns"; ; n, path = n+1, fmt.Sprintf("%s-%d.pawns", stem, n) {
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if errors.Is(err, fs.ErrExist) {
			continue
		} else if err != nil {
			return "", err
		}
		_, err = file.WriteString(text)
		if err = cmp.Or(err, file.Close()); err != nil {
			return "", errors.Join(err, os.Remove(path))
		}
		return path, nil
	}
}
