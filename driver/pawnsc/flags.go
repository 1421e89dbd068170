package main

import (
	"github.com/spf13/pflag"

	"pawns/driver"
	"pawns/ir/source"
)

// invocation is what a command line asks for.
type invocation struct {
	options     driver.Options
	operands    []string
	shown       []*source.Diagnostic // so far, as text
	programArgs []string             // those after --

	output, emit, cflags string
	passes               []string
	page                 string // the file of --dump-html
	syntax               syntaxFlag
	bench                benchChoices
	watch                watchChoices
	precision            precisionChoices
	format               fmtChoices
	profile              profileChoices
	fuzz                 fuzzChoices
	reduce               reduceChoices
	json, timePasses     bool
	diff, explainReuse   bool
	help, version        bool

	largestInput int // in bytes, if the input is not source
}

// flagGroup declares flags that several commands share.
type flagGroup func(*pflag.FlagSet, *invocation)

func importFlag(set *pflag.FlagSet, in *invocation) {
	set.StringArrayVarP(&in.options.ImportPath, "import-path", "I", nil, "also look for modules in `DIR`")
}

func readFlags(set *pflag.FlagSet, in *invocation) {
	importFlag(set, in)
	set.Var(&in.syntax, "syntax", "read the file in this `NOTATION`, paper or classic (default: recognise it)")
	set.BoolVar(&in.json, "json", false, "print diagnostics as JSON lines on standard output")
}

func checkFlags(set *pflag.FlagSet, in *invocation) {
	o := &in.options
	readFlags(set, in)
	set.BoolVar(&o.DenyWarnings, "deny-warnings", false, "reject a program that has warnings")
	declareAnalysis(set, in)
	set.Func("backend", "the `BACKEND`: c (the default), llvm, or interp to run on the reference interpreter", func(name string) (err error) {
		o.Backend, err = backendNamed(name)
		return err
	})
	set.IntVarP(&o.Level, "optimise", "O", 2, "optimisation `LEVEL`: 0, 1 or 2")
	set.StringSliceVar(&o.DumpAfter, "dump-after", nil, "print the program after these `PASSES`, or all")
	set.StringSliceVar(&o.DumpBefore, "dump-before", nil, "print the program before these `PASSES`, or all")
	set.StringVar(&o.DumpFunc, "dump-func", "", "dump only this `FUNCTION`")
	set.StringSliceVar(&o.Disabled, "disable-pass", nil, "skip these optional `PASSES`")
	set.BoolVar(&o.VerifyEach, "verify-each", false, "check the IR after every pass")
	set.BoolVar(&in.timePasses, "time-passes", false, "print the time of each pass on standard error")
	statisticsFlags(set, in)
}

func toolFlags(set *pflag.FlagSet, in *invocation) {
	set.StringVar(&in.options.CC, "cc", "", "the C `COMPILER` (default $CC, or else cc, gcc or clang)")
	set.StringVar(&in.options.LLVM, "llvm", "", "`WHICH` LLVM: a version, a folder or a clang (default $PAWNSC_LLVM, or else look for one)")
	set.Func("gc", "the `COLLECTOR`: pawns (the default), or boehm, which needs libgc", func(name string) (err error) {
		in.options.GC, err = collectorNamed(name)
		return err
	})
	set.StringVar(&in.cflags, "cflags", "", "further `FLAGS` for the C compiler")
}

func outputFlags(set *pflag.FlagSet, in *invocation) {
	set.StringVarP(&in.output, "output", "o", "", "write to `FILE`")
	set.StringVar(&in.emit, "emit", "", "the `KIND` of output: exe (the default), c, llvm or header")
}

func flagSet(groups []flagGroup, in *invocation) *pflag.FlagSet {
	set := pflag.NewFlagSet("pawnsc", pflag.ContinueOnError)
	set.SortFlags = false
	set.Usage = func() {}
	for _, declare := range groups {
		declare(set, in)
	}
	set.BoolVarP(&in.help, "help", "h", false, "print this help")
	set.BoolVar(&in.version, "version", false, "print the version")
	return set
}

func backendNamed(name string) (driver.Backend, error) {
	return oneOf("back ends", name, driver.BackendC, driver.BackendLLVM, driver.BackendInterp)
}

func collectorNamed(name string) (driver.GC, error) {
	return oneOf("collectors", name, driver.PawnsGC, driver.BoehmGC)
}

// oneOf returns the name as one of the choices, or an error that lists them all.
func oneOf[T ~string](plural, name string, choices ...T) (T, error) {
	return choose(plural, name, choices, func(choice T) string { return string(choice) })
}

// syntaxFlag is the value of --syntax. It covers the files on the command line, not their imports.
type syntaxFlag string

func (s *syntaxFlag) String() string { return string(*s) }
func (s *syntaxFlag) Type() string   { return "string" }

func (s *syntaxFlag) Set(name string) (err error) {
	*s, err = oneOf[syntaxFlag]("notations", name, "paper", "classic")
	return err
}

func (s syntaxFlag) applyTo(file *source.File) *source.File {
	if file.NotationGiven = s != ""; s == "classic" {
		file.Notation = source.Classic
	}
	return file
}
