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
	json, timePasses     bool
	diff, explainReuse   bool
	help, version        bool

	largestInput int // in bytes, if the input is not source
}

// flagGroup declares flags that several commands share.
type flagGroup func(*pflag.FlagSet, *invocation)

func readFlags(set *pflag.FlagSet, in *invocation) {
	set.StringArrayVarP(&in.options.ImportPath, "import-path", "I", nil, "also look for modules in `DIR`")
	set.Var(&in.syntax, "syntax", "read the file in this `NOTATION`, paper or classic (default: recognise it)")
	set.BoolVar(&in.json, "json", false, "print diagnostics as JSON lines on standard output")
}

func checkFlags(set *pflag.FlagSet, in *invocation) {
	o := &in.options
	readFlags(set, in)
	set.BoolVar(&o.DenyWarnings, "deny-warnings", false, "reject a program that has warnings")
	declareAnalysis(set, in)
	declareBackend(set, in)
	set.IntVarP(&o.Level, "optimise", "O", 2, "optimisation `LEVEL`: 0, 1 or 2")
	set.StringSliceVar(&o.DumpAfter, "dump-after", nil, "print the program after these `PASSES`, or all")
	set.StringSliceVar(&o.DumpBefore, "dump-before", nil, "print the program before these `PASSES`, or all")
	set.StringVar(&o.DumpFunc, "dump-func", "", "dump only this `FUNCTION`")
	set.StringSliceVar(&o.Disabled, "disable-pass", nil, "skip these optional `PASSES`")
	set.BoolVar(&o.VerifyEach, "verify-each", false, "check the IR after every pass")
	set.BoolVar(&in.timePasses, "time-passes", false, "print the time of each pass on standard error")
}

func toolFlags(set *pflag.FlagSet, in *invocation) {
	set.StringVar(&in.options.CC, "cc", "", "the C `COMPILER` (default $CC, or else cc, gcc or clang)")
	set.StringVar(&in.options.LLVM, "llvm", "", "`WHICH` LLVM: a version, a folder or a clang (default $PAWNSC_LLVM, or else look for one)")
	set.Var((*gcFlag)(&in.options.GC), "gc", "the `COLLECTOR`: pawns (the default), or boehm, which needs libgc")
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

// backendFlag is the value of --backend.
type backendFlag driver.Backend

func (b *backendFlag) String() string { return string(*b) }
func (b *backendFlag) Type() string   { return "backend" }

func (b *backendFlag) Set(name string) error {
	switch driver.Backend(name) {
	case driver.BackendC, driver.BackendLLVM, driver.BackendInterp:
		*b = backendFlag(name)
		return nil
	}
	return noneOf("back ends", driver.Backend(name), driver.BackendC, driver.BackendLLVM, driver.BackendInterp)
}

func declareBackend(set *pflag.FlagSet, in *invocation) {
	set.Var((*backendFlag)(&in.options.Backend), "backend", "the `BACKEND`: c (the default), llvm, or interp to run on the reference interpreter")
}

// gcFlag is the value of --gc.
type gcFlag driver.GC

func (g *gcFlag) String() string { return string(*g) }
func (g *gcFlag) Type() string   { return "collector" }

func (g *gcFlag) Set(name string) error {
	if gc := driver.GC(name); gc != driver.PawnsGC && gc != driver.BoehmGC {
		return noneOf("collectors", gc, driver.PawnsGC, driver.BoehmGC)
	}
	*g = gcFlag(name)
	return nil
}

// syntaxFlag is the value of --syntax. It covers the files on the command line, not their imports.
type syntaxFlag string

func (s *syntaxFlag) String() string { return string(*s) }
func (s *syntaxFlag) Type() string   { return "string" }

func (s *syntaxFlag) Set(value string) error {
	if value != "paper" && value != "classic" {
		return noneOf("notations", value, "paper", "classic")
	}
	*s = syntaxFlag(value)
	return nil
}

func (s syntaxFlag) applyTo(file *source.File) *source.File {
	if file.NotationGiven = s != ""; s == "classic" {
		file.Notation = source.Classic
	}
	return file
}
