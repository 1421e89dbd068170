package main

import (
	"errors"
	"path/filepath"

	"github.com/spf13/pflag"

	"pawns/driver"
)

func dumpFlags(set *pflag.FlagSet, in *invocation) {
	set.StringVar((*string)(&in.options.DumpFormat), "dump-format", "", "print dumps in this `FORMAT`: text (the default) or json")
	set.StringVar(&in.page, "dump-html", "", "write a page with every pass side by side to `FILE`")
	set.BoolVar(&in.explainReuse, "explain-reuse", false, "say of each allocation which cell it reuses, or what prevents that")
}

func (in *invocation) printsDumps() bool {
	return len(in.options.DumpAfter)+len(in.options.DumpBefore) > 0
}

// checkDumpFlags refuses what would mix two kinds of output, or lose a file.
func (in *invocation) checkDumpFlags(set *pflag.FlagSet) error {
	in.options.DumpPage = set.Changed("dump-html")
	format, extension := in.options.DumpFormat, filepath.Ext(in.page)
	printsCode := in.output == "-" || in.output == "" && in.emit != "" && in.emit != "exe"
	switch {
	case format != "" && format != driver.DumpText && format != driver.DumpJSON:
		return usagef("there is no dump format %q: %v", format, noneOf("formats", format, driver.DumpText, driver.DumpJSON))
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
