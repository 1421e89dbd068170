package main

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"pawns/driver"
)

func dumpFlags(set *pflag.FlagSet, in *invocation) {
	set.StringVar((*string)(&in.options.DumpFormat), "dump-format", "", "print dumps in this `FORMAT`: text, json or source (the default after sharing on a terminal)")
	set.StringSliceVar(&in.options.DumpVars, "dump-var", nil, "after sharing, show the source with only what concerns these `VARIABLES`")
	set.StringVar(&in.page, "dump-html", "", "write a page with every pass side by side to `FILE`")
	set.BoolVar(&in.explainReuse, "explain-reuse", false, "say of each allocation which cell it reuses, or what prevents that")
}

func (in *invocation) printsDumps() bool {
	return len(in.options.DumpAfter)+len(in.options.DumpBefore) > 0
}

// checkDumpFlags refuses what would mix two kinds of output, or lose a file.
func (in *invocation) checkDumpFlags(set *pflag.FlagSet) error {
	in.options.DumpPage = set.Changed("dump-html")
	if err := in.chooseSourceView(set); err != nil {
		return err
	}
	format, extension := in.options.DumpFormat, filepath.Ext(in.page)
	printsCode := in.output == "-" || in.output == "" && in.emit != "" && in.emit != "exe"
	switch {
	case format != "" && format != driver.DumpText && format != driver.DumpJSON && format != driver.DumpSource:
		return usagef("there is no dump format %q: %v", format, noneOf("formats", format, driver.DumpText, driver.DumpJSON, driver.DumpSource))
	case format == driver.DumpJSON && !in.printsDumps():
		return usagef("--dump-format=json needs a pass to dump, such as --dump-after=sharing")
	case format == driver.DumpJSON && printsCode:
		return usagef("the code and the JSON would both go to standard output; name a file for the code with -o")
	case !in.options.DumpPage:
		return nil
	case in.page == "" || extension == ".pawns" || extension == ".pns":
		return usagef("--dump-html needs the name of the page to write, as in --dump-html=passes.html")
	case in.page == "-" && (printsCode || in.printsDumps() || in.json):
		return usagef("the page cannot share standard output; name a file with --dump-html")
	}
	if programs, _, _ := in.inputs(); len(programs) > 1 {
		return usagef("--dump-html shows one program, and %d are given", len(programs))
	}
	return nil
}

// chooseSourceView settles whether the dump after sharing is shown on the source.
func (in *invocation) chooseSourceView(set *pflag.FlagSet) error {
	if set.Lookup("dump-format") == nil {
		return nil
	}
	o, hasVars := &in.options, set.Changed("dump-var")
	dumpsSharing := slices.Contains(o.DumpAfter, "sharing") || slices.Contains(o.DumpAfter, "all")
	if o.DumpFormat == "" && dumpsSharing && (hasVars || isTerminal(os.Stdout)) {
		o.DumpFormat = driver.DumpSource
	}
	for i, name := range o.DumpVars {
		o.DumpVars[i] = variableNamed(name)
	}
	o.DumpColour = isColourful(os.Stdout)
	switch {
	case hasVars && !dumpsSharing:
		return usagef("--dump-var needs --dump-after=sharing")
	case hasVars && (len(o.DumpVars) == 0 || slices.Contains(o.DumpVars, "")):
		return usagef("--dump-var needs the names of variables, as in --dump-var=xs,p")
	case hasVars && (o.DumpFormat == driver.DumpText || o.DumpFormat == driver.DumpJSON):
		return usagef("--dump-var goes with --dump-format=source, not %s", o.DumpFormat)
	case o.DumpFormat == driver.DumpSource && !dumpsSharing:
		return usagef("--dump-format=source needs --dump-after=sharing")
	}
	return nil
}

// variableNamed lets a name be typed with its mark.
func variableNamed(typed string) string { return strings.TrimPrefix(strings.TrimSpace(typed), "!") }

func isTerminal(stream *os.File) bool {
	info, err := stream.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}

// writePage writes the page of --dump-html, also for a compilation that ended in failure.
func (in *invocation) writePage(result *driver.Result, failure error) error {
	if !in.options.DumpPage || errors.As(failure, new(*driver.OptionError)) {
		return nil
	}
	html, err := result.Page(failure)
	if err != nil {
		return err
	}
	if in.page == "-" {
		return deliver(in.page, html, 0o666)
	}
	if err := refuseOverwrite(in.page, in.inputsOf(result)); err != nil {
		return usagef("%v; name another with --dump-html", err)
	}
	if in.output != "" && isSamePath(in.page, in.output) {
		return usagef("the page and the output would both be %s", in.page)
	}
	return deliver(in.page, html, 0o666)
}
